//! Graph reduction. A node of the graph is a term applied to some arguments, and is overwritten with
//! its value once it has been reduced.
//!
//! The arguments of the term at hand are on a stack, with the first on top. A node holds its arguments,
//! and a constructor its fields, in the same order: from the last to the first. What waits for a value
//! is on a second stack, so the program's recursion takes none of the host's.

use crate::directors::{Director, Directors};
use crate::term::{Case, Order, Program, Term, TermId};
use gic_base::Name;
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, Operands, Rep};
use gic_primitives::{
    End, Heap, Kind, LOOP, MOST_OPERANDS, NO_BRANCH, NO_HANDLER, NOTHING, Operation, System, WRONG_TYPE, Word,
};

/// What waits for a value.
#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// The function of a strict application, whose variables are on the stack.
    Function { term: TermId, variables: u32, results: u32 },
    /// A term that needs the value of one of its arguments, and is tried again.
    Retry(TermId),
    /// The node at this address.
    Update(u32),
    /// The exception handler on top of the stack.
    Handler,
}

#[derive(Clone, Copy)]
enum Task {
    Reduce(TermId),
    /// Evaluates a node or a value, and applies it to any arguments.
    Enter(Word),
    Answer(Word),
}

pub(crate) struct Reducer<'a> {
    pub program: &'a Program,
    system: &'a mut dyn System,
    pub heap: Heap,
    pub constants: Vec<Word>,
    constructors: Vec<Con>,
    pub stack: Vec<Word>,
    /// Where the arguments of the term at hand start.
    base: usize,
    /// Each with the `base` that it restores.
    pub frames: Vec<(Frame, u32)>,
    /// The variables on their way to the argument of an application.
    passed: Vec<Word>,
    /// The last term that was reduced.
    current: TermId,
}

