//! Finds the functions of a module that have the same code, and makes the module use only the first.
//!
//! The others stay defined, since another module may call them. The link step drops them if none does.

use crate::{Callee, Constant, Expr, Function, Instruction, walk_mut};
use gic_base::{Name, Table};
use gic_erased::Rep;
use gic_intensional::lar;

/// Each round may make the functions that name duplicates the same too.
const ROUNDS: usize = 3;

/// For each duplicate, the function that stands for it.
#[derive(Default)]
pub(crate) struct Duplicates(Table<Name, Name>);

impl Duplicates {
    /// The functions are in the order of their sources, and have no frames yet.
    pub fn replace(functions: &mut [Function], sources: &[lar::Function]) -> Duplicates {
        let mut duplicates = Duplicates::default();
        for _ in 0..ROUNDS {
            if !duplicates.find(functions, sources) {
                break;
            }
            for function in functions.iter_mut() {
                walk_mut(&mut function.body, &mut |instruction| duplicates.rename(instruction));
            }
        }
        duplicates
    }

    /// Tells whether it found more.
    fn find(&mut self, functions: &[Function], sources: &[lar::Function]) -> bool {
        let (mut firsts, mut found) = (Table::default(), false);
        for (function, source) in functions.iter().zip(sources) {
            let slots: Vec<Rep> = source.slots.iter().map(|slot| slot.rep).collect();
            let record = (source.suspended, source.updated, slots);
            let code = (&function.results, &function.locals, &function.body);
            let first = *firsts.entry((record, code)).or_insert(function.name);
            found |= first != function.name && self.0.insert(function.name, first) != Some(first);
        }
        found
    }

    pub fn function(&self, name: Name) -> Name {
        self.0.get(&name).copied().unwrap_or(name)
    }

    pub fn constant(&self, constant: Constant) -> Constant {
        match constant {
            Constant::Closure(name) => Constant::Closure(self.function(name)),
            Constant::ClosureHeader(name, held) => Constant::ClosureHeader(self.function(name), held),
            Constant::SuspensionHeader(name) => Constant::SuspensionHeader(self.function(name)),
            other => other,
        }
    }

    fn rename(&self, instruction: &mut Instruction) {
        if let Instruction::Call(_, Callee::Named(name), _) | Instruction::TailCall(Callee::Named(name), _) =
            instruction
        {
            *name = self.function(*name);
        }
        instruction.operands_mut(&mut |operand| {
            operand.walk_mut(&mut |expr| {
                if let Expr::Constant(constant) = expr {
                    *constant = self.constant(*constant);
                }
            });
        });
    }
}
