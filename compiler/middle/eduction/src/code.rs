//! NVIL as a list of instructions, in which each variable is a position in its context.

use gic_base::Name;
use gic_core::primitive::Primitive;
use gic_erased::{Con, Rep};
use gic_primitives::{Kind, Word};

/// The formals come first, and then the other variables in scope, in order of definition. What a
/// suspended expression keeps from the context around it has negative positions.
pub(crate) type Position = i32;

#[derive(Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub bodies: Vec<Body>,
    /// What is the same in every context.
    pub constants: Vec<Allocation>,
    pub constructors: Vec<Con>,
    /// The first instruction of each definition, in order.
    pub definitions: Vec<(u32, Name)>,
    /// The names of the variables that are traced.
    pub variables: Vec<String>,
}

/// A function's definition, or a suspended expression.
#[derive(Default)]
pub(crate) struct Body {
    pub start: u32,
    pub formals: u32,
    /// How many positions its variables take.
    pub size: u32,
    /// Only functions have one, and only for a trace.
    pub name: String,
    /// What it gives, if demands for it are traced.
    pub traced: Option<Rep>,
}

#[derive(Clone, Copy)]
pub(crate) enum Operand {
    Variable(Position),
    Constant(u32),
    Literal(Word),
}

/// A value or a thunk to be built.
pub(crate) enum Allocation {
    Literal(Word),
    Boxed(u32, Operand),
    Bytes(Vec<u8>),
    Record(Kind, u32, Box<[Operand]>),
}

/// Where the results of a demand go. `None` makes them the results of the whole body.
pub(crate) type Target = Option<Position>;

pub(crate) enum Instruction {
    /// Defines variables from this position on, which may refer to each other.
    Store(Position, Box<[Allocation]>),
    Demand(Target, Operand),
    Call {
        target: Target,
        body: u32,
        label: u32,
        actuals: Box<[Operand]>,
    },
    /// A call of a dispatcher: the closure, and then its arguments.
    Apply(Target, Box<[Operand]>),
    /// An action and its handler.
    Catch(Position, Box<[Operand]>),
    Primitive(Position, Primitive, Box<[Operand]>),
    /// The `Bool` for the result of a comparison.
    Truth(Position, Operand),
    /// Defines this many variables as a constructor's formals.
    Select(Position, u32, Operand),
    /// The branches are in order of their tags or numbers.
    Case {
        scrutinee: Operand,
        branches: Box<[(i64, u32)]>,
        default: u32,
    },
    /// The parameters are at `first`, and only the variables before them stay in scope.
    Jump {
        to: u32,
        first: Position,
        arguments: Box<[Operand]>,
    },
    Return(Box<[Operand]>),
    Raise(Operand),
    Unreachable,
}

impl Allocation {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Allocation::Literal(_) | Allocation::Bytes(_) => &[],
            Allocation::Boxed(_, field) => std::slice::from_ref(field),
            Allocation::Record(_, _, fields) => fields,
        }
    }
}
