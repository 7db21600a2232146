//! The loop that serves demands. Those that wait for others are on a stack of its own, so the
//! program's recursion takes none of the host's.

use crate::code::{Code, Instruction, Make, Operand, Position, Target};
use crate::retire::Futures;
use crate::trace::Trace;
use crate::warehouse::{Kind, NOTHING, UNNAMED, WRONG_TYPE, Warehouse, Word};
use crate::{End, System};
use gic_base::Map;
use gic_erased::Rep;

/// The `constructor` of a `Bool` that a comparison made.
pub(crate) const TRUTH: u32 = UNNAMED - 1;

/// `RaisedLoop`, the first constructor of what is thrown.
const LOOP: Word = Word::Nullary { tag: 0, constructor: UNNAMED };

/// A place in a body, in some context.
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
pub(crate) enum Waiting {
    /// The rest of a body, which has the variables before this position.
    Body(Place, Position),
    /// An entry of the warehouse.
    Entry(u32),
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
    pub warehouse: Warehouse,
    pub constants: Vec<Word>,
    /// The variables of the contexts in which demands are under way.
    pub variables: Vec<Word>,
    pub waiting: Vec<Waiting>,
    pub place: Place,
    /// The output buffers to write if the heap is exhausted, by descriptor.
    pub guarded: Map<i64, Word>,
    pub futures: Futures,
    /// In words: the size at which entries are next retired, and the most that may be needed.
    pub threshold: usize,
    pub limit: usize,
    pub trace: Trace,
    scratch: Vec<Word>,
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code, max_heap: u64, system: &'a mut dyn System) -> Evaluator<'a> {
        // Addresses have 32 bits, and the warehouse grows to a few times what is needed.
        let limit = (max_heap / size_of::<Word>() as u64).min(1 << 30) as usize;
        Evaluator {
            code,
            system,
            warehouse: Warehouse::default(),
            constants: vec![NOTHING; code.constants.len()],
            variables: Vec::new(),
            waiting: Vec::new(),
            place: Place::default(),
            guarded: Map::default(),
            futures: Futures::default(),
            threshold: crate::retire::LEAST_GROWTH.min(limit),
            limit,
            trace: Trace::default(),
            scratch: Vec::new(),
        }
    }

    /// Also gives the instruction after the last that ran.
    pub fn run(mut self, entry: Operand) -> (End, u32) {
        let Err(end) = self.serve(entry);
        self.trace.flush(self.system);
        if !matches!(end, End::Exit(_)) {
            self.write_guarded();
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
            self.waiting.push(Waiting::Body(self.place, position));
            self.place.bottom = self.index(position) as u32;
        }
        self.place.bottom as usize
    }

    /// Defines variables from a position on, or else the constants.
    #[inline]
    fn store(&mut self, first: Option<Position>, makes: &[Make]) -> Result<(), End> {
        let mut address = self.warehouse.words.len() as u32;
        for (offset, make) in makes.iter().enumerate() {
            let word = match make {
                Make::Literal(word) => *word,
                Make::Boxed(constructor, field) => {
                    Word::Boxed { constructor: *constructor, bits: self.number(*field)? }
                }
                Make::Record(Kind::Pending | Kind::Traced, ..) => Word::Entry(address),
                Make::Record(..) | Make::Bytes(_) => Word::Value(address),
            };
            if let Make::Record(..) | Make::Bytes(_) = make {
                address += 1 + make.operands().len() as u32;
            }
            match first {
                Some(first) => self.set(first + offset as Position, word),
                None => self.constants[offset] = word,
            }
        }
        for make in makes {
            match make {
                Make::Record(kind, code, fields) => {
                    self.warehouse.start(*kind, *code, fields.len(), self.place.context);
                    for &field in fields {
                        self.warehouse.words.push(self.get(field));
                    }
                }
                Make::Bytes(bytes) => _ = self.warehouse.bytes(bytes.clone()),
                Make::Literal(_) | Make::Boxed(..) => {}
            }
        }
        Ok(())
    }

    #[inline]
    pub fn number(&self, operand: Operand) -> Result<i64, End> {
        if let Word::Number(number) = self.get(operand) { Ok(number) } else { Err(WRONG_TYPE) }
    }

    /// A constructor's position in its type, or a number itself.
    #[inline]
    pub fn tag(&self, value: Word) -> Result<i64, End> {
        let constructor = match value {
            Word::Number(number) => return Ok(number),
            Word::Nullary { tag, .. } => return Ok(tag.into()),
            Word::Boxed { constructor, .. } => constructor,
            _ => self.warehouse.open(value, Kind::Data)?.0,
        };
        Ok(self.code.constructors[constructor as usize].tag.into())
    }

