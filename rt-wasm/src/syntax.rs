//! The syntax of the subset of C.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base<'a> {
    Void,
    /// `uint8_t`, which exists only in memory. Reading one gives a `word`.
    Byte,
    /// `word`: 32 bits, unsigned.
    Word,
    /// `int64_t`.
    Long,
    Struct(&'a str),
}

/// A base type under some number of `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type<'a> {
    pub base: Base<'a>,
    pub stars: usize,
}

impl<'a> Type<'a> {
    pub const VOID: Self = Type { base: Base::Void, stars: 0 };
    pub const BYTE: Self = Type { base: Base::Byte, stars: 0 };
    pub const WORD: Self = Type { base: Base::Word, stars: 0 };
    pub const LONG: Self = Type { base: Base::Long, stars: 0 };
    pub const ANY_POINTER: Self = Type::VOID.pointer();

    pub const fn pointer(self) -> Self {
        Type { stars: self.stars + 1, ..self }
    }

    pub fn pointee(self) -> Option<Self> {
        self.stars.checked_sub(1).map(|stars| Type { stars, ..self })
    }

    pub fn is_pointer(self) -> bool {
        self.stars > 0
    }

    /// Whether a variable can have this type.
    pub fn is_scalar(self) -> bool {
        self.is_pointer() || matches!(self.base, Base::Word | Base::Long)
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.base {
            Base::Void => write!(formatter, "void"),
            Base::Byte => write!(formatter, "uint8_t"),
            Base::Word => write!(formatter, "word"),
            Base::Long => write!(formatter, "int64_t"),
            Base::Struct(name) => write!(formatter, "struct {name}"),
        }?;
        if self.is_pointer() { write!(formatter, " {}", "*".repeat(self.stars)) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Comparison {
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessEqual,
            Comparison::GreaterEqual => Comparison::Less,
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
        }
    }
}

/// `-x`, `~x` and `!x` are written with the binary forms, `p[i]` is `*(p + i)`, and `p->f` is `(*p).f`.
#[derive(Clone, Debug)]
pub enum Expression<'a> {
    Number(i64),
    /// `TEXT("…")`, with its escapes.
    Text(&'a str),
    Name(&'a str),
    SizeOf(Type<'a>),
    Call(&'a str, Vec<Expression<'a>>),
    Cast(Type<'a>, Box<Expression<'a>>),
    Dereference(Box<Expression<'a>>),
    Member(Box<Expression<'a>>, &'a str),
    AddressOf(Box<Expression<'a>>),
    Binary(Binary, Box<[Expression<'a>; 2]>),
    Compare(Comparison, Box<[Expression<'a>; 2]>),
    And(Box<[Expression<'a>; 2]>),
    Or(Box<[Expression<'a>; 2]>),
    Choice(Box<[Expression<'a>; 3]>),
}

#[derive(Debug)]
pub struct Statement<'a> {
    /// The source line on which it starts, for errors.
    pub line: &'a str,
    pub action: Action<'a>,
}

#[derive(Debug)]
pub enum Action<'a> {
    Declare(Type<'a>, &'a str, Expression<'a>),
    Assign(Expression<'a>, Expression<'a>),
    Evaluate(Expression<'a>),
    Block(Vec<Statement<'a>>),
    If(Expression<'a>, Box<Statement<'a>>, Option<Box<Statement<'a>>>),
    Loop { condition: Expression<'a>, body: Box<Statement<'a>>, step: Option<Box<Statement<'a>>> },
    Break,
    Continue,
    Return(Option<Expression<'a>>),
}

impl Statement<'_> {
    pub fn assigns(&self, name: &str) -> bool {
        match &self.action {
            Action::Assign(Expression::Name(target), _) => *target == name,
            Action::Block(statements) => statements.iter().any(|statement| statement.assigns(name)),
            Action::If(_, body, other) | Action::Loop { body, step: other, .. } => {
                body.assigns(name) || other.as_ref().is_some_and(|other| other.assigns(name))
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Imported, unless it is defined too.
    Declared,
    Exported,
    Static,
    Inline,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub name: &'a str,
    pub linkage: Linkage,
    pub result: Type<'a>,
    pub parameters: Vec<(Type<'a>, &'a str)>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub linkage: Linkage,
    pub ty: Type<'a>,
}

#[derive(Debug)]
pub struct Member<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    pub extent: Extent<'a>,
}

#[derive(Debug)]
pub enum Extent<'a> {
    Single,
    /// `name[length]`.
    Fixed(Expression<'a>),
    /// `name[]`.
    Flexible,
}

/// What is worked out before any code, in order, since each may depend on those before it.
#[derive(Debug)]
pub enum Definition<'a> {
    /// An `enum` constant, or a `static const` variable, which has a type.
    Constant(Option<Type<'a>>, Expression<'a>),
    Struct(Vec<Member<'a>>),
}

/// A translation unit. Each name appears once: a definition replaces its declaration.
#[derive(Debug, Default)]
pub struct Unit<'a> {
    pub definitions: Vec<(&'a str, Definition<'a>)>,
    pub variables: Vec<Variable<'a>>,
    pub functions: Vec<Function<'a>>,
}
