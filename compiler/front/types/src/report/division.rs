//! Advice for `/` on whole numbers, as in `sum xs / length xs`.
//!
//! The error may show at an operand, at the operator or at the result, and a conversion there alone only
//! moves it. So the hint spells out the whole division, with each operand converted as its own type needs.

use crate::checker::Checker;
use crate::infer::Operand;
use crate::solve::{Apartness, Origin, Reason};
use crate::types::Type;
use gic_base::{Name, Span, known};
use gic_syntax::ast::{self, ExprKind};

pub struct Division {
    span: Span,
    operands: [Written; 2],
    /// For each operand that has been checked, its type if that was known by then. A divisor that did not
    /// fit has its own type first, and then the one that was expected.
    types: Vec<Option<Type>>,
    /// The type that was expected, if that was known.
    result: Option<Type>,
}

struct Written {
    span: Span,
    /// Whether it needs no parentheses as an argument.
    atomic: bool,
    /// Whether it is an application that starts with its function.
    prefix: bool,
    /// Whether it can have any fractional type as it stands.
    flexible: bool,
}

impl Written {
    fn new(expr: &ast::Expr) -> Written {
        let flexible = match &expr.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Apply(head, _) => {
                matches!(head.kind, ExprKind::Variable(name) if matches!(name.text().as_str(), "fromIntegral" | "realToFrac"))
            }
            _ => false,
        };
        let prefix = matches!(&expr.kind, ExprKind::Apply(head, _) if head.span.start == expr.span.start);
        Written {
            span: expr.span,
            prefix,
            atomic: matches!(expr.kind, ExprKind::Variable(_) | ExprKind::Literal(_)),
            flexible,
        }
    }
}

impl Checker<'_> {
    /// If this call is a division, remembers it and gives its position.
    pub fn note_division(
        &mut self,
        span: Span,
        origin: Origin,
        function: &Type,
        operands: &[Operand],
        expected: &Type,
    ) -> Option<usize> {
        let (Reason::Use(text), &[Operand::Value(left), Operand::Value(right)]) = (origin.reason, operands)
        else {
            return None;
        };
        if text != "/" || self.environment.value(Name { text, ..known::fractional_class() }) != Some(function)
        {
            return None;
        }
        let (operands, result) = ([left, right].map(Written::new), self.if_known(expected));
        self.report.divisions.push(Division { span, operands, types: Vec::new(), result });
        Some(self.report.divisions.len() - 1)
    }

    pub fn note_operand(&mut self, division: usize, ty: &Type) {
        let ty = self.if_known(ty);
        self.report.divisions[division].types.push(ty);
    }

    fn if_known(&self, ty: &Type) -> Option<Type> {
        Some(self.expose(ty)).filter(|ty| !matches!(ty, Type::Meta(_)))
    }

    fn is_instance(&self, class: Name, ty: &Type) -> bool {
        let predicate = Type::named(class, [ty.clone()]);
        self.is_given(&predicate) || self.holds(&predicate)
    }

    /// For an expression whose type `found` is not the expected one: a divisor, or what holds a division.
    pub(super) fn division_mismatch_hint(&mut self, span: Span, found: &Type) -> Option<String> {
        let is_divisor = |division: &Division| division.types.len() == 1 && division.operands[1].span == span;
        if let Some(division) = self.report.divisions.iter_mut().rfind(|division| is_divisor(division)) {
            division.types.push(Some(found.clone()));
        }
        self.report.divisions.iter().rev().find_map(|division| {
            let [left, right, ..] = &division.types[..] else { return None };
            let types = [left.as_ref(), right.as_ref()];
            let concerned = division.operands[1].span == span || span.to(division.span) == span;
            let is_found = |ty: &Type| self.compare(ty, found) == Apartness::Equal;
            (concerned && types.into_iter().flatten().any(is_found))
                .then(|| self.rewritten(division, types))?
        })
    }

    /// For a `/` at this place whose type is not `Fractional`.
    pub(super) fn division_instance_hint(&self, operator: Span) -> Option<String> {
        let division = self.report.divisions.iter().rev().find(|it| it.span.to(operator) == it.span)?;
        let [left, right, ..] = &division.types[..] else { return None };
        self.rewritten(division, [left.as_ref(), right.as_ref()])
    }

    /// Nothing unless an operand is a whole number, and the others are numbers.
    fn rewritten(&self, division: &Division, types: [Option<&Type>; 2]) -> Option<String> {
        let is_whole = |ty: Option<&Type>| ty.is_some_and(|ty| self.is_instance(known::integral_class(), ty));
        let result = division.result.as_ref();
        let mut known = types.into_iter().chain([result]).flatten();
        if !types.into_iter().any(is_whole) || !known.all(|ty| self.is_instance(known::num_class(), ty)) {
            return None;
        }
        let stays = |ty: &Type| {
            self.is_instance(known::fractional_class(), ty)
                && (is_whole(result)
                    || result.is_none_or(|result| self.compare(result, ty) == Apartness::Equal))
        };
        let argument = |operand: &Written| {
            let text = self.source_text(operand.span);
            if operand.atomic { text } else { format!("({text})") }
        };
        let [left, right] = [0, 1].map(|side| match (&division.operands[side], types[side]) {
            (operand, ty) if operand.flexible || ty.is_some_and(stays) => self.as_operand(operand),
            (operand, ty) if is_whole(ty) => format!("fromIntegral {}", argument(operand)),
            (operand, _) => format!("realToFrac {}", argument(operand)),
        });
        let advice = "`/` does not divide whole numbers";
        if !is_whole(result) {
            return Some(format!("{advice}: write `{left} / {right}`"));
        }
        let is_result = |ty: Option<&Type>| {
            ty.zip(result).is_none_or(|(ty, result)| self.compare(ty, result) == Apartness::Equal)
        };
        Some(if types.into_iter().all(is_result) {
            let [left, right] = division.operands.each_ref().map(argument);
            format!("{advice}: write `div {left} {right}`")
        } else {
            format!("{advice}: write `round ({left} / {right})`")
        })
    }

    /// Its text, as an operand of `/`.
    fn as_operand(&self, operand: &Written) -> String {
        let text = self.source_text(operand.span);
        if operand.atomic || operand.prefix { text } else { format!("({text})") }
    }
}