    fn instructions(&mut self) -> Result<Task, End> {
        let code = self.code;
        loop {
            self.place.next += 1;
            match &code.instructions[self.place.next as usize - 1] {
                Instruction::Store(first, makes) => self.store(Some(*first), makes)?,
                Instruction::Demand(target, operand) => {
                    match (self.warehouse.look_up(self.get(*operand)), *target) {
                        (word @ Word::Entry(_), _) | (word, None) => {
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
                    self.waiting.push(Waiting::Handler { handler, bottom: bottom as u32 });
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
                    let tag = self.tag(self.get(*scrutinee))?;
                    let found = branches.binary_search_by_key(&tag, |branch| branch.0);
                    self.place.next = found.map_or(*default, |at| branches[at].1);
                }
                Instruction::Jump { to, first, arguments } => {
                    self.put(self.index(*first), arguments);
                    self.place.next = *to;
                    self.retire_if_due(first + arguments.len() as Position)?;
                }
                Instruction::Return(results) => {
                    self.put(self.place.bottom as usize, results);
                    return Ok(Task::Answer);
                }
                Instruction::Raise(exception) => return Ok(Task::Raise(self.get(*exception))),
                Instruction::Unreachable => return Err(End::Undefined("no branch fits a value")),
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
            self.waiting.push(Waiting::Trace(result));
        }
        self.enter(index, self.place.bottom)
    }

    #[inline]
    fn enter(&mut self, index: u32, base: u32) -> Result<(), End> {
        let body = &self.code.bodies[index as usize];
        let (end, formals) = (base + body.size, body.formals);
        (self.place.next, self.place.base) = (body.start, base);
        self.make_room(end as usize);
        self.retire_if_due(formals as Position)
    }

    fn demand(&mut self, word: Word) -> Result<Task, End> {
        let bottom = self.place.bottom as usize;
        let address = match self.warehouse.look_up(word) {
            Word::Entry(address) => address as usize,
            value => {
                self.variables[bottom] = value;
                return Ok(Task::Answer);
            }
        };
        let Word::Head { kind, code, size, context } = self.warehouse.words[address] else {
            unreachable!("`look_up` stops only at a head")
        };
        let field = self.warehouse.words[address + 1];
        Ok(match kind {
            Kind::Pending => {
                let end = bottom + size as usize;
                self.make_room(end);
                let words = &mut self.warehouse.words[address..=address + size as usize];
                self.variables[bottom..end].copy_from_slice(&words[1..]);
                // An entry that another only waits for shares its value, so a loop takes constant space.
                if let Some(&Waiting::Entry(other)) = self.waiting.last() {
                    words[0] = Word::Entry(other);
                } else {
                    (words[0], words[1]) =
                        (Word::Head { kind: Kind::Demanded, code, size: 1, context }, NOTHING);
                    self.waiting.push(Waiting::Entry(address as u32));
                }
                self.place.context = context;
                self.enter(code, end as u32)?;
                Task::Run
            }
            Kind::Demanded => Task::Raise(LOOP),
            Kind::Failed => Task::Raise(field),
            _ => {
                self.warehouse.words[address] = Word::Head { kind: Kind::Seen, code, size, context };
                self.trace.demand(&self.code.variables[code as usize], context, self.system);
                let value = self.settled(field);
                if kind == Kind::Seen && !matches!(value, Word::Entry(_)) {
                    self.trace.answer(&format!("{} (from the warehouse)", self.describe(value, Rep::Lazy)));
                    return Ok(Task::Demand(value));
                }
                self.waiting.push(Waiting::Trace(Rep::Lazy));
                Task::Demand(field)
            }
        })
    }

    /// What the dispatchers do.
    fn apply(&mut self, function: Word, count: u32) -> Result<Task, End> {
        let (function, bottom) = (self.warehouse.look_up(function), self.place.bottom as usize);
        if let Word::Entry(_) = function {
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
        self.waiting.push(Waiting::Arguments { bottom: self.place.bottom, count });
        self.place.bottom += count;
        self.make_room(self.place.bottom as usize);
    }

    fn answer(&mut self) -> Result<Task, End> {
        let result = self.variables[self.place.bottom as usize];
        loop {
            match self.waiting.pop().ok_or(End::Exit(0))? {
                Waiting::Body(place, _) => {
                    self.place = place;
                    return Ok(Task::Run);
                }
                Waiting::Entry(address) => self.warehouse.words[address as usize] = result,
                Waiting::Arguments { bottom, count } => {
                    self.place.bottom = bottom;
                    return Ok(Task::Apply(result, count));
                }
                Waiting::Handler { .. } => {}
                Waiting::Trace(rep) => self.trace.answer(&self.describe(result, rep)),
            }
        }
    }

    fn raise(&mut self, exception: Word) -> Result<Task, End> {
        loop {
            match self.waiting.pop().ok_or(End::Undefined("an exception has no handler"))? {
                Waiting::Entry(address) => {
                    let failed = [Word::Head { kind: Kind::Failed, code: 0, size: 1, context: 0 }, exception];
                    self.warehouse.words[address as usize..][..2].copy_from_slice(&failed);
                }
                Waiting::Handler { handler, bottom } => {
                    self.place.bottom = bottom;
                    self.put(bottom as usize, &[Operand::Literal(exception), Operand::Literal(NOTHING)]);
                    return Ok(Task::Apply(handler, 2));
                }
                Waiting::Body(place, _) => self.place = place,
                Waiting::Arguments { .. } => {}
                Waiting::Trace(_) => self.trace.answer("an exception"),
            }
        }
    }
}
