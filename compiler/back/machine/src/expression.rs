//! The operands of instructions. Nothing in them depends on the target: sizes count words and bytes separately.

use gic_base::{Name, Symbol};
use gic_core::primitive::Primitive;
use gic_erased::{Operands, Rep};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Type {
    /// A Haskell value, which the collector must see.
    Pointer,
    /// An address, a header or a condition. It never lives across an unwinding.
    Word,
    Int,
    /// In an object it takes the first half of a number's 8 bytes.
    Float,
    Double,
}

impl Type {
    pub fn is_number(self) -> bool {
        !matches!(self, Type::Pointer | Type::Word)
    }

    pub fn of(rep: Rep) -> Type {
        match rep {
            Rep::Lazy | Rep::Value | Rep::Void => Type::Pointer,
            Rep::Int => Type::Int,
            Rep::Float => Type::Float,
            Rep::Double => Type::Double,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Local(pub u32);

/// A size or an offset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Size {
    pub words: i32,
    pub bytes: i32,
}

impl Size {
    pub fn words(words: usize) -> Size {
        Size { words: words as i32, bytes: 0 }
    }

    pub fn plus(self, bytes: i32) -> Size {
        Size { bytes: self.bytes + bytes, ..self }
    }

    /// In bytes, on a target whose words have this many.
    pub fn on(self, word: i32) -> i32 {
        self.words * word + self.bytes
    }
}

/// A word whose value the link step decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Constant {
    /// The value of a static record.
    Static(Name),
    /// The value of a function's closure that holds nothing.
    Closure(Name),
    /// The value of an array, with a byte for each character.
    Bytes(Symbol),
    /// The value of a constructor at this position that holds these 64 bits.
    Boxed(u32, i64),
    /// The header of a function's closures that hold this many arguments.
    ClosureHeader(Name, u32),
    SuspensionHeader(Name),
    /// The tag of a function's first frame. Those of the others follow it.
    FirstFrame(Name),
    /// The value of a node in the graph of which code reaches which top-level constants.
    Reach(u32),
    /// The address of one of the link step's tables.
    Table(u32),
    /// The address after all static data.
    StaticEnd,
}

/// A variable of the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Variable {
    Frame,
    Results,
    ResultPointers,
    /// Only the Wasm back end names this and the next two.
    AllocationPointer,
    StackBudget,
    /// An `Int`.
    Context,
}

impl Variable {
    pub const ALL: [Variable; 6] = {
        use Variable::*;
        [Frame, Results, ResultPointers, AllocationPointer, StackBudget, Context]
    };

    pub fn name(self) -> &'static str {
        match self {
            Variable::Frame => "gic_frame",
            Variable::Results => "gic_results",
            Variable::ResultPointers => "gic_result_pointers",
            Variable::AllocationPointer => "gic_hp",
            Variable::StackBudget => "gic_stack_budget",
            Variable::Context => "gic_context",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Access {
    Whole(Type),
    /// This many bytes, as an unsigned `Int`.
    Narrow(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unary {
    /// An `Int` as an immediate.
    Tag,
    Untag,
    ToWord,
    ToInt,
    /// Whether a word is zero.
    Not,
    /// Whether an address is outside the young generation.
    IsOld,
}

/// On words, unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
    Equal,
    Less,
}

/// Has no effects.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Expr {
    Local(Local),
    Word(Size),
    Int(i64),
    Float(u32),
    Double(u64),
    Constant(Constant),
    Variable(Variable),
    Load(Access, Box<Expr>, Size),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<(Expr, Expr)>),
    /// Arithmetic on numbers. A comparison gives a word.
    Primitive(Primitive, Vec<Expr>),
}

pub fn is_comparison(primitive: Primitive) -> bool {
    primitive.signature().ends_with("Bool")
}

impl Expr {
    pub fn word(value: u32) -> Expr {
        Expr::Word(Size { words: 0, bytes: value as i32 })
    }

    /// The number must fit in 31 bits.
    pub fn immediate(value: i64) -> Expr {
        Expr::word((value as u32) << 1 | 1)
    }

    pub fn zero(ty: Type) -> Expr {
        match ty {
            Type::Pointer | Type::Word => Expr::word(0),
            Type::Int => Expr::Int(0),
            Type::Float => Expr::Float(0),
            Type::Double => Expr::Double(0),
        }
    }

    pub fn load(self, ty: Type, offset: Size) -> Expr {
        Expr::Load(Access::Whole(ty), Box::new(self), offset)
    }

    pub fn unary(self, operator: Unary) -> Expr {
        match (operator, self) {
            (Unary::ToWord, Expr::Int(value)) if (0..1 << 24).contains(&value) => Expr::word(value as u32),
            (_, operand) => Expr::Unary(operator, Box::new(operand)),
        }
    }

    pub fn binary(self, operator: Binary, other: Expr) -> Expr {
        Expr::Binary(operator, Box::new((self, other)))
    }

    pub fn with(self, operator: Binary, word: u32) -> Expr {
        self.binary(operator, Expr::word(word))
    }

    /// The opposite condition. It keeps only whether the word is zero.
    pub fn negated(self) -> Expr {
        match self {
            Expr::Unary(Unary::Not, condition) => *condition,
            condition => condition.unary(Unary::Not),
        }
    }

    pub fn ty(&self, locals: &[Type]) -> Type {
        match self {
            Expr::Local(local) => locals[local.0 as usize],
            Expr::Load(Access::Whole(ty), ..) => *ty,
            Expr::Int(_) | Expr::Load(..) | Expr::Unary(Unary::Untag | Unary::ToInt, _) => Type::Int,
            Expr::Float(_) => Type::Float,
            Expr::Variable(Variable::Context) => Type::Int,
            Expr::Double(_) => Type::Double,
            Expr::Primitive(primitive, _) if !is_comparison(*primitive) => {
                Operands::of(*primitive).result.map_or(Type::Word, Type::of)
            }
            _ => Type::Word,
        }
    }
}

impl From<Local> for Expr {
    fn from(local: Local) -> Expr {
        Expr::Local(local)
    }
}