impl<'a> Reducer<'a> {
    pub fn new(program: &'a Program, max_heap: u64, system: &'a mut dyn System) -> Reducer<'a> {
        Reducer {
            program,
            system,
            heap: Heap::new(max_heap),
            constants: Vec::new(),
            constructors: program.constructors.iter().copied().collect(),
            stack: Vec::new(),
            base: 0,
            frames: Vec::new(),
            passed: Vec::new(),
            current: TermId::default(),
        }
    }

    /// Also gives the last term that was reduced.
    pub fn run(mut self, entry: Name) -> (End, TermId) {
        self.constants = self.program.constants.iter().map(|&atom| self.constant(atom)).collect();
        let action = self.constant(Atom::Global(entry));
        self.stack.push(NOTHING);
        let Err(end) = self.work(Task::Enter(action));
        if !matches!(end, End::Exit(_)) {
            self.heap.write_guarded(self.system);
        }
        (end, self.current)
    }

    fn constant(&mut self, atom: Atom) -> Word {
        match atom {
            Atom::Global(name) => {
                let defined = self.program.definitions.get(&name);
                self.start_node(defined.unwrap_or_else(|| panic!("{name} is not defined")).0, 0)
            }
            Atom::Bytes(text) => self.heap.bytes(text.chars().map(|byte| byte as u8).collect()),
            _ => unreachable!("any other atom is a literal"),
        }
    }

    fn work(&mut self, mut task: Task) -> Result<std::convert::Infallible, End> {
        loop {
            task = match task {
                Task::Reduce(term) => self.reduce(term)?,
                Task::Enter(word) => self.enter(word)?,
                Task::Answer(word) => self.answer(word)?,
            }
        }
    }

    /// Whether a term with this many arguments is a value or a thunk, and its word at an address.
    #[inline]
    fn node_at(&self, term: TermId, arguments: usize, address: usize) -> (Kind, Word) {
        if arguments < self.program.arity(term) {
            (Kind::Closure, Word::Value(address as u32))
        } else {
            (Kind::Suspended, Word::Thunk(address as u32))
        }
    }

    /// The caller adds the arguments to the heap.
    #[inline]
    fn start_node(&mut self, term: TermId, arguments: usize) -> Word {
        let (kind, node) = self.node_at(term, arguments, self.heap.words.len());
        self.heap.start(kind, term.0, arguments, 0);
        node
    }

    #[inline]
    fn pop(&mut self) -> Word {
        self.stack.pop().expect("the term has its arguments")
    }

    #[inline]
    fn push_frame(&mut self, frame: Frame) {
        self.frames.push((frame, self.base as u32));
        self.base = self.stack.len();
    }

    fn reduce(&mut self, mut term: TermId) -> Result<Task, End> {
        let program = self.program;
        loop {
            self.current = term;
            let (arity, available) = (program.arity(term), self.stack.len() - self.base);
            if available < arity {
                let closure = self.start_node(term, available);
                self.heap.words.extend(self.stack.drain(self.base..));
                return Ok(Task::Answer(closure));
            }
            term = match program.term(term) {
                Term::Apply { directors, function, argument, order } => {
                    self.apply(directors, *function, *argument, *order)
                }
                Term::Keep(directors, body) => {
                    self.distribute(directors);
                    *body
                }
                Term::Case(case) => return self.case(case),
                Term::Identity => return Ok(Task::Enter(self.pop())),
                Term::Constant(index) => return Ok(Task::Enter(self.constants[*index as usize])),
                Term::Literal(word, _) => return Ok(Task::Enter(*word)),
                Term::Constructor(index) => return self.construct(*index, arity).map(Task::Answer),
                Term::Primitive(primitive) => return self.primitive(*primitive),
                Term::Fix { bindings, .. } => return self.fix(arity, bindings),
                Term::Return(count) => return self.answer_all(*count as usize),
                Term::Raise => {
                    let exception = self.pop();
                    return self.raise(exception);
                }
                Term::Unreachable => return Err(NO_BRANCH),
            }
        }
    }

    /// Leaves the function's variables on the stack, and puts the argument's in `passed`.
    #[inline]
    fn distribute(&mut self, directors: &Directors) {
        self.passed.clear();
        let mut from = self.stack.len() - directors.variables as usize;
        let mut to = from;
        let stack = &mut self.stack[..];
        for &(director, count) in &directors.runs {
            let end = from + count as usize;
            while from < end {
                let word = stack[from];
                if let Director::Both | Director::Argument = director {
                    self.passed.push(word);
                }
                if let Director::Both | Director::Function = director {
                    stack[to] = word;
                    to += 1;
                }
                from += 1;
            }
        }
        self.stack.truncate(to);
    }

    /// Gives the term to reduce next.
    #[inline]
    fn apply(&mut self, directors: &Directors, function: TermId, argument: TermId, order: Order) -> TermId {
        self.distribute(directors);
        if let Order::Strict { results } = order {
            self.push_frame(Frame::Function { term: function, variables: directors.kept, results });
            self.stack.extend_from_slice(&self.passed);
            return argument;
        }
        let node = match (self.program.term(argument), &self.passed[..]) {
            (Term::Identity, &[word]) | (&Term::Literal(word, _), []) => word,
            (Term::Constant(index), []) => self.constants[*index as usize],
            _ => {
                let node = self.start_node(argument, self.passed.len());
                self.heap.words.extend_from_slice(&self.passed);
                node
            }
        };
        self.stack.insert(self.stack.len() - directors.kept as usize, node);
        function
    }

    /// Evaluates a thunk among the arguments, and then comes back to the term at hand.
    fn force(&mut self, thunk: Word) -> Task {
        self.push_frame(Frame::Retry(self.current));
        Task::Enter(thunk)
    }

    #[inline]
    fn case(&mut self, case: &Case) -> Result<Task, End> {
        let at = self.stack.len() - case.variables as usize - 1;
        let value = self.heap.follow(self.stack[at]);
        if let Word::Thunk(_) = value {
            return Ok(self.force(value));
        }
        let tag = self.heap.tag(value, &self.constructors)?;
        let found = case.branches.binary_search_by_key(&tag, |branch| branch.0).ok();
        let branch = found.map(|at| &case.branches[at].1).or(case.default.as_ref()).ok_or(NO_BRANCH)?;
        match (value, branch.fields as usize) {
            (_, 0) => _ = self.stack.remove(at),
            (Word::Boxed { bits, .. }, 1) => self.stack[at] = Word::Number(bits),
            (_, count) => {
                let (_, fields) = self.heap.open(value, Kind::Data)?;
                if fields.len() != count {
                    return Err(WRONG_TYPE);
                }
                let end = self.stack.len();
                self.stack.resize(end + count - 1, NOTHING);
                self.stack.copy_within(at + 1..end, at + count);
                self.stack[at..at + count].copy_from_slice(&self.heap.words[fields]);
            }
        }
        Ok(Task::Reduce(branch.body))
    }

    #[inline]
    fn construct(&mut self, constructor: u32, fields: usize) -> Result<Word, End> {
        if self.constructors[constructor as usize].is_box() {
            return Ok(Word::Boxed { constructor, bits: self.pop().number()? });
        }
        let (address, first) =
            (self.heap.start(Kind::Data, constructor, fields, 0), self.stack.len() - fields);
        self.heap.words.extend_from_slice(&self.stack[first..]);
        self.stack.truncate(first);
        Ok(Word::Value(address))
    }

    fn primitive(&mut self, primitive: Primitive) -> Result<Task, End> {
        if primitive == Primitive::Catch {
            let action = self.pop();
            self.push_frame(Frame::Handler);
            self.stack.push(NOTHING);
            return Ok(Task::Enter(action));
        }
        let Operands { parameters, result, .. } = Operands::of(primitive);
        let mut operands = [NOTHING; MOST_OPERANDS];
        for (at, &rep) in parameters.iter().enumerate() {
            operands[at] = self.heap.follow(self.stack[self.stack.len() - 1 - at]);
            // A constructor at the top level or in a recursive group is a thunk until its first use.
            if let (Word::Thunk(_), Rep::Value) = (operands[at], rep) {
                return Ok(self.force(operands[at]));
            }
        }
        self.stack.truncate(self.stack.len() - parameters.len());
        let word = Operation { heap: &mut self.heap, system: self.system, constructors: &self.constructors }
            .run(primitive, &operands[..parameters.len()])?;
        if result.is_some() { Ok(Task::Answer(word)) } else { self.answer_all(0) }
    }

    /// Makes a node for each binding. Their addresses are worked out first, so that they can form cycles.
    fn fix(&mut self, variables: usize, bindings: &[(Directors, TermId)]) -> Result<Task, End> {
        let (first, mut address) = (self.stack.len() - variables, self.heap.words.len());
        for (directors, term) in bindings.iter().rev() {
            self.stack.push(self.node_at(*term, directors.kept as usize, address).1);
            address += 1 + directors.kept as usize;
        }
        self.stack[first..].rotate_left(variables);
        for (directors, term) in bindings.iter().rev() {
            self.start_node(*term, directors.kept as usize);
            let mut from = first;
            for &(director, count) in &directors.runs {
                if director == Director::Function {
                    self.heap.words.extend_from_slice(&self.stack[from..][..count as usize]);
                }
                from += count as usize;
            }
        }
        self.stack.truncate(first + bindings.len());
        self.answer_all(bindings.len())
    }

    fn enter(&mut self, word: Word) -> Result<Task, End> {
        let has_arguments = self.stack.len() > self.base;
        let (code, fields) = match self.heap.follow(word) {
            Word::Thunk(address) => {
                let (at, header) = (address as usize, self.heap.words[address as usize]);
                let Word::Header { kind, code, size, .. } = header else {
                    unreachable!("`follow` stops only at a header")
                };
                match kind {
                    Kind::Suspended => self.await_update(address, has_arguments),
                    Kind::Failed => return self.raise(self.heap.words[at + 1]),
                    _ => return self.raise(LOOP),
                }
                (code, at + 1..at + 1 + size as usize)
            }
            function if has_arguments => self.heap.open(function, Kind::Closure)?,
            value => return Ok(Task::Answer(value)),
        };
        self.stack.extend_from_slice(&self.heap.words[fields]);
        // Every loop comes through here.
        self.collect_if_due(TermId(code))?;
        Ok(Task::Reduce(TermId(code)))
    }

    #[inline]
    fn await_update(&mut self, address: u32, has_arguments: bool) {
        self.heap.words[address as usize] = match self.frames.last() {
            // A node in tail position shares the pending update, so a loop takes constant space.
            Some(&(Frame::Update(other), _)) if !has_arguments => Word::Thunk(other),
            _ => {
                self.push_frame(Frame::Update(address));
                Word::Header { kind: Kind::BlackHole, code: 0, size: 0, context: 0 }
            }
        };
    }

    /// Gives one result to what waits for it. That of an action may be a thunk.
    fn answer(&mut self, result: Word) -> Result<Task, End> {
        while self.stack.len() == self.base {
            let &(frame, base) = self.frames.last().ok_or(End::Exit(0))?;
            if let (Frame::Update(_), Word::Thunk(_)) = (frame, result) {
                break;
            }
            self.frames.pop();
            self.base = base as usize;
            match frame {
                Frame::Function { term, variables, results: 1 } => {
                    self.stack.insert(self.stack.len() - variables as usize, result);
                    return Ok(Task::Reduce(term));
                }
                Frame::Function { .. } => return Err(WRONG_TYPE),
                Frame::Retry(term) => return Ok(Task::Reduce(term)),
                Frame::Update(address) => self.heap.words[address as usize] = result,
                Frame::Handler => _ = self.pop(),
            }
        }
        Ok(Task::Enter(result))
    }

    /// The same, for any number of results on the stack.
    fn answer_all(&mut self, count: usize) -> Result<Task, End> {
        if count == 1 {
            return Ok(Task::Answer(self.pop()));
        }
        match self.frames.pop() {
            Some((Frame::Function { term, variables, results }, base))
                if results as usize == count && self.stack.len() == self.base + count =>
            {
                self.stack[self.base - variables as usize..].rotate_right(count);
                self.base = base as usize;
                Ok(Task::Reduce(term))
            }
            _ => Err(WRONG_TYPE),
        }
    }

    /// The nodes that were being reduced throw the same exception from now on.
    fn raise(&mut self, exception: Word) -> Result<Task, End> {
        let failed = Word::Thunk(self.heap.start(Kind::Failed, 0, 1, 0));
        self.heap.words.push(exception);
        loop {
            let (frame, base) = self.frames.pop().ok_or(NO_HANDLER)?;
            self.stack.truncate(std::mem::replace(&mut self.base, base as usize));
            match frame {
                Frame::Update(address) => self.heap.words[address as usize] = failed,
                Frame::Handler => {
                    let handler = self.pop();
                    self.stack.extend([NOTHING, exception]);
                    return Ok(Task::Enter(handler));
                }
                Frame::Function { .. } | Frame::Retry(_) => {}
            }
        }
    }
}
