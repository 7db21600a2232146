//! Resolves expressions, statements and clauses.

use crate::Resolver;
use crate::fixity::{Operator, Step};
use crate::types::Wildcards;
use gic_base::{Diagnostic, Span};
use gic_syntax::ast::*;

/// A tree of operators that grows this deep is bound by a `let`, and a variable takes its place.
const OPERATOR_DEPTH: usize = 64;

impl Resolver<'_> {
    pub(crate) fn expr(&mut self, expr: &mut Expr) {
        while let ExprKind::Unresolved(_) = expr.kind {
            let ExprKind::Unresolved(form) = std::mem::replace(&mut expr.kind, ExprKind::List(Vec::new()))
            else {
                break;
            };
            match self.rewrite(expr.span, *form) {
                Some(rewritten) => *expr = rewritten,
                None => return,
            }
        }
        self.nested(expr.span, |resolver| resolver.parts(&mut expr.kind));
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e mut Expr>) {
        for expr in exprs {
            self.expr(expr);
        }
    }

    fn parts(&mut self, kind: &mut ExprKind) {
        let mark = self.scope.mark();
        match kind {
            ExprKind::Variable(name) | ExprKind::Constructor(name) => {
                self.value(name);
                crate::sequence::expand_expr(kind);
            }
            ExprKind::Literal(_) | ExprKind::Unresolved(_) => {}
            ExprKind::Apply(head, arguments) => {
                self.expr(head);
                for argument in arguments {
                    match argument {
                        Argument::Value(value) => self.expr(value),
                        Argument::Type(ty) => self.ty(ty, Wildcards::Allowed),
                    }
                }
            }
            ExprKind::Negate(inner) | ExprKind::GetField(inner, _) => self.expr(inner),
            ExprKind::RightSection(operator, operand) => self.exprs([&mut **operator, operand]),
            ExprKind::Lambda(patterns, body) => {
                self.parameters(patterns);
                self.expr(body);
            }
            ExprKind::LambdaCase(clauses) => self.clauses(clauses),
            ExprKind::Let(bindings, body) => {
                self.local_bindings(bindings);
                self.expr(body);
            }
            ExprKind::If(condition, yes, no) => self.exprs([&mut **condition, yes, no]),
            ExprKind::MultiIf(alternatives) => self.alternatives(alternatives),
            ExprKind::Case(scrutinee, clauses) => {
                self.expr(scrutinee);
                self.clauses(clauses);
            }
            ExprKind::Do(statements, last) | ExprKind::Comprehension(last, statements) => {
                self.statements(statements);
                self.expr(last);
            }
            ExprKind::Tuple(exprs) | ExprKind::List(exprs) => self.exprs(exprs),
            ExprKind::TupleSection(components) => self.exprs(components.iter_mut().flatten()),
            ExprKind::Range { from, then, to } => {
                self.exprs([Some(&mut **from), then.as_deref_mut(), to.as_deref_mut()].into_iter().flatten());
            }
            ExprKind::Construct(_, fields) => self.exprs(fields.iter_mut().map(|field| &mut field.value)),
            ExprKind::Update(record, fields) => {
                self.expr(record);
                self.exprs(fields.iter_mut().map(|field| &mut field.value));
            }
            ExprKind::Annotated(inner, ty) => {
                self.signature(ty, Wildcards::Allowed);
                self.enter_signature(ty);
                self.expr(inner);
            }
        }
        self.scope.restore(mark);
    }

    pub(crate) fn clauses(&mut self, clauses: &mut [Clause]) {
        for clause in clauses {
            let mark = self.scope.mark();
            self.parameters(&mut clause.patterns);
            self.rhs(&mut clause.rhs);
            self.scope.restore(mark);
        }
    }

    pub(crate) fn rhs(&mut self, rhs: &mut Rhs) {
        let mark = self.scope.mark();
        self.block(&mut rhs.bindings);
        self.alternatives(&mut rhs.alternatives);
        self.scope.restore(mark);
    }

    /// Bindings that are not under an expression of their own, but nest all the same.
    fn block(&mut self, bindings: &mut Bindings) {
        if let Some(first) = bindings.unresolved.first() {
            self.nested(first.span(), |resolver| resolver.local_bindings(bindings));
        }
    }

    fn alternatives(&mut self, alternatives: &mut [Guarded]) {
        for Guarded { guards, body } in alternatives {
            let mark = self.scope.mark();
            self.statements(guards);
            self.expr(body);
            self.scope.restore(mark);
        }
    }

    /// Leaves what they bind in scope.
    fn statements(&mut self, statements: &mut [Statement]) {
        for statement in statements {
            match statement {
                Statement::Bind(pattern, value) => {
                    self.expr(value);
                    self.parameters(std::slice::from_mut(pattern));
                }
                Statement::Let(bindings) => self.block(bindings),
                Statement::Expr(value) => self.expr(value),
            }
        }
    }

    /// Replaces a form that does not outlast resolution. Its parts are still to be resolved.
    /// It is kept out of line so that its locals do not enlarge each frame of the recursion.
    #[inline(never)]
    fn rewrite(&mut self, span: Span, form: UnresolvedExpr) -> Option<Expr> {
        let misplaced =
            |what: &str| Diagnostic::error("syntax", span, format!("{what} is allowed only in a pattern"));
        let error = match form {
            UnresolvedExpr::Parenthesized(inner) => return Some(without_parentheses(span, inner)),
            UnresolvedExpr::Chain(chain) => return self.chain(span, chain).map(|(expr, _)| expr),
            UnresolvedExpr::LeftSection(operand, name) => {
                let (operator, operand) = self.section(name, operand, Associativity::Left)?;
                return Some(Expr { span, ..operator.apply([operand]) });
            }
            UnresolvedExpr::RightSection(name, operand) => {
                let (operator, operand) = self.section(name, operand, Associativity::Right)?;
                return Some(Expr::new(span, ExprKind::RightSection(Box::new(operator), Box::new(operand))));
            }
            UnresolvedExpr::Projection(labels) => return self.projection(span, labels),
            UnresolvedExpr::Record(subject, record) => {
                return Some(Expr::new(span, self.record(subject, record)));
            }
            UnresolvedExpr::Wildcard => {
                misplaced("`_`").hint("write `undefined` for a value that is still to come")
            }
            UnresolvedExpr::As(..) => misplaced("`@` between two names")
                .hint("a type application has a space before its `@` and none after"),
            UnresolvedExpr::Lazy(_) => {
                misplaced("a prefix `~`").hint("for the operator, put a space after it")
            }
            UnresolvedExpr::Bang(_) => misplaced("a prefix `!`")
                .hint("for the operator, put a space after it; the Boolean negation is `not`"),
            UnresolvedExpr::View(..) => {
                misplaced("`->` in parentheses").hint("a lambda starts with a backslash: `\\x -> …`")
            }
        };
        self.report(error);
        None
    }

    fn projection(&mut self, span: Span, labels: Vec<gic_base::Symbol>) -> Option<Expr> {
        if labels.len() >= NESTING_LIMIT {
            self.too_deep(span);
            return None;
        }
        let record = self.scope.fresh(span, "record");
        let select = |subject, label| Expr::new(span, ExprKind::GetField(Box::new(subject), label));
        let body = labels.into_iter().fold(Expr::local(span, record), select);
        Some(Expr::new(span, ExprKind::Lambda(vec![Pattern::local(span, record)], Box::new(body))))
    }

    /// The operator and the operand of a section. The operand is on the given `side`.
    fn section(&mut self, mut name: Ident, operand: Expr, side: Associativity) -> Option<(Expr, Expr)> {
        let outer = Operator { fixity: self.value(&mut name), name, negation: false };
        let (operand, inner) = match operand.kind {
            ExprKind::Unresolved(form) => match *form {
                UnresolvedExpr::Chain(chain) => self.chain(operand.span, chain)?,
                other => (Expr::new(operand.span, ExprKind::Unresolved(Box::new(other))), None),
            },
            _ => (operand, None),
        };
        if let Some(inner) = inner.filter(|inner| !inner.is_operand_of(outer, side)) {
            let title = format!("the operand of this section of `{name}` needs parentheses");
            let error = Diagnostic::error("fixity", name.span, title).label(outer.describe());
            self.report(error.also(inner.name.span, inner.describe()));
        }
        Some((Expr::named(name), operand))
    }

    /// The tree of a chain, and the operator at its root.
    fn chain(&mut self, span: Span, chain: Chain<Expr>) -> Option<(Expr, Option<Operator>)> {
        let mut stack: Vec<(Expr, usize)> = Vec::new();
        let (mut links, mut root) = (Vec::new(), None);
        for step in self.postfix(chain, Self::value) {
            let (mut expr, mut depth) = match step {
                Step::Push(operand) => (operand, 0),
                Step::Apply(operator) => {
                    root = Some(operator);
                    let (right, depth) = stack.pop()?;
                    if operator.negation {
                        (
                            Expr::new(operator.name.span.to(right.span), ExprKind::Negate(Box::new(right))),
                            depth + 1,
                        )
                    } else {
                        let (left, other) = stack.pop()?;
                        (Expr::named(operator.name).apply([left, right]), depth.max(other) + 1)
                    }
                }
            };
            if depth == OPERATOR_DEPTH {
                self.nested(span, |resolver| resolver.expr(&mut expr));
                let name = Ident::local(expr.span, self.scope.fresh(expr.span, "operand"));
                links.push(Binding::Function(Function::new(name, vec![Clause::plain(Vec::new(), expr)])));
                (expr, depth) = (Expr::new(name.span, ExprKind::Variable(name)), 0);
            }
            stack.push((expr, depth));
        }
        let (mut expr, _) = stack.pop()?;
        if !links.is_empty() {
            expr = Expr::new(span, ExprKind::Let(Box::new(Bindings::sequence(links)), Box::new(expr)));
        }
        Some((expr, root))
    }
}

/// In an expression, `(!i)` can only be a section, as it was before bang patterns.
fn without_parentheses(span: Span, inner: Expr) -> Expr {
    let ExprKind::Unresolved(form) = inner.kind else { return inner };
    let (span, form) = match *form {
        UnresolvedExpr::Bang(operand) => {
            let bang = Ident::written(Span { end: operand.span.start, ..inner.span }, "!");
            (span, UnresolvedExpr::RightSection(bang, operand))
        }
        other => (inner.span, other),
    };
    Expr::new(span, ExprKind::Unresolved(Box::new(form)))
}
