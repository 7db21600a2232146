//! Resolves patterns, and binds their variables.

use crate::types::Wildcards;
use crate::{Namespace, Resolver, duplicate};
use gic_base::{Span, known};
use gic_syntax::Extension;
use gic_syntax::ast::*;

/// What becomes of a pattern's variables.
#[derive(Clone, Copy)]
pub enum Binders {
    /// Each is a new local. Those from this number on are bound by the same patterns, and must differ.
    Fresh(u32),
    /// They are in scope already, as the variables of a local binding.
    Declared,
    TopLevel,
}

/// What `Strict` does to a pattern: `~p` becomes `p`, and any other `p` becomes `!p`.
pub fn make_strict(pattern: &mut Pattern) {
    pattern.kind = match std::mem::replace(&mut pattern.kind, PatternKind::Wildcard) {
        PatternKind::Lazy(inner) => inner.kind,
        kind @ PatternKind::Bang(_) => kind,
        kind => PatternKind::Bang(Box::new(Pattern::new(pattern.span, kind))),
    };
}

impl Resolver<'_> {
    /// Resolves patterns that are matched together, and leaves their variables in scope.
    pub(crate) fn parameters(&mut self, patterns: &mut [Pattern]) {
        let binders = Binders::Fresh(self.scope.locals.next);
        for pattern in patterns {
            self.pattern(pattern, binders);
            if self.has(Extension::Strict) {
                make_strict(pattern);
            }
        }
    }

    pub(crate) fn pattern(&mut self, pattern: &mut Pattern, binders: Binders) {
        while let PatternKind::Unresolved(_) = pattern.kind {
            let PatternKind::Unresolved(form) = std::mem::replace(&mut pattern.kind, PatternKind::Wildcard)
            else {
                break;
            };
            pattern.kind = self.rewrite_pattern(pattern.span, *form);
        }
        self.nested(pattern.span, |resolver| resolver.pattern_parts(&mut pattern.kind, binders));
        self.expand_pattern(pattern.span, &mut pattern.kind);
    }

    fn pattern_parts(&mut self, kind: &mut PatternKind, binders: Binders) {
        match kind {
            PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::Unresolved(_) => {}
            PatternKind::Variable(name) => self.bind(name, binders),
            PatternKind::Constructor(name, arguments) => {
                self.value(name);
                arguments.iter_mut().for_each(|argument| self.pattern(argument, binders));
            }
            PatternKind::Record(_, fields) => {
                fields.iter_mut().for_each(|field| self.pattern(&mut field.value, binders))
            }
            PatternKind::Tuple(parts) | PatternKind::List(parts) => {
                parts.iter_mut().for_each(|part| self.pattern(part, binders))
            }
            PatternKind::As(name, inner) => {
                self.bind(name, binders);
                self.pattern(inner, binders);
            }
            PatternKind::Lazy(inner) | PatternKind::Bang(inner) => self.pattern(inner, binders),
            PatternKind::View(function, inner) => {
                self.expr(function);
                self.pattern(inner, binders);
            }
            PatternKind::Annotated { pattern, ty, binds } => {
                if let Binders::Fresh(_) = binders {
                    *binds = self.bind_free([&**ty]).iter().map(|binder| binder.name.as_local()).collect();
                }
                self.ty(ty, Wildcards::Allowed);
                self.pattern(pattern, binders);
            }
        }
    }

    fn bind(&mut self, name: &mut Ident, binders: Binders) {
        let Target::Written { text, .. } = name.target else { return };
        match (binders, self.scope.find(Namespace::Value, text)) {
            (Binders::Fresh(first), _) => {
                if let Some(earlier) = self.scope.bound_since(first, Namespace::Value, text) {
                    let error = duplicate(
                        format!("`{name}` is bound more than once in these patterns"),
                        earlier,
                        name.span,
                    );
                    self.report(
                        error.hint("to compare two values, give them different names and use a guard"),
                    );
                }
                self.scope.bind(Namespace::Value, name);
            }
            (Binders::Declared, Some(local)) => name.target = Target::Local(local),
            _ => name.target = Target::Global(self.globals.name(text)),
        }
    }

    #[inline(never)]
    fn rewrite_pattern(&mut self, span: Span, form: UnresolvedPattern) -> PatternKind {
        match form {
            UnresolvedPattern::Chain(chain) => {
                let combine = |left: Pattern, name, right: Pattern| {
                    Pattern::new(left.span.to(right.span), PatternKind::Constructor(name, vec![left, right]))
                };
                self.tree(chain, Self::value, combine).map_or(PatternKind::Wildcard, |pattern| pattern.kind)
            }
            UnresolvedPattern::Operand { defined, side, chain } => {
                self.check_infix_definition(defined, side, &chain.operators);
                self.rewrite_pattern(span, UnresolvedPattern::Chain(chain))
            }
            UnresolvedPattern::Record(constructor, record) => self.record_pattern(constructor, record),
            UnresolvedPattern::Successor(name, step) => self.successor(span, name, step),
        }
    }

    /// `n + k` is `((\x -> [x - k | x >= k]) -> [n])`.
    fn successor(&mut self, span: Span, name: Ident, step: Literal) -> PatternKind {
        let whole = self.scope.fresh(span, name.text());
        let with_step = |operator| {
            Expr::global(span, operator)
                .apply([Expr::local(span, whole), Expr::new(span, ExprKind::Literal(step.clone()))])
        };
        let test = Statement::Expr(with_step(known::greater_equal()));
        let body = Expr::new(span, ExprKind::Comprehension(Box::new(with_step(known::minus())), vec![test]));
        let view = Expr::new(span, ExprKind::Lambda(vec![Pattern::local(span, whole)], Box::new(body)));
        let result = PatternKind::List(vec![Pattern::new(name.span, PatternKind::Variable(name))]);
        PatternKind::View(Box::new(view), Box::new(Pattern::new(span, result)))
    }

    /// What an unresolved pattern binds, from left to right.
    pub(crate) fn pattern_variables(&self, pattern: &Pattern) -> Vec<Ident> {
        let mut names = Vec::new();
        self.collect_variables(pattern, &mut names);
        names
    }

    fn collect_variables(&self, pattern: &Pattern, names: &mut Vec<Ident>) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::Record(..) => {}
            PatternKind::Variable(name) => names.push(*name),
            PatternKind::Constructor(_, parts) | PatternKind::Tuple(parts) | PatternKind::List(parts) => {
                parts.iter().for_each(|part| self.collect_variables(part, names));
            }
            PatternKind::As(name, inner) => {
                names.push(*name);
                self.collect_variables(inner, names);
            }
            PatternKind::Lazy(inner)
            | PatternKind::Bang(inner)
            | PatternKind::View(_, inner)
            | PatternKind::Annotated { pattern: inner, .. } => {
                self.collect_variables(inner, names);
            }
            PatternKind::Unresolved(form) => match &**form {
                UnresolvedPattern::Chain(chain) | UnresolvedPattern::Operand { chain, .. } => {
                    chain.operands.iter().for_each(|operand| self.collect_variables(&operand.value, names))
                }
                UnresolvedPattern::Successor(name, _) => names.push(*name),
                UnresolvedPattern::Record(constructor, record) => {
                    for FieldValue { field, value } in &record.fields {
                        match value {
                            Some(value) => self.collect_variables(value, names),
                            None => names.push(Ident::written(field.span, field.text())),
                        }
                    }
                    names.extend(
                        self.wildcard_fields(*constructor, record)
                            .iter()
                            .map(|field| Ident::written(field.span, field.text())),
                    );
                }
            },
        }
    }
}
