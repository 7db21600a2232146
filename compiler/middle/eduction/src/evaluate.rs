//! The loop that serves demands. Those that wait for others are on a stack of its own, so the
//! program's recursion takes none of the host's.

use crate::code::{Allocation, Code, Instruction, Operand, Position, Target};
use crate::collect::LivenessCache;
use crate::trace::Trace;
use gic_core::primitive::Primitive;
use gic_erased::Rep;
use gic_primitives::{
    End, Heap, Kind, LOOP, MOST_OPERANDS, NO_BRANCH, NO_HANDLER, NOTHING, Operation, System, UNNAMED,
    WRONG_TYPE, Word,
};

/// The `constructor` of a `Bool` that a comparison made.
pub(crate) const TRUTH: u32 = UNNAMED - 1;

/// An instruction of a body, and the context in which it runs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub next: u32,
    /// Where the variable at position 0 is.
    pub base: u32,
    /// Where its variables start, and its results go.
    pub bottom: u32,
    /// The context's number in the trace.
    pub context: u32,
}

/// What waits for a value.
#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// The rest of a body, which has the variables before this position.
    Body(Place, Position),
    /// The thunk at this address, which is updated with the value.
    Update(u32),
    /// The arguments for a closure.
    Arguments {
        bottom: u32,
        count: u32,
    },
    Handler {
        handler: Word,
        bottom: u32,
    },
    /// A line of the trace.
    Trace(Rep),
}

enum Task {
    Run,
    Demand(Word),
    /// To this many arguments, which are at the bottom.
    Apply(Word, u32),
    /// The results are at the bottom.
    Answer,
    Raise(Word),
}

