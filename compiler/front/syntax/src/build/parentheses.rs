//! The error for a definition whose parameters lack their parentheses: `zip x:xs y:ys = …` reads as
//! `(zip x) : (xs y) : ys`, and was meant as `zip (x:xs) (y:ys)`.

use super::{Builder, error};
use crate::ast::*;
use crate::{NEGATIVE_PATTERN_HINT, PARENTHESES_HINT};
use gic_base::{Diagnostic, Span, known};

/// The places of the head and of the last argument of an application that cannot be a pattern.
fn application_ends(expr: &Expr) -> Option<(Span, Span)> {
    let ExprKind::Apply(head, arguments) = &expr.kind else { return None };
    let Argument::Value(last) = arguments.last()? else { return None };
    let takes_fields =
        matches!(head.kind, ExprKind::Constructor(name) if name.target != Target::Global(known::list()));
    (!takes_fields).then_some((head.span, last.span))
}

/// The error for `f x -1 = …` or `f n+1 = …`, which read as definitions of `-` and `+`.
pub(super) fn applied_operand(
    defined: Ident,
    side: Associativity,
    chain: &Chain<Expr>,
) -> Option<Diagnostic> {
    let first = &chain.operands.first().filter(|_| side == Associativity::Left)?.value;
    application_ends(first)?;
    let error = error(first.span, "this expression is not a pattern")
        .also(defined.span, format!("this defines `{defined}`"));
    Some(error.hint(if defined.text() == "-" { NEGATIVE_PATTERN_HINT } else { PARENTHESES_HINT }))
}

impl Builder<'_> {
    /// `left` is the left side of an `=`, and defines no function as it stands.
    pub(super) fn missing_parentheses(&self, left: &Expr) -> Option<Diagnostic> {
        let ExprKind::Unresolved(form) = &left.kind else { return None };
        let UnresolvedExpr::Chain(Chain { operands, operators }) = &**form else { return None };
        let (last, earlier) = operands.split_last()?;
        let (_, first_argument) = application_ends(&earlier.first()?.value)?;
        let mut insertions = vec![(first_argument.start, '(')];
        for (head, argument) in earlier[1..].iter().filter_map(|operand| application_ends(&operand.value)) {
            insertions.extend([(head.end, ')'), (argument.start, '(')]);
        }
        insertions.push((application_ends(&last.value).map_or(left.span.end, |(head, _)| head.end), ')'));

        let (mut mended, mut copied) = (String::new(), left.span.start as usize);
        for (offset, parenthesis) in insertions {
            mended.push_str(&self.text[copied..offset as usize]);
            mended.push(parenthesis);
            copied = offset as usize;
        }
        mended.push_str(&self.text[copied..left.span.end as usize]);
        let mended = mended.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(
            error(left.span, format!("a parameter with `{}` in it needs parentheses", operators[0]))
                .note("an application binds more tightly than any operator")
                .hint(format!("write `{mended}`")),
        )
    }
}
