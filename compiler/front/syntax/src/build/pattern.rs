//! Turns an expression into the pattern that it spells.

use super::parentheses::applied_operand;
use super::{Builder, error};
use crate::Extension;
use crate::ast::*;
use gic_base::{Diagnostic, Span};

fn unresolved(form: UnresolvedPattern) -> PatternKind {
    PatternKind::Unresolved(Box::new(form))
}

fn not_a_pattern(span: Span) -> Diagnostic {
    error(span, "this expression is not a pattern")
}

impl Builder<'_> {
    pub fn pattern(&self, expr: Expr) -> Pattern {
        let span = expr.span;
        Pattern::new(span, self.pattern_kind(expr).unwrap_or(PatternKind::Wildcard))
    }

    pub fn patterns(&self, exprs: Vec<Expr>) -> Vec<Pattern> {
        exprs.into_iter().map(|expr| self.pattern(expr)).collect()
    }

    /// One side of the operator that an infix definition defines.
    pub(super) fn operand_pattern(&self, defined: Ident, side: Associativity, chain: Chain<Expr>) -> Pattern {
        let span = chain.span(|operand| operand.span);
        if let Some(error) = applied_operand(defined, side, &chain) {
            self.report(error);
            return Pattern::new(span, PatternKind::Wildcard);
        }
        let kind = match self.chain_pattern(chain) {
            Some(PatternKind::Unresolved(form)) => unresolved(match *form {
                UnresolvedPattern::Chain(chain) => UnresolvedPattern::Operand { defined, side, chain },
                other => other,
            }),
            kind => kind.unwrap_or(PatternKind::Wildcard),
        };
        Pattern::new(span, kind)
    }

    fn boxed_pattern(&self, expr: Expr) -> Box<Pattern> {
        Box::new(self.pattern(expr))
    }

    /// The arguments of a constructor or of a function's clause.
    pub(super) fn values(&self, arguments: Vec<Argument>) -> impl Iterator<Item = Expr> {
        arguments.into_iter().filter_map(|argument| match argument {
            Argument::Value(value) => Some(value),
            Argument::Type(ty) => self.refuse(
                error(ty.span, "gic does not support type arguments in patterns")
                    .hint("for an as-pattern, write no space before the `@`"),
            ),
        })
    }

    fn pattern_kind(&self, Expr { span, kind }: Expr) -> Option<PatternKind> {
        Some(match kind {
            ExprKind::Variable(name) => PatternKind::Variable(self.binder(name)),
            ExprKind::Constructor(name) => PatternKind::Constructor(name, Vec::new()),
            ExprKind::Literal(literal) => PatternKind::Literal(literal),
            ExprKind::Negate(number) => self.negative(span, *number)?,
            ExprKind::Tuple(components) => PatternKind::Tuple(self.patterns(components)),
            ExprKind::List(elements) => PatternKind::List(self.patterns(elements)),
            ExprKind::Annotated(inner, ty) => {
                self.needs(Extension::ScopedTypeVariables, ty.span, "a signature in a pattern");
                PatternKind::Annotated { pattern: self.boxed_pattern(*inner), ty, binds: Vec::new() }
            }
            ExprKind::Apply(head, arguments) => match self.pattern_kind(*head)? {
                PatternKind::Constructor(name, mut fields) => {
                    fields.extend(self.values(arguments).map(|argument| self.pattern(argument)));
                    PatternKind::Constructor(name, fields)
                }
                _ => {
                    self.refuse(not_a_pattern(span).note("only a constructor takes arguments in a pattern"))?
                }
            },
            ExprKind::Unresolved(form) => self.unresolved_pattern(span, *form)?,
            _ => self.refuse(not_a_pattern(span))?,
        })
    }

    fn unresolved_pattern(&self, span: Span, form: UnresolvedExpr) -> Option<PatternKind> {
        Some(match form {
            UnresolvedExpr::Wildcard => PatternKind::Wildcard,
            UnresolvedExpr::Parenthesized(inner) => self.pattern_kind(inner)?,
            UnresolvedExpr::As(name, inner) => PatternKind::As(self.binder(name), self.boxed_pattern(inner)),
            UnresolvedExpr::Lazy(inner) => PatternKind::Lazy(self.boxed_pattern(inner)),
            UnresolvedExpr::Bang(inner) => {
                self.needs(Extension::BangPatterns, span, "a bang pattern");
                PatternKind::Bang(self.boxed_pattern(inner))
            }
            UnresolvedExpr::View(function, inner) => {
                self.needs(Extension::ViewPatterns, span, "a view pattern");
                PatternKind::View(Box::new(function), self.boxed_pattern(inner))
            }
            UnresolvedExpr::Chain(chain) => self.chain_pattern(chain)?,
            UnresolvedExpr::Record(Expr { kind: ExprKind::Constructor(name), .. }, record) => {
                let field = |entry: FieldValue<Option<Expr>>| FieldValue {
                    field: entry.field,
                    value: entry.value.map(|value| self.pattern(value)),
                };
                let fields = record.fields.into_iter().map(field).collect();
                unresolved(UnresolvedPattern::Record(name, Record { fields, wildcard: record.wildcard }))
            }
            _ => self.refuse(not_a_pattern(span))?,
        })
    }

    fn negative(&self, span: Span, number: Expr) -> Option<PatternKind> {
        Some(PatternKind::Literal(match number.kind {
            ExprKind::Literal(Literal::Integer(value)) => Literal::Integer(-value),
            ExprKind::Literal(Literal::Fraction(value)) => {
                Literal::Fraction(Fraction { mantissa: -value.mantissa, ..value })
            }
            _ => {
                self.refuse(not_a_pattern(span).note("only a literal number may be negated in a pattern"))?
            }
        }))
    }

    fn chain_pattern(&self, Chain { operands, operators }: Chain<Expr>) -> Option<PatternKind> {
        if let Some(operator) = operators.iter().find(|operator| !operator.is_constructor()) {
            let mut error = error(
                operator.span,
                format!("`{operator}` is not a constructor, so it cannot be in a pattern"),
            );
            if let [Operand { minus: None, value: left }, Operand { minus: None, value: right }] =
                &operands[..]
                && let (ExprKind::Variable(name), ExprKind::Literal(step @ Literal::Integer(_))) =
                    (&left.kind, &right.kind)
                && operator.text() == "+"
            {
                if self.has(Extension::NPlusKPatterns) {
                    return Some(unresolved(UnresolvedPattern::Successor(self.binder(*name), step.clone())));
                }
                error = error.hint("an `n+k` pattern needs `{-# LANGUAGE NPlusKPatterns #-}`");
            }
            return self.refuse(error);
        }
        let operand = |Operand { minus, value }: Operand<Expr>| {
            let value = match minus.map(|minus| minus.to(value.span)) {
                Some(span) => Pattern::new(span, self.negative(span, value).unwrap_or(PatternKind::Wildcard)),
                None => self.pattern(value),
            };
            Operand { minus: None, value }
        };
        let operands = operands.into_iter().map(operand).collect();
        Some(unresolved(UnresolvedPattern::Chain(Chain { operands, operators })))
    }
}
