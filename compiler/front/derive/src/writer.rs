//! Short ways to build resolved syntax, all at one span.

use crate::Variant;
use gic_base::{Name, Span, known};
use gic_core::primitive::Primitive;
use gic_syntax::ast::*;
use std::cell::RefCell;

pub(crate) struct Writer<'a> {
    span: Span,
    locals: RefCell<&'a mut Locals>,
}

impl<'a> Writer<'a> {
    pub fn new(span: Span, locals: &'a mut Locals) -> Writer<'a> {
        Writer { span, locals: RefCell::new(locals) }
    }

    /// A new variable, as a pattern and as an expression.
    pub fn variable(&self, name: &str) -> (Pattern, Expr) {
        let local = self.locals.borrow_mut().fresh(name);
        (Pattern::local(self.span, local), Expr::local(self.span, local))
    }

    pub fn variables(&self, name: &str, count: usize) -> (Vec<Pattern>, Vec<Expr>) {
        (0..count).map(|_| self.variable(name)).unzip()
    }

    /// A pattern for a constructor, and the new variables that name its fields.
    pub fn open(&self, variant: &Variant, name: &str) -> (Pattern, Vec<Expr>) {
        let (patterns, fields) = self.variables(name, variant.fields.len());
        (self.matching(variant.name(), patterns), fields)
    }

    pub fn matching(&self, constructor: Name, fields: Vec<Pattern>) -> Pattern {
        Pattern::constructor(self.span, constructor, fields)
    }

    pub fn pair_pattern(&self, first: Pattern, second: Pattern) -> Pattern {
        Pattern::new(self.span, PatternKind::Tuple(vec![first, second]))
    }

    pub fn expr(&self, kind: ExprKind) -> Expr {
        Expr::new(self.span, kind)
    }

    pub fn call(&self, function: Name, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::global(self.span, function).apply(arguments)
    }

    pub fn primitive(&self, primitive: Primitive, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.call(Name::new("Gic.Prim", primitive.name()), arguments)
    }

    pub fn construct(&self, constructor: Name, fields: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::constructor(self.span, constructor).apply(fields)
    }

    /// The position of a value's constructor.
    pub fn position(&self, value: Expr) -> Expr {
        self.primitive(Primitive::ConstructorIndex, [value])
    }

    pub fn number(&self, n: usize) -> Expr {
        self.expr(ExprKind::Literal(Literal::Integer(n.into())))
    }

    pub fn string(&self, text: &str) -> Expr {
        self.expr(ExprKind::Literal(Literal::String(text.chars().map(u32::from).collect())))
    }

    pub fn bool(&self, value: bool) -> Expr {
        self.construct(if value { known::true_() } else { known::false_() }, [])
    }

    pub fn pair(&self, first: Expr, second: Expr) -> Expr {
        self.expr(ExprKind::Tuple(vec![first, second]))
    }

    pub fn list(&self, elements: Vec<Expr>) -> Expr {
        if elements.is_empty() {
            self.construct(known::list(), [])
        } else {
            self.expr(ExprKind::List(elements))
        }
    }

    pub fn lambda(&self, patterns: Vec<Pattern>, body: Expr) -> Expr {
        self.expr(ExprKind::Lambda(patterns, Box::new(body)))
    }

    pub fn case(&self, scrutinee: Expr, alternatives: impl IntoIterator<Item = (Pattern, Expr)>) -> Expr {
        let clauses = alternatives.into_iter().map(|(pattern, body)| Clause::plain(vec![pattern], body));
        self.expr(ExprKind::Case(Box::new(scrutinee), clauses.collect()))
    }

    /// Like `&&` on all of them, but with no suspension for the later ones.
    pub fn conjunction(&self, conditions: impl DoubleEndedIterator<Item = Expr>) -> Expr {
        let and = |rest, first| {
            self.expr(ExprKind::If(Box::new(first), Box::new(rest), Box::new(self.bool(false))))
        };
        conditions.rev().reduce(and).unwrap_or_else(|| self.bool(true))
    }

    pub fn method(&self, name: Name, clauses: impl IntoIterator<Item = Clause>) -> Function {
        Function::new(Ident::global(self.span, name), clauses.into_iter().collect())
    }

    /// A clause whose parameters are new variables.
    pub fn clause<const N: usize>(&self, names: [&str; N], body: impl FnOnce([Expr; N]) -> Expr) -> Clause {
        let variables = names.map(|name| self.variable(name));
        let patterns = variables.iter().map(|(pattern, _)| pattern.clone()).collect();
        Clause::plain(patterns, body(variables.map(|(_, variable)| variable)))
    }

    /// A method of one such clause.
    pub fn define<const N: usize>(
        &self,
        name: Name,
        names: [&str; N],
        body: impl FnOnce([Expr; N]) -> Expr,
    ) -> Function {
        self.method(name, [self.clause(names, body)])
    }
}
