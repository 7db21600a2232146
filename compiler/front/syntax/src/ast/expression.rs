//! Expressions and patterns.

use super::{Associativity, Bindings, Chain, Ident, Literal, Local, Type};
use gic_base::{Name, Span, Symbol};

#[derive(Clone, Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Variable(Ident),
    /// Also `()`, `[]`, `(:)` and `(,)`.
    Constructor(Ident),
    Literal(Literal),
    /// The head may be an `Apply` too, as in `(f . g) x`.
    Apply(Box<Expr>, Vec<Argument>),
    Negate(Box<Expr>),
    /// `(op e)`: the operator, then its right operand. Resolution makes `(e op)` an `Apply`.
    RightSection(Box<Expr>, Box<Expr>),
    Lambda(Vec<Pattern>, Box<Expr>),
    /// Each clause has one pattern. There may be no clauses.
    LambdaCase(Vec<Clause>),
    Let(Box<Bindings>, Box<Expr>),
    /// Condition, `then`, `else`.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    MultiIf(Vec<Guarded>),
    /// Each clause has one pattern. There may be no clauses.
    Case(Box<Expr>, Vec<Clause>),
    /// The statements before the last, and the last.
    Do(Vec<Statement>, Box<Expr>),
    /// Of two or more components.
    Tuple(Vec<Expr>),
    /// `(, x)`: at least one component is missing.
    TupleSection(Vec<Option<Expr>>),
    /// Of one or more elements, when it comes from the parser.
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Range {
        from: Box<Expr>,
        then: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    Comprehension(Box<Expr>, Vec<Statement>),
    /// `C { x = e }`. After resolution the fields are distinct and belong to the constructor. Some may
    /// be missing, and `C {}` is allowed for any constructor.
    Construct(Ident, Vec<FieldValue<Expr>>),
    /// `e { x = e }`. After resolution there are one or more distinct fields, all of one data type.
    Update(Box<Expr>, Vec<FieldValue<Expr>>),
    /// `e.label`. Resolution turns `(.a.b)` into a lambda.
    GetField(Box<Expr>, Symbol),
    /// `e :: t`. The type is quantified like a binding's signature.
    Annotated(Box<Expr>, Box<Type>),
    Unresolved(Box<UnresolvedExpr>),
}

#[derive(Clone, Debug)]
pub enum UnresolvedExpr {
    Parenthesized(Expr),
    Chain(Chain<Expr>),
    LeftSection(Expr, Ident),
    RightSection(Ident, Expr),
    /// `(.a.b)`
    Projection(Vec<Symbol>),
    /// A construction or an update.
    Record(Expr, Record<Expr>),
    /// The parser reads a pattern as an expression first. This and the following forms are errors in
    /// what stays an expression.
    Wildcard,
    As(Ident, Expr),
    Lazy(Expr),
    Bang(Expr),
    View(Expr, Expr),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    /// `@t`
    Type(Type),
}

#[derive(Clone, Debug)]
pub struct FieldValue<T> {
    pub field: Ident,
    pub value: T,
}

/// The braces of a record, as written.
#[derive(Clone, Debug)]
pub struct Record<T> {
    /// A pun has no value.
    pub fields: Vec<FieldValue<Option<T>>>,
    /// `..`
    pub wildcard: Option<Span>,
}

/// A step of a `do` block, a comprehension or a guard.
#[derive(Clone, Debug)]
pub enum Statement {
    Bind(Pattern, Expr),
    Let(Bindings),
    Expr(Expr),
}

/// An equation of a function, or an alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Vec<Pattern>,
    pub rhs: Rhs,
}

#[derive(Clone, Debug)]
pub struct Rhs {
    /// One or more. A plain `= e` is one with no guards.
    pub alternatives: Vec<Guarded>,
    /// The `where` block, which scopes over the guards.
    pub bindings: Bindings,
}

