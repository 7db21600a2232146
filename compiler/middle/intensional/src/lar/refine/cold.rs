//! Finds the *cold* functions: those that no loop, recursion or unknown call reaches, except on the way
//! to an exception or in its handler. Their code is made small, and not fast.
//!
//! In `main = getLine >>= \s -> print (fib (read s))`, `main` and its suspensions are cold, and `fib` is not.

use super::super::{Block, Code, Exit, Program, Record, Step};
use gic_base::{Name, Table, graph};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Var};

/// How often some code runs, for each run of the function that names it.
#[derive(Clone, Copy, PartialEq)]
enum Frequency {
    /// Once for each exception.
    Rarely,
    Once,
    Often,
}

struct Survey {
    positions: Table<Name, usize>,
    /// What the function at hand runs once.
    callees: Vec<usize>,
    hot: Vec<usize>,
    /// How often the function at hand mentions each variable.
    uses: Table<Var, usize>,
}

/// Unless the program is whole, other modules may call any of its functions in a loop.
pub(super) fn mark(program: &mut Program, is_whole: bool) {
    let mut survey = Survey {
        positions: super::positions(program),
        callees: Vec::new(),
        hot: Vec::new(),
        uses: Table::default(),
    };
    program.statics.iter().for_each(|(_, record)| survey.record(record, Frequency::Rarely, Frequency::Often));
    let mut calls = Vec::new();
    for (at, function) in program.functions.iter().enumerate() {
        survey.uses = function.body.uses();
        survey.block(&function.body, Frequency::Once);
        survey.hot.extend((!is_whole && !function.suspended).then_some(at));
        calls.push(std::mem::take(&mut survey.callees));
    }
    let mut hot = survey.hot;
    hot.extend(graph::components(&calls).into_iter().filter(|it| it.recursive).flat_map(|it| it.members));
    program.functions.iter_mut().for_each(|function| function.cold = true);
    while let Some(at) = hot.pop() {
        program.functions[at].cold = false;
        hot.append(&mut calls[at]);
    }
}

impl Survey {
    fn runs(&mut self, function: Name, frequency: Frequency) {
        let position = self.positions.get(&function).copied();
        match frequency {
            Frequency::Rarely => {}
            Frequency::Once => self.callees.extend(position),
            Frequency::Often => self.hot.extend(position),
        }
    }

    /// `applied` is for a closure.
    fn record(&mut self, record: &Record, made: Frequency, applied: Frequency) {
        match record.code {
            Code::Suspension(code) => self.runs(code, made),
            Code::Closure(function, _) => self.runs(function, applied),
            Code::Constructor(_) | Code::Selector(_) => {}
        }
        record.slots.iter().for_each(|&atom| self.atom(atom, Frequency::Often));
    }

    fn atom(&mut self, atom: Atom, applied: Frequency) {
        if let Atom::Closure(function) = atom {
            self.runs(function, applied);
        }
    }

    fn block(&mut self, block: &Block, frequency: Frequency) {
        let frequency = if block.is_hopeless() { Frequency::Rarely } else { frequency };
        // `catch` applies its action once, and its handler rarely.
        let mut caught: Table<Var, Frequency> = Table::default();
        for step in block.steps.iter().rev() {
            match step {
                Step::Primitive(_, Primitive::Catch, operands) => {
                    for (&operand, applied) in operands.iter().zip([frequency, Frequency::Rarely]) {
                        caught.extend(
                            operand.var().filter(|var| self.uses[var] == 1).map(|var| (var, applied)),
                        );
                        self.atom(operand, applied);
                    }
                    continue;
                }
                Step::Allocate(records) => {
                    for (var, record) in records {
                        self.record(record, frequency, caught.get(var).copied().unwrap_or(Frequency::Often));
                    }
                }
                Step::Call(_, function, _) => self.runs(*function, frequency),
                Step::Join { recursive: true, body, .. } => self.block(body, Frequency::Often),
                Step::Join { body, .. } => self.block(body, frequency),
                _ => {}
            }
            step.atoms(&mut |&atom| self.atom(atom, Frequency::Often));
        }
        block.exit.atoms(&mut |&atom| self.atom(atom, Frequency::Often));
        match &block.exit {
            Exit::Call(function, _) => self.runs(*function, frequency),
            Exit::Case(_, branches) => branches.iter().for_each(|(_, body)| self.block(body, frequency)),
            _ => {}
        }
    }
}
