//! Retires the entries that no demand can reach, by copying the others to a new warehouse.
//!
//! What counts is what the remaining instructions mention. So a waiting body keeps only the
//! variables that it will read, and a constant goes once no code that can still run names it.

use crate::End;
use crate::code::{Code, Instruction, Make, Operand, Position};
use crate::evaluate::{Evaluator, Waiting};
use crate::warehouse::{Kind, NOTHING, Warehouse, Word};
use gic_base::{Set, Table};

/// In words.
pub(crate) const LEAST_GROWTH: usize = 1 << 18;

/// What the instructions from some place on may use.
#[derive(Default)]
struct Future {
    variables: Set<Position>,
    constants: Set<u32>,
    bodies: Set<u32>,
    /// The last round in which its constants and bodies were kept.
    round: u64,
}

/// By instruction and number of variables in scope. Each is worked out when it is first needed.
#[derive(Default)]
pub(crate) struct Futures {
    known: Table<(u32, Position), Future>,
    round: u64,
    /// The words of the last warehouse, to use for the next.
    spare: Vec<Word>,
}

impl Future {
    fn of(code: &Code, start: u32, in_scope: Position) -> Future {
        let mut future = Future::default();
        let (mut paths, mut done) = (Set::from_iter([(start, in_scope)]), 0);
        while let Some(&(start, in_scope)) = paths.get_index(done) {
            done += 1;
            for instruction in &code.instructions[start as usize..] {
                let (operands, continues): (&[Operand], bool) = match instruction {
                    Instruction::Store(_, makes) => {
                        for make in makes {
                            future.read(make.operands(), in_scope);
                            if let Make::Record(Kind::Pending | Kind::Closure, body, _) = make {
                                future.bodies.insert(*body);
                            }
                        }
                        continue;
                    }
                    Instruction::Demand(target, operand) => (std::slice::from_ref(operand), target.is_some()),
                    Instruction::Call { target, body, actuals, .. } => {
                        future.bodies.insert(*body);
                        (actuals, target.is_some())
                    }
                    Instruction::Apply(target, operands) => (operands, target.is_some()),
                    Instruction::Catch(_, operands) | Instruction::Primitive(_, _, operands) => {
                        (operands, true)
                    }
                    Instruction::Truth(_, operand) | Instruction::Select(_, _, operand) => {
                        (std::slice::from_ref(operand), true)
                    }
                    Instruction::Case { scrutinee, branches, default } => {
                        paths.extend(
                            branches.iter().map(|it| it.1).chain([*default]).map(|at| (at, in_scope)),
                        );
                        (std::slice::from_ref(scrutinee), false)
                    }
                    Instruction::Jump { to, first, arguments } => {
                        paths.insert((*to, in_scope.min(*first)));
                        (arguments, false)
                    }
                    Instruction::Return(results) => (results, false),
                    Instruction::Raise(exception) => (std::slice::from_ref(exception), false),
                    Instruction::Unreachable => (&[], false),
                };
                future.read(operands, in_scope);
                if !continues {
                    break;
                }
            }
        }
        future
    }

    /// A variable that is not in scope yet will be defined before it is read.
    fn read(&mut self, operands: &[Operand], in_scope: Position) {
        for operand in operands {
            match *operand {
                Operand::Variable(position) if position < in_scope => _ = self.variables.insert(position),
                Operand::Constant(index) => _ = self.constants.insert(index),
                _ => {}
            }
        }
    }
}

struct Move {
    old: Warehouse,
    new: Warehouse,
    /// The constants and the bodies that have been found, and not yet followed.
    constants: Vec<u32>,
    bodies: Vec<u32>,
    found_bodies: Vec<bool>,
}

impl Move {
    fn word(&mut self, word: Word) -> Word {
        match self.old.look_up(word) {
            Word::Value(address) => Word::Value(self.record(address)),
            Word::Entry(address) => Word::Entry(self.record(address)),
            other => other,
        }
    }