#[derive(Clone, Debug)]
pub struct Guarded {
    pub guards: Vec<Statement>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    /// A global in a top-level pattern binding, and a local elsewhere.
    Variable(Ident),
    Literal(Literal),
    /// Also `()`, `[]` and `x : xs`. The number of arguments has not been checked.
    Constructor(Ident, Vec<Pattern>),
    /// `C { x = p }`. The fields are distinct and belong to the constructor, and are matched in this
    /// order. `C {}` is allowed for any constructor.
    Record(Ident, Vec<FieldValue<Pattern>>),
    /// Of two or more components.
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    As(Ident, Box<Pattern>),
    Lazy(Box<Pattern>),
    Bang(Box<Pattern>),
    /// `(f -> p)`. The function sees the variables that are bound to its left.
    View(Box<Expr>, Box<Pattern>),
    /// `p :: t`. The type is not quantified: its variables that were not yet in scope are in `binds`.
    /// Each stands for whatever type it matches, and is in scope wherever the pattern's variables are.
    Annotated {
        pattern: Box<Pattern>,
        ty: Box<Type>,
        binds: Vec<Local>,
    },
    Unresolved(Box<UnresolvedPattern>),
}

#[derive(Clone, Debug)]
pub enum UnresolvedPattern {
    Chain(Chain<Pattern>),
    /// What stands on one side of the operator that an infix definition defines.
    Operand {
        defined: Ident,
        side: Associativity,
        chain: Chain<Pattern>,
    },
    Record(Ident, Record<Pattern>),
    /// `n + k`
    Successor(Ident, Literal),
}

/// Short ways to build resolved expressions.
impl Expr {
    pub fn new(span: Span, kind: ExprKind) -> Expr {
        Expr { span, kind }
    }

    pub fn local(span: Span, local: Local) -> Expr {
        Expr::new(span, ExprKind::Variable(Ident::local(span, local)))
    }

    pub fn global(span: Span, name: Name) -> Expr {
        Expr::new(span, ExprKind::Variable(Ident::global(span, name)))
    }

    pub fn constructor(span: Span, name: Name) -> Expr {
        Expr::new(span, ExprKind::Constructor(Ident::global(span, name)))
    }

    /// A variable or a constructor, according to its spelling.
    pub fn named(ident: Ident) -> Expr {
        let kind = if ident.is_constructor() { ExprKind::Constructor } else { ExprKind::Variable };
        Expr::new(ident.span, kind(ident))
    }

    /// With no arguments, the function itself.
    pub fn apply(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let mut span = self.span;
        let arguments = arguments.into_iter().inspect(|argument| span = span.to(argument.span));
        let arguments: Vec<_> = arguments.map(Argument::Value).collect();
        if arguments.is_empty() { self } else { Expr::new(span, ExprKind::Apply(Box::new(self), arguments)) }
    }
}

impl Pattern {
    pub fn new(span: Span, kind: PatternKind) -> Pattern {
        Pattern { span, kind }
    }

    /// The constructor that it ends with, if that is given no fields: the `Just` of `Just` or `x@Just`.
    pub fn bare_constructor(&self) -> Option<Ident> {
        match &self.kind {
            PatternKind::Constructor(name, fields) if fields.is_empty() => Some(*name),
            PatternKind::As(_, inner) | PatternKind::Bang(inner) | PatternKind::Lazy(inner) => {
                inner.bare_constructor()
            }
            _ => None,
        }
    }

    pub fn local(span: Span, local: Local) -> Pattern {
        Pattern::new(span, PatternKind::Variable(Ident::local(span, local)))
    }

    pub fn constructor(span: Span, name: Name, arguments: Vec<Pattern>) -> Pattern {
        Pattern::new(span, PatternKind::Constructor(Ident::global(span, name), arguments))
    }
}

impl Rhs {
    /// `= body`
    pub fn plain(body: Expr) -> Rhs {
        Rhs { alternatives: vec![Guarded { guards: Vec::new(), body }], bindings: Bindings::default() }
    }
}

impl Clause {
    /// `patterns = body`
    pub fn plain(patterns: Vec<Pattern>, body: Expr) -> Clause {
        Clause { span: body.span, patterns, rhs: Rhs::plain(body) }
    }
}
