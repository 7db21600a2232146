//! NVIL, the intensional language: functions have no parameters and calls have no arguments.
//!
//! A definition is evaluated in a context. `call` evaluates one in a new context, made of its label
//! and the caller's context. A formal is defined by `actuals`, which picks the expression for the
//! context's label and evaluates it in the caller's context. A constructor's value is the
//! constructor and the context of its call, in which its formals, the fields, are evaluated.
//!
//! gic adds to the thesis's language (figure 2.5): slots, which are values defined and memoized in
//! the context at hand; an explicit order of evaluation; and join points.

mod check;
mod graph;
mod print;
mod transform;

pub use check::check;
pub use graph::graph;
pub use transform::transform;

use gic_base::{Map, ModuleId, Name};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, Pattern, Rep, Var};

/// One module. Its labels are its own, so it holds the actuals of all its calls, whoever defines
/// the function.
pub struct Program {
    pub module: ModuleId,
    pub definitions: Vec<Definition>,
    pub actuals: Map<Callee, Vec<Formal>>,
}

pub struct Definition {
    pub name: Name,
    pub meaning: Meaning,
    /// The large definition that it is a piece of.
    pub cut_from: Option<Name>,
}

pub enum Meaning {
    /// Its body reads each formal through the variable at that position.
    Function { formals: Vec<Var>, results: Vec<Rep>, body: Expr },
    /// The same in every context.
    Constant(Slot),
}

/// What is called: a function, or the wrapper of a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(Name),
    Constructor(Con),
    /// The closure constructor for a function and this many of its arguments.
    Closure(Name, usize),
}

/// The definition of one formal: its actual at each label.
pub struct Formal {
    /// Any but a lazy one is evaluated by the caller, before the call.
    pub rep: Rep,
    pub actuals: Vec<Actual>,
}

pub enum Actual {
    Atom(Atom),
    Suspended(Expr),
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub callee: Callee,
    pub label: usize,
}

pub struct Expr {
    pub steps: Vec<Step>,
    pub result: Outcome,
    /// Whether it had a fence for types, so that it may be ill-typed unless the program does demand it.
    pub fenced: bool,
}

pub enum Step {
    /// They may refer to each other.
    Slots(Vec<(Var, Slot)>),
    Demand(Var, Atom),
    Call(Vec<Var>, Call),
    Primitive(Option<Var>, Primitive, Vec<Atom>),
    /// Each variable is `#(formal)`: a formal of the constructor, in the context of this value.
    Select(Con, Vec<Var>, Atom),
    Join {
        label: Var,
        recursive: bool,
        parameters: Vec<Var>,
        body: Expr,
    },
}

pub enum Slot {
    Suspended(Expr),
    /// The call of a constructor's wrapper, which is already a value.
    Built(Call),
}

pub enum Outcome {
    Return(Vec<Atom>),
    Demand(Atom),
    Call(Call),
    /// A branch for a constructor starts by selecting its fields.
    Case(Atom, Vec<(Pattern, Expr)>),
    Jump(Var, Vec<Atom>),
    Raise(Atom),
    Unreachable,
}

impl Program {
    /// The actuals that a call gives to each formal.
    pub fn actuals_of(&self, call: Call) -> impl Iterator<Item = (Rep, &Actual)> {
        self.actuals[&call.callee].iter().map(move |formal| (formal.rep, &formal.actuals[call.label]))
    }
}
