//! Actions for value declarations.

use super::{Builder, error};
use crate::ast::*;
use crate::pragma;
use crate::token::Token;
use crate::unexpected::{UNICODE_HINT, UNICODE_SYNTAX};
use gic_base::{Diagnostic, Span, Symbol};

fn first_operator(expr: &Expr) -> Option<Symbol> {
    let ExprKind::Unresolved(form) = &expr.kind else { return None };
    let UnresolvedExpr::Chain(chain) = &**form else { return None };
    chain.operators.first().map(|operator| operator.text())
}

fn is_variable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Unresolved(form) => {
            matches!(&**form, UnresolvedExpr::Parenthesized(inner) if is_variable(inner))
        }
        kind => matches!(kind, ExprKind::Variable(_)),
    }
}

/// Whether the left side of an `=` defines a function: `f x`, `x + y` or `(f . g) x`.
fn is_function(left: &Expr) -> bool {
    match &left.kind {
        ExprKind::Apply(head, _) => is_variable(head) || is_function(head),
        ExprKind::Unresolved(form) => match &**form {
            UnresolvedExpr::Parenthesized(inner) => is_function(inner),
            UnresolvedExpr::Chain(chain) => chain.operators.iter().any(|operator| !operator.is_constructor()),
            _ => false,
        },
        _ => false,
    }
}

impl Builder<'_> {
    pub fn bindings(&self, declarations: Vec<Option<Box<Declaration>>>) -> Bindings {
        let unresolved = declarations.into_iter().flatten().map(|declaration| *declaration).collect();
        Bindings { unresolved, groups: Vec::new() }
    }

    pub fn rhs(&self, alternatives: Vec<Guarded>, locals: Vec<Option<Box<Declaration>>>) -> Rhs {
        Rhs { alternatives, bindings: self.bindings(locals) }
    }

    pub fn clause(&self, start: Span, patterns: Vec<Expr>, rhs: Rhs) -> Clause {
        let span = rhs.alternatives.iter().fold(start, |span, guarded| span.to(guarded.body.span));
        Clause { span, patterns: self.patterns(patterns), rhs }
    }

    pub fn definition(&self, mut left: Expr, rhs: Rhs) -> Declaration {
        let start = left.span;
        if matches!(left.kind, ExprKind::Variable(_)) || is_function(&left) {
            if matches!(&left.kind, ExprKind::Unresolved(form) if matches!(**form, UnresolvedExpr::Parenthesized(_)))
            {
                let warning =
                    Diagnostic::ghc_refuses(start, "parentheses around the whole left side of a function");
                self.warn(
                    warning.label("they are allowed only where more parameters follow").hint("remove them"),
                );
            }
            let (name, patterns) = self.function_head(left);
            return Declaration::Clause(
                self.binder(name),
                Clause { patterns, ..self.clause(start, Vec::new(), rhs) },
            );
        }
        if let Some(error) = self.missing_parentheses(&left) {
            self.report(error);
            left = self.unresolved(start, UnresolvedExpr::Wildcard);
        }
        let Clause { span, mut patterns, rhs } = self.clause(start, vec![left], rhs);
        Declaration::Pattern(PatternBinding { span, pattern: patterns.remove(0), rhs, variables: Vec::new() })
    }

    fn function_head(&self, left: Expr) -> (Ident, Vec<Pattern>) {
        let form = match left.kind {
            ExprKind::Variable(name) => return (name, Vec::new()),
            ExprKind::Apply(head, arguments) => {
                let (name, mut patterns) = self.function_head(*head);
                patterns.extend(self.values(arguments).map(|argument| self.pattern(argument)));
                return (name, patterns);
            }
            ExprKind::Unresolved(form) => *form,
            _ => unreachable!("`is_function` allows no other form"),
        };
        match form {
            UnresolvedExpr::Parenthesized(inner) => self.function_head(inner),
            UnresolvedExpr::Chain(mut left) => {
                let split =
                    left.operators.iter().take_while(|operator| operator.is_constructor()).count() + 1;
                let right = Chain {
                    operands: left.operands.split_off(split),
                    operators: left.operators.split_off(split),
                };
                let name = left.operators.remove(split - 1);
                let sides = [(Associativity::Left, left), (Associativity::Right, right)];
                (name, sides.map(|(side, chain)| self.operand_pattern(name, side, chain)).into())
            }
            _ => unreachable!("`is_function` allows no other form"),
        }
    }

    /// A declaration without an `=` must be `name :: type`.
    pub fn signature(&self, expr: Expr) -> Option<Declaration> {
        let ExprKind::Annotated(name, ty) = expr.kind else {
            let error = error(expr.span, "expected a declaration, but found an expression");
            return self.refuse(error.hint(match first_operator(&expr).as_deref() {
                Some(":") => "a type signature is written with `::`",
                Some(symbol) if UNICODE_SYNTAX.contains(&symbol) => UNICODE_HINT,
                _ => {
                    "a definition needs an `=`; a line that continues the one before must be indented further"
                }
            }));
        };
        self.shared_signature(*name, (Vec::new(), *ty))
    }

    pub fn shared_signature(&self, first: Expr, (others, ty): (Vec<Ident>, Type)) -> Option<Declaration> {
        let (ExprKind::Variable(name) | ExprKind::Constructor(name)) = first.kind else {
            let error = error(first.span, "only names may come before the `::` of a type signature");
            return self
                .refuse(error.hint("a signature has the form `f :: Int -> Int`, without the arguments"));
        };
        let names = [name].into_iter().chain(others).map(|name| self.variable_binder(name)).collect();
        Some(Declaration::Signature(names, ty))
    }

    pub fn fixity(&self, keyword: Token, level: Option<Token>, operators: Vec<Ident>) -> Declaration {
        let associativity = match keyword.text(self.text) {
            "infixl" => Associativity::Left,
            "infixr" => Associativity::Right,
            _ => Associativity::None,
        };
        let precedence = level.and_then(|level| match level.text(self.text).parse() {
            Ok(precedence @ 0..=9) => Some(precedence),
            _ => self.refuse(error(level.span, "a precedence is a whole number from 0 to 9")),
        });
        let operators = operators.into_iter().map(|operator| self.binder(operator)).collect();
        Declaration::Fixity(Fixity { associativity, precedence: precedence.unwrap_or(9) }, operators)
    }

    /// `{-# INLINE [1] f #-}`, `{-# NOINLINE (+++) #-}` or `{-# FUSE f g #-}`.
    pub fn binding_pragma(&self, token: Token) -> Option<Declaration> {
        let (pragma, inside) = pragma::split(token.text(self.text))?;
        let after_phase = inside.split_once(']').map_or(inside, |(_, rest)| rest);
        let words = after_phase.split(|next: char| next.is_whitespace() || matches!(next, '(' | ')' | ','));
        let names = words.filter(|word| !word.is_empty() && !word.eq_ignore_ascii_case("CONLIKE"));
        let names: Vec<_> =
            names.map(|name| Ident::written(pragma::span_within(self.text, name), name)).collect();
        match (pragma.as_str(), &names[..]) {
            ("FUSE", &[plain, fused]) => Some(Declaration::Fuse(plain, fused)),
            ("FUSE", _) => self.refuse(error(token.span, "a `FUSE` pragma names two functions")),
            (_, []) => {
                self.refuse(error(token.span, format!("this `{pragma}` pragma should name a function")))
            }
            ("INLINE", _) => Some(Declaration::Inline(Inline::Always, names)),
            _ => Some(Declaration::Inline(Inline::Never, names)),
        }
    }
}
