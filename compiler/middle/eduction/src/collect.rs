//! Finds the roots for garbage collection.
//!
//! A variable is live if the remaining instructions mention it. So a waiting body keeps only the
//! variables that it will read, and a constant goes once no code that can still run names it.

use crate::code::{Allocation, Code, Instruction, Operand, Position};
use crate::evaluate::{Evaluator, Frame};
use gic_base::{Set, Table};
use gic_primitives::{Collector, End, Kind, NOTHING};

/// What the instructions from some place on may use.
#[derive(Default)]
struct Liveness {
    variables: Set<Position>,
    constants: Set<u32>,
    bodies: Set<u32>,
    /// The last collection in which its constants and bodies were kept.
    round: u64,
}

/// By instruction and number of variables in scope. Each is worked out when it is first needed.
#[derive(Default)]
pub(crate) struct LivenessCache {
    known: Table<(u32, Position), Liveness>,
    round: u64,
    /// Those that this collection has found live, and not yet copied.
    constants: Vec<u32>,
}

impl Liveness {
    fn of(code: &Code, start: u32, in_scope: Position) -> Liveness {
        let mut live = Liveness::default();
        let (mut paths, mut done) = (Set::from_iter([(start, in_scope)]), 0);
        while let Some(&(start, in_scope)) = paths.get_index(done) {
            done += 1;
            for instruction in &code.instructions[start as usize..] {
                let (operands, continues): (&[Operand], bool) = match instruction {
                    Instruction::Store(_, allocations) => {
                        for allocation in allocations {
                            live.read(allocation.operands(), in_scope);
                            if let Allocation::Record(Kind::Suspended | Kind::Closure, body, _) = allocation {
                                live.bodies.insert(*body);
                            }
                        }
                        continue;
                    }
                    Instruction::Demand(target, operand) => (std::slice::from_ref(operand), target.is_some()),
                    Instruction::Call { target, body, actuals, .. } => {
                        live.bodies.insert(*body);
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
                live.read(operands, in_scope);
                if !continues {
                    break;
                }
            }
        }
        live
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

impl LivenessCache {
    /// Keeps the constants and the bodies that are live at an instruction, and gives the live variables.
    fn keep(
        &mut self,
        code: &Code,
        start: u32,
        in_scope: Position,
        collector: &mut Collector,
    ) -> &Set<Position> {
        let live = self.known.entry((start, in_scope)).or_insert_with(|| Liveness::of(code, start, in_scope));
        if std::mem::replace(&mut live.round, self.round) != self.round {
            self.constants.extend(&live.constants);
            live.bodies.iter().for_each(|&body| collector.mark_code(body));
        }
        &live.variables
    }
}

impl Evaluator<'_> {
    /// The body at hand has the variables before `in_scope`.
    #[inline]
    pub(crate) fn collect_if_due(&mut self, in_scope: Position) -> Result<(), End> {
        // A frame counts as two words.
        let stack = self.place.bottom as usize + 2 * self.frames.len();
        if !self.warehouse.is_full(stack) {
            return Ok(());
        }
        self.frames.push(Frame::Body(self.place, in_scope));
        self.collect();
        self.frames.pop();
        self.warehouse.resize(stack)
    }

    #[cold]
    fn collect(&mut self) {
        let Evaluator { code, liveness, variables, .. } = self;
        liveness.round += 1;
        let mut collector = Collector::new(&mut self.warehouse, code.bodies.len(), &|_| None);
        for frame in &mut self.frames {
            match frame {
                Frame::Body(place, in_scope) => {
                    for &position in liveness.keep(code, place.next, *in_scope, &mut collector) {
                        collector.keep(&mut variables[place.base.wrapping_add_signed(position) as usize]);
                    }
                }
                Frame::Update(address) => *address = collector.copy(*address),
                Frame::Arguments { bottom, count } => {
                    variables[*bottom as usize..][..*count as usize]
                        .iter_mut()
                        .for_each(|it| collector.keep(it));
                }
                Frame::Handler { handler, .. } => collector.keep(handler),
                Frame::Trace(_) => {}
            }
        }
        let mut kept = vec![None; self.constants.len()];
        loop {
            if let Some(index) = liveness.constants.pop() {
                kept[index as usize].get_or_insert_with(|| collector.forward(self.constants[index as usize]));
            } else if let Some(body) = collector.next_code() {
                let body = &code.bodies[body as usize];
                liveness.keep(code, body.start, body.formals as Position, &mut collector);
            } else {
                break;
            }
        }
        self.constants = kept.into_iter().map(|word| word.unwrap_or(NOTHING)).collect();
        collector.finish();
    }
}
