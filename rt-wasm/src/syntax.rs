//! The syntax of the subset of C.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    /// `word`: 32 bits, unsigned.
    Word,
    /// `int64_t`.
    Long,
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

/// `-x`, `~x` and `!x` are written with the binary forms.
#[derive(Debug)]
pub enum Expression<'a> {
    Number(i64),
    /// `TEXT("…")`, with its escapes.
    Text(&'a str),
    Name(&'a str),
    Call(&'a str, Vec<Expression<'a>>),
    Cast(Type, Box<Expression<'a>>),
    Binary(Binary, Box<[Expression<'a>; 2]>),
    Compare(Comparison, Box<[Expression<'a>; 2]>),
    And(Box<[Expression<'a>; 2]>),
    Or(Box<[Expression<'a>; 2]>),
    Choice(Box<[Expression<'a>; 3]>),
}

#[derive(Debug)]
pub enum Statement<'a> {
    Declare(Type, &'a str, Expression<'a>),
    Assign(&'a str, Expression<'a>),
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
        match self {
            Statement::Assign(target, _) => *target == name,
            Statement::Block(statements) => statements.iter().any(|statement| statement.assigns(name)),
            Statement::If(_, body, other) | Statement::Loop { body, step: other, .. } => {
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
    pub result: Type,
    pub parameters: Vec<(Type, &'a str)>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub linkage: Linkage,
    pub ty: Type,
}

/// A translation unit. Each name appears once: a definition replaces its declaration.
#[derive(Debug, Default)]
pub struct Unit<'a> {
    pub constants: Vec<(&'a str, Expression<'a>)>,
    pub variables: Vec<Variable<'a>>,
    pub functions: Vec<Function<'a>>,
}