pub(crate) struct Evaluator<'a> {
    pub code: &'a Code,
    pub system: &'a mut dyn System,
    pub warehouse: Heap,
    pub constants: Vec<Word>,
    /// The variables of the contexts in which demands are under way.
    pub variables: Vec<Word>,
    pub frames: Vec<Frame>,
    pub place: Place,
    pub liveness: LivenessCache,
    pub trace: Trace,
    scratch: Vec<Word>,
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code, max_heap: u64, system: &'a mut dyn System) -> Evaluator<'a> {
        Evaluator {
            code,
            system,
            warehouse: Heap::new(max_heap),
            constants: vec![NOTHING; code.constants.len()],
            variables: Vec::new(),
            frames: Vec::new(),
            place: Place::default(),
            liveness: LivenessCache::default(),
            trace: Trace::default(),
            scratch: Vec::new(),
        }
    }

    /// Also gives the instruction after the last that ran.
    pub fn run(mut self, entry: Operand) -> (End, u32) {
        let Err(end) = self.serve(entry);
        self.trace.flush(self.system);
        if !matches!(end, End::Exit(_)) {
            self.warehouse.write_guarded(self.system);
        }
        (end, self.place.next)
    }

    fn serve(&mut self, entry: Operand) -> Result<std::convert::Infallible, End> {
        let code = self.code;
        self.store(None, &code.constants)?;
        self.put(0, &[Operand::Literal(NOTHING)]);
        let mut task = Task::Apply(self.get(entry), 1);
        loop {
            task = match task {
                Task::Run => self.instructions()?,
                Task::Demand(word) => self.demand(word)?,
                Task::Apply(function, count) => self.apply(function, count)?,
                Task::Answer => self.answer()?,
                Task::Raise(exception) => self.raise(exception)?,
            }
        }
    }

    #[inline]
    fn index(&self, position: Position) -> usize {
        self.place.base.wrapping_add_signed(position) as usize
    }

    #[inline]
    pub fn get(&self, operand: Operand) -> Word {
        match operand {
            Operand::Variable(position) => self.variables[self.index(position)],
            Operand::Constant(index) => self.constants[index as usize],
            Operand::Literal(word) => word,
        }
    }

    #[inline]
    fn set(&mut self, position: Position, word: Word) {
        let index = self.index(position);
        self.variables[index] = word;
    }

    /// There is always room for two more, which a result or a handler's arguments may need.
    #[inline]
    fn make_room(&mut self, end: usize) {
        if self.variables.len() < end + 2 {
            self.variables.resize(end + 1024, NOTHING);
        }
    }

    /// Reads all the operands before it overwrites any.
    #[inline]
    fn put(&mut self, at: usize, operands: &[Operand]) {
        self.make_room(at + operands.len());
        match *operands {
            [first] => self.variables[at] = self.get(first),
            [first, second] => {
                (self.variables[at], self.variables[at + 1]) = (self.get(first), self.get(second))
            }
            _ => {
                let mut words = std::mem::take(&mut self.scratch);
                words.clear();
                words.extend(operands.iter().map(|&operand| self.get(operand)));
                self.variables[at..at + words.len()].copy_from_slice(&words);
                self.scratch = words;
            }
        }
    }

    /// Makes the rest of the body wait, unless the demand is its last. Gives where the results go.
    #[inline]
    fn wait(&mut self, target: Target) -> usize {
        if let Some(position) = target {
            self.frames.push(Frame::Body(self.place, position));
            self.place.bottom = self.index(position) as u32;
        }
        self.place.bottom as usize
    }

    /// Defines variables from a position on, or else the constants.
    #[inline]
    fn store(&mut self, first: Option<Position>, allocations: &[Allocation]) -> Result<(), End> {
        let mut address = self.warehouse.words.len() as u32;
        for (offset, allocation) in allocations.iter().enumerate() {
            let word = match allocation {
                Allocation::Literal(word) => *word,
                Allocation::Boxed(constructor, field) => {
                    Word::Boxed { constructor: *constructor, bits: self.number(*field)? }
                }
                Allocation::Record(Kind::Suspended | Kind::Traced, ..) => Word::Thunk(address),
                Allocation::Record(..) | Allocation::Bytes(_) => Word::Value(address),
            };
            if let Allocation::Record(..) | Allocation::Bytes(_) = allocation {
                address += 1 + allocation.operands().len() as u32;
            }
            match first {
                Some(first) => self.set(first + offset as Position, word),
                None => self.constants[offset] = word,
            }
        }
        for allocation in allocations {
            match allocation {
                Allocation::Record(kind, code, fields) => {
                    self.warehouse.start(*kind, *code, fields.len(), self.place.context);
                    for &field in fields {
                        self.warehouse.words.push(self.get(field));
                    }
                }
                Allocation::Bytes(bytes) => _ = self.warehouse.bytes(bytes.clone()),
                Allocation::Literal(_) | Allocation::Boxed(..) => {}
            }
        }
        Ok(())
    }

    #[inline]
    pub fn number(&self, operand: Operand) -> Result<i64, End> {
        self.get(operand).number()
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Operand]) -> Result<Word, End> {
        if matches!(primitive, Primitive::SystemRead | Primitive::SystemWrite) {
            self.trace.flush(self.system);
        }
        let mut words = [NOTHING; MOST_OPERANDS];
        for (word, &operand) in words.iter_mut().zip(operands) {
            *word = self.get(operand);
        }
        let Evaluator { warehouse: heap, system, code, .. } = self;
        Operation { heap, system: *system, constructors: &code.constructors }
            .run(primitive, &words[..operands.len()])
    }

    fn instructions(&mut self) -> Result<Task, End> {
        let code = self.code;
        loop {
            self.place.next += 1;
            match &code.instructions[self.place.next as usize - 1] {
                Instruction::Store(first, allocations) => self.store(Some(*first), allocations)?,
                Instruction::Demand(target, operand) => {
                    match (self.warehouse.follow(self.get(*operand)), *target) {
                        (word @ Word::Thunk(_), _) | (word, None) => {
                            self.wait(*target);
                            return Ok(Task::Demand(word));
                        }
                        (value, Some(position)) => self.set(position, value),
                    }
                }
                Instruction::Call { target, body, label, actuals } => {
                    let bottom = self.wait(*target);
                    self.put(bottom, actuals);
                    self.call(*body, Some(*label))?;
                }
                Instruction::Apply(target, operands) => {
                    let (function, bottom) = (self.get(operands[0]), self.wait(*target));
                    self.put(bottom, &operands[1..]);
                    return Ok(Task::Apply(function, operands.len() as u32 - 1));
                }
                Instruction::Catch(position, operands) => {
                    let (action, handler) = (self.get(operands[0]), self.get(operands[1]));
                    let bottom = self.wait(Some(*position));
                    self.frames.push(Frame::Handler { handler, bottom: bottom as u32 });
                    self.variables[bottom] = NOTHING;
                    return Ok(Task::Apply(action, 1));
                }
                Instruction::Primitive(position, primitive, operands) => {
                    let result = self.primitive(*primitive, operands)?;
                    self.set(*position, result);
                }
                Instruction::Truth(position, operand) => self
                    .set(*position, Word::Nullary { tag: self.number(*operand)? as u32, constructor: TRUTH }),
                Instruction::Select(first, count, value) => self.select(*first, *count, self.get(*value))?,
                Instruction::Case { scrutinee, branches, default } => {
                    let tag = self.warehouse.tag(self.get(*scrutinee), &code.constructors)?;
                    let found = branches.binary_search_by_key(&tag, |branch| branch.0);
                    self.place.next = found.map_or(*default, |at| branches[at].1);
                }
                Instruction::Jump { to, first, arguments } => {
                    self.put(self.index(*first), arguments);
                    self.place.next = *to;
                    self.collect_if_due(first + arguments.len() as Position)?;
                }
                Instruction::Return(results) => {
                    self.put(self.place.bottom as usize, results);
                    return Ok(Task::Answer);
                }
                Instruction::Raise(exception) => return Ok(Task::Raise(self.get(*exception))),
                Instruction::Unreachable => return Err(NO_BRANCH),
            }
        }
    }

    #[inline]
    fn select(&mut self, first: Position, count: u32, value: Word) -> Result<(), End> {
        if let (Word::Boxed { bits, .. }, 1) = (value, count) {
            self.set(first, Word::Number(bits));
            return Ok(());
        }
        let (_, fields) = self.warehouse.open(value, Kind::Data)?;
        if fields.len() != count as usize {
            return Err(WRONG_TYPE);
        }
        let at = self.index(first);
        self.variables[at..at + fields.len()].copy_from_slice(&self.warehouse.words[fields]);
        Ok(())
    }

    /// Demands a function in a new context, whose entries are at the bottom. A dispatcher gives no label.
    #[inline]
    fn call(&mut self, index: u32, label: Option<u32>) -> Result<(), End> {
        let code = self.code;
        let body = &code.bodies[index as usize];
        if let Some(result) = body.traced {
            self.place.context = self.trace.extend(label, self.place.context);
            self.trace.demand(&body.name, self.place.context, self.system);
            self.frames.push(Frame::Trace(result));
        }
        self.enter(index, self.place.bottom)
    }

    #[inline]
    fn enter(&mut self, index: u32, base: u32) -> Result<(), End> {
        let body = &self.code.bodies[index as usize];
        let (end, formals) = (base + body.size, body.formals);
        (self.place.next, self.place.base) = (body.start, base);
        self.make_room(end as usize);
        self.collect_if_due(formals as Position)
    }

    fn demand(&mut self, word: Word) -> Result<Task, End> {
        let bottom = self.place.bottom as usize;
        let address = match self.warehouse.follow(word) {
            Word::Thunk(address) => address as usize,
            value => {
                self.variables[bottom] = value;
                return Ok(Task::Answer);
            }
        };
        let Word::Header { kind, code, size, context } = self.warehouse.words[address] else {
            unreachable!("`follow` stops only at a header")
        };
        let field = self.warehouse.words[address + 1];
        Ok(match kind {
            Kind::Suspended => {
                let end = bottom + size as usize;
                self.make_room(end);
                let words = &mut self.warehouse.words[address..=address + size as usize];
                self.variables[bottom..end].copy_from_slice(&words[1..]);
                // A thunk in tail position shares the pending update, so a loop takes constant space.
                if let Some(&Frame::Update(other)) = self.frames.last() {
                    words[0] = Word::Thunk(other);
                } else {
                    (words[0], words[1]) =
                        (Word::Header { kind: Kind::BlackHole, code, size: 1, context }, NOTHING);
                    self.frames.push(Frame::Update(address as u32));
                }
                self.place.context = context;
                self.enter(code, end as u32)?;
                Task::Run
            }
            Kind::BlackHole => Task::Raise(LOOP),
            Kind::Failed => Task::Raise(field),
            _ => {
                self.warehouse.words[address] = Word::Header { kind: Kind::Seen, code, size, context };
                self.trace.demand(&self.code.variables[code as usize], context, self.system);
                let value = self.settled(field);
                if kind == Kind::Seen && !matches!(value, Word::Thunk(_)) {
                    self.trace.answer(&format!("{} (from the warehouse)", self.describe(value, Rep::Lazy)));
                    return Ok(Task::Demand(value));
                }
                self.frames.push(Frame::Trace(Rep::Lazy));
                Task::Demand(field)
            }
        })
    }

    /// What the dispatchers do.
    fn apply(&mut self, function: Word, count: u32) -> Result<Task, End> {
        let (function, bottom) = (self.warehouse.follow(function), self.place.bottom as usize);
        if let Word::Thunk(_) = function {
            self.set_aside(count);
            return Ok(Task::Demand(function));
        }
        let (body, held) = self.warehouse.open(function, Kind::Closure)?;
        let (count, needed) = (count as usize, self.code.bodies[body as usize].formals as usize - held.len());
        if count < needed {
            let closure = self.warehouse.start(Kind::Closure, body, held.len() + count, 0);
            self.warehouse.words.extend_from_within(held);
            self.warehouse.words.extend_from_slice(&self.variables[bottom..bottom + count]);
            self.variables[bottom] = Word::Value(closure);
            return Ok(Task::Answer);
        }
        if count > needed {
            self.variables[bottom..bottom + count].rotate_left(needed);
            self.set_aside((count - needed) as u32);
        }
        if !held.is_empty() {
            let bottom = self.place.bottom as usize;
            self.make_room(bottom + held.len() + needed);
            self.variables.copy_within(bottom..bottom + needed, bottom + held.len());
            self.variables[bottom..bottom + held.len()].copy_from_slice(&self.warehouse.words[held]);
        }
        self.call(body, None)?;
        Ok(Task::Run)
    }

    /// Makes the arguments at the bottom wait for their function.
    fn set_aside(&mut self, count: u32) {
        self.frames.push(Frame::Arguments { bottom: self.place.bottom, count });
        self.place.bottom += count;
        self.make_room(self.place.bottom as usize);
    }

    fn answer(&mut self) -> Result<Task, End> {
        let result = self.variables[self.place.bottom as usize];
        loop {
            match self.frames.pop().ok_or(End::Exit(0))? {
                Frame::Body(place, _) => {
                    self.place = place;
                    return Ok(Task::Run);
                }
                Frame::Update(address) => self.warehouse.words[address as usize] = result,
                Frame::Arguments { bottom, count } => {
                    self.place.bottom = bottom;
                    return Ok(Task::Apply(result, count));
                }
                Frame::Handler { .. } => {}
                Frame::Trace(rep) => self.trace.answer(&self.describe(result, rep)),
            }
        }
    }

    fn raise(&mut self, exception: Word) -> Result<Task, End> {
        loop {
            match self.frames.pop().ok_or(NO_HANDLER)? {
                Frame::Update(address) => {
                    let failed =
                        [Word::Header { kind: Kind::Failed, code: 0, size: 1, context: 0 }, exception];
                    self.warehouse.words[address as usize..][..2].copy_from_slice(&failed);
                }
                Frame::Handler { handler, bottom } => {
                    self.place.bottom = bottom;
                    self.put(bottom as usize, &[Operand::Literal(exception), Operand::Literal(NOTHING)]);
                    return Ok(Task::Apply(handler, 2));
                }
                Frame::Body(place, _) => self.place = place,
                Frame::Arguments { .. } => {}
                Frame::Trace(_) => self.trace.answer("an exception"),
            }
        }
    }
}
