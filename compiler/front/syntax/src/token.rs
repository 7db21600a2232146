//! Tokens, and the terminals of the grammar that each may stand for.

use gic_base::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Empty for a token that layout inserted, and for the end of the file.
    pub span: Span,
    /// In a name, the length of its qualifier and the dot after it.
    pub qualifier: u32,
    /// From 1, with tab stops 8 apart.
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Constructor,
    Operator,
    Literal,
    /// A whole `INLINE`, `NOINLINE` or `FUSE` pragma.
    BindingPragma,
    OverlapPragma,
    End,

    // The braces of a block, whether written or not.
    Open,
    Close,
    Semicolon,
    LeftBrace,
    RightBrace,
    LeftParenthesis,
    RightParenthesis,
    LeftBracket,
    RightBracket,
    Comma,
    Backtick,

    Case,
    Class,
    Data,
    Default,
    Deriving,
    Do,
    Else,
    If,
    Import,
    In,
    Infix,
    Instance,
    Let,
    Module,
    Newtype,
    Of,
    Then,
    Type,
    Where,
    Underscore,

    // Keywords only where the grammar can use them.
    Anyclass,
    As,
    Forall,
    Foreign,
    Hiding,
    Qualified,
    Role,
    Safe,
    Stock,
    Via,

    Arrow,
    TypeArrow,
    Backslash,
    Bar,
    DotDot,
    DoubleArrow,
    DoubleColon,
    Equals,
    LeftArrow,
    /// The `@` of `x@p`.
    At,
    /// The `@` of `f @t`.
    TypeAt,
    /// The `!` of `f !x`.
    Bang,
    /// The `~` of `f ~x`.
    Tilde,

    // Operators, except where the grammar can use them.
    Dot,
    Minus,
    Star,
    /// The dot of `e.label`.
    Select,
    /// The dot of `(.label)`.
    Project,
}

impl Kind {
    /// The reading to try when the parser cannot use this one. It lets `as` be a variable and `-` an
    /// ordinary operator, and makes a type extend as far right as it can.
    pub fn fallback(self) -> Option<Kind> {
        use Kind::*;
        match self {
            Anyclass | As | Forall | Foreign | Hiding | Qualified | Role | Safe | Stock | Via => {
                Some(Variable)
            }
            Dot | Minus | Star => Some(Operator),
            Select | Project => Some(Dot),
            TypeArrow => Some(Arrow),
            _ => None,
        }
    }

    /// Whether what follows is nested one level deeper in the tree.
    pub fn nests(self) -> bool {
        use Kind::*;
        matches!(self, Open | LeftBrace | LeftParenthesis | LeftBracket | Backslash | If | In)
            || matches!(self, TypeArrow | DoubleArrow | Forall | At | Bang | Tilde)
    }

    pub fn of_word(word: &str) -> Kind {
        match word {
            "_" => Kind::Underscore,
            "anyclass" => Kind::Anyclass,
            "as" => Kind::As,
            "case" => Kind::Case,
            "class" => Kind::Class,
            "data" => Kind::Data,
            "default" => Kind::Default,
            "deriving" => Kind::Deriving,
            "do" => Kind::Do,
            "else" => Kind::Else,
            "forall" => Kind::Forall,
            "foreign" => Kind::Foreign,
            "hiding" => Kind::Hiding,
            "if" => Kind::If,
            "import" => Kind::Import,
            "in" => Kind::In,
            "infix" | "infixl" | "infixr" => Kind::Infix,
            "instance" => Kind::Instance,
            "let" => Kind::Let,
            "module" => Kind::Module,
            "newtype" => Kind::Newtype,
            "of" => Kind::Of,
            "qualified" => Kind::Qualified,
            "role" => Kind::Role,
            "safe" => Kind::Safe,
            "stock" => Kind::Stock,
            "then" => Kind::Then,
            "type" => Kind::Type,
            "via" => Kind::Via,
            "where" => Kind::Where,
            _ => Kind::Variable,
        }
    }
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Token {
        Token { kind, span, qualifier: 0, column: 0, starts_line: false }
    }

    pub fn is_written(self) -> bool {
        self.span.start < self.span.end
    }

    pub fn text(self, source: &str) -> &str {
        &source[self.span.start as usize..self.span.end as usize]
    }
}