    /// Copies a record, but not yet what its fields refer to.
    fn record(&mut self, address: u32) -> u32 {
        let at = address as usize;
        let Word::Head { kind, mut code, size, context } = self.old.words[at] else {
            unreachable!("a record starts with its head")
        };
        match kind {
            Kind::Moved => return code,
            Kind::Pending | Kind::Closure => self.body(code),
            Kind::Bytes => code = self.new.keep_buffer(std::mem::take(&mut self.old.buffers[code as usize])),
            _ => {}
        }
        let copy = self.new.start(kind, code, size as usize, context);
        self.new.words.extend_from_slice(&self.old.words[at + 1..][..size as usize]);
        self.old.words[at] = Word::Head { kind: Kind::Moved, code: copy, size: 0, context: 0 };
        copy
    }

    fn body(&mut self, body: u32) {
        if !std::mem::replace(&mut self.found_bodies[body as usize], true) {
            self.bodies.push(body);
        }
    }

    /// Keeps the constants and the bodies of a future, and gives its variables.
    fn future<'f>(
        &mut self,
        futures: &'f mut Futures,
        code: &Code,
        start: u32,
        in_scope: Position,
    ) -> &'f Set<Position> {
        let future =
            futures.known.entry((start, in_scope)).or_insert_with(|| Future::of(code, start, in_scope));
        if std::mem::replace(&mut future.round, futures.round) != futures.round {
            self.constants.extend(&future.constants);
            future.bodies.iter().for_each(|&body| self.body(body));
        }
        &future.variables
    }
}

impl Evaluator<'_> {
    /// Counts a waiting demand as two words.
    pub(crate) fn size(&self) -> usize {
        self.warehouse.size() + self.place.bottom as usize + 2 * self.waiting.len()
    }

    /// The body at hand has the variables before `in_scope`.
    #[inline]
    pub(crate) fn retire_if_due(&mut self, in_scope: Position) -> Result<(), End> {
        if self.size() <= self.threshold {
            return Ok(());
        }
        self.waiting.push(Waiting::Body(self.place, in_scope));
        self.retire();
        self.waiting.pop();
        let needed = self.size();
        self.threshold = needed + needed.min(self.limit / 2).max(LEAST_GROWTH);
        if needed > self.limit { Err(End::HeapExhausted) } else { Ok(()) }
    }

    #[cold]
    fn retire(&mut self) {
        let Evaluator { code, futures, variables, .. } = self;
        futures.round += 1;
        let mut moving = Move {
            old: std::mem::take(&mut self.warehouse),
            new: Warehouse { words: std::mem::take(&mut futures.spare), ..Warehouse::default() },
            constants: Vec::new(),
            bodies: Vec::new(),
            found_bodies: vec![false; code.bodies.len()],
        };
        self.guarded.values_mut().for_each(|buffer| *buffer = moving.word(*buffer));
        for waiting in &mut self.waiting {
            match waiting {
                Waiting::Body(place, in_scope) => {
                    for &position in moving.future(futures, code, place.next, *in_scope) {
                        let variable = &mut variables[place.base.wrapping_add_signed(position) as usize];
                        *variable = moving.word(*variable);
                    }
                }
                Waiting::Entry(address) => *address = moving.record(*address),
                Waiting::Arguments { bottom, count } => {
                    for argument in &mut variables[*bottom as usize..][..*count as usize] {
                        *argument = moving.word(*argument);
                    }
                }
                Waiting::Handler { handler, .. } => *handler = moving.word(*handler),
                Waiting::Trace(_) => {}
            }
        }
        let (mut kept, mut scanned) = (vec![None; self.constants.len()], 0);
        loop {
            if let Some(&word) = moving.new.words.get(scanned) {
                moving.new.words[scanned] = moving.word(word);
                scanned += 1;
            } else if let Some(index) = moving.constants.pop() {
                kept[index as usize].get_or_insert_with(|| moving.word(self.constants[index as usize]));
            } else if let Some(body) = moving.bodies.pop() {
                let body = &code.bodies[body as usize];
                moving.future(futures, code, body.start, body.formals as Position);
            } else {
                break;
            }
        }
        self.constants = kept.into_iter().map(|word| word.unwrap_or(NOTHING)).collect();
        self.warehouse = moving.new;
        // A large one would double the memory that the program holds between rounds.
        if moving.old.words.len() <= 4 * LEAST_GROWTH {
            futures.spare = moving.old.words;
            futures.spare.clear();
        }
    }
}
