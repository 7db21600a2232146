//! Type inference for expressions, patterns and bindings.
//!
//! There is one judgment: an expression is checked against a type. To infer is to check against a hole,
//! a unification variable that may also take a type with `forall` inside. Expected types flow inward,
//! which is what higher ranks and GADTs need.

mod application;
mod binding;
mod chain;
mod clauses;
mod expression;
mod generalize;
mod literal;
mod pattern;
mod pattern_binding;
mod record;
mod statement;
mod subsumption;

pub use application::Operand;
pub use binding::core_inline;
pub use generalize::Generalized;

use crate::scope::ScopeId;
use crate::types::Type;
use gic_base::Table;
use gic_core::{Expr, Var};
use gic_syntax::ast::{Local, Target};

/// The variables of the module: its locals, and its top-level bindings.
#[derive(Default)]
pub struct Variables {
    table: Table<Target, Variable>,
    /// The types that the variables of the pattern bindings being checked must have.
    pattern_bound: Table<Target, Type>,
    /// Counts the variables that are not closed.
    clock: u32,
    /// The stamp of the oldest such variable that the current binding uses.
    oldest_open: u32,
}

#[derive(Clone)]
struct Variable {
    ty: Type,
    /// When it was bound, unless it is closed, in the sense of `MonoLocalBinds`.
    stamp: Option<u32>,
    usage: Usage,
}

#[derive(Clone, Copy)]
enum Usage {
    Plain,
    /// Its group, which has this scope, is still being inferred. A use passes the group's parameters on.
    Recursive(ScopeId),
    /// A private function with dictionary parameters, by its place in `Checker::generalized`.
    Overloaded(usize),
}

impl Variables {
    fn bind(&mut self, target: Target, ty: Type, closed: bool, usage: Usage) {
        self.clock += 1;
        self.table.insert(target, Variable { ty, stamp: (!closed).then_some(self.clock), usage });
    }

    pub fn bind_closed(&mut self, target: Target, ty: Type) {
        self.bind(target, ty, true, Usage::Plain);
    }

    pub fn type_of(&self, target: Target) -> Option<&Type> {
        self.table.get(&target).map(|variable| &variable.ty)
    }
}

fn var(local: Local) -> Var {
    Var { name: local.name, id: local.id }
}

fn local_target(var: Var) -> Target {
    Target::Local(Local { name: var.name, id: var.id })
}

fn reference(target: Target) -> Expr {
    match target {
        Target::Global(name) => Expr::Global(name),
        Target::Local(local) => Expr::Var(var(local)),
        Target::Written { .. } => unreachable!("the module is resolved"),
    }
}
