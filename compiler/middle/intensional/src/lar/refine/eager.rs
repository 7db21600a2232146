//! Dynamic cheap eagerness. A suspension that would do a little safe work, once what it reads is
//! evaluated, is first attempted where it is made. It is allocated only if something is not evaluated.
//!
//! In `map (+ 1)` over a list of evaluated numbers, no element is then suspended.

use super::super::{Block, Code, Exit, Function, Program, Step};
use gic_base::{Name, Set};
use gic_core::primitive::Effect;
use gic_core::primitive::Primitive::{IntQuot, IntRem, WordQuot, WordRem};
use gic_erased::{Atom, Rep, Var};

/// The most steps and branches of an attempt.
const LARGEST: usize = 28;

/// The `shared` codes are left alone, since an attempt is copied to each place that makes one.
pub(super) fn choose(program: &mut Program, shared: &Set<Name>) {
    program.eager_selectors = true;
    let is_candidate =
        |it: &Function| it.suspended && !it.cold && !it.slots.is_empty() && !shared.contains(&it.name);
    for function in program.functions.iter_mut().filter(|it| is_candidate(it)) {
        let mut pruner = Pruner::default();
        let attempt = pruner.block(&function.body);
        // Arithmetic gives up only on its rare paths. Other code that does so seldom succeeds.
        let likely = pruner.completes && (!pruner.gives_up || pruner.computes_number);
        function.attempt = (likely && pruner.size <= LARGEST).then_some(attempt);
    }
}

#[derive(Default)]
struct Pruner {
    size: usize,
    completes: bool,
    gives_up: bool,
    computes_number: bool,
    /// Fields may be shared already, so one can stand for the suspension even if it is not evaluated.
    fields: Set<Var>,
}

fn is_cheap(step: &Step) -> bool {
    match step {
        Step::Force(_, atom, _) => !matches!(atom, Atom::Global(_)),
        // A division is safe, since the test of its divisor comes with it. Reading an array is not:
        // `if i < n then x else 0 where x = unsafeAt a i` is in bounds only because `x` is lazy.
        Step::Primitive(_, IntQuot | IntRem | WordQuot | WordRem, _) => true,
        Step::Primitive(_, primitive, _) => primitive.effect() == Effect::Pure,
        Step::Allocate(records) => records.iter().all(|(_, it)| matches!(it.code, Code::Constructor(_))),
        Step::Read(..) => true,
        Step::Join { recursive, .. } => !recursive,
        Step::Call(..) | Step::Apply(..) => false,
    }
}

impl Pruner {
    fn block(&mut self, block: &Block) -> Block {
        let abandoned = Block { steps: Vec::new(), exit: Exit::Unreachable, fenced: false };
        if block.is_hopeless() || self.size > LARGEST {
            return abandoned;
        }
        if matches!(block.exit, Exit::Call(..) | Exit::Apply(..) | Exit::Force(Atom::Global(_)))
            || block.fenced
            || !block.steps.iter().all(is_cheap)
        {
            self.gives_up = true;
            return abandoned;
        }
        self.size += 1 + block.steps.len();
        let steps = block.steps.iter().map(|step| self.step(step)).collect();
        let exit = match &block.exit {
            Exit::Case(atom, branches) => Exit::Case(
                *atom,
                branches.iter().map(|(pattern, body)| (*pattern, self.block(body))).collect(),
            ),
            Exit::Force(atom @ Atom::Var(var)) if self.fields.contains(var) || var.rep != Rep::Lazy => {
                Exit::Return(vec![*atom])
            }
            other => other.clone(),
        };
        self.completes |= matches!(exit, Exit::Return(_) | Exit::Force(_));
        Block { steps, exit, fenced: false }
    }

    fn step(&mut self, step: &Step) -> Step {
        match step {
            Step::Join { label, parameters, body, .. } => {
                let (label, parameters) = (*label, parameters.clone());
                return Step::Join { label, recursive: false, parameters, body: self.block(body) };
            }
            Step::Read(_, fields, _) => self.fields.extend(fields),
            Step::Allocate(records) => {
                self.computes_number |=
                    records.iter().any(|(_, it)| matches!(it.code, Code::Constructor(con) if con.is_box()));
            }
            _ => {}
        }
        step.clone()
    }
}
