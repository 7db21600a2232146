//! The errors for types that do not match.

use super::{Callee, count, needed_by};
use crate::checker::Checker;
use crate::print::{Printer, prefix};
use crate::scope::{ScopeId, ScopeKind};
use crate::solve::{Equation, Reason};
use crate::types::Type;
use crate::unify::Mismatch;
use gic_base::{Diagnostic, Name, Set, Span, Symbol, known};
use gic_core::TypeVar;

impl Checker<'_> {
    pub fn report_mismatch(&mut self, equation: &Equation, mismatch: Mismatch) {
        let Equation { expected, found, origin, .. } = equation;
        if let Some(guess) =
            self.report.guesses.get(&origin.owner).filter(|guess| guess.origin.span < origin.span)
        {
            let [first, second] = [&guess.found, found].map(|ty| self.zonk(ty));
            let printer = Printer::new([&first, &second]);
            let error = Diagnostic::error(
                "type-mismatch",
                guess.origin.span,
                "cannot infer the type of this match on a GADT",
            )
            .label(format!("this has type {}", printer.quoted(&first)))
            .also(origin.span, format!("and this has type {}", printer.quoted(&second)))
            .hint("give the function a signature");
            let same_place = guess.expected == *expected;
            self.error_in(origin.owner, error);
            if same_place {
                return;
            }
        }
        let (expected, found) = (self.zonk(expected), self.zonk(found));
        let parts: Vec<Type> = match &mismatch {
            Mismatch::Different(left, right) | Mismatch::Infinite(left, right) => {
                vec![self.zonk(left), self.zonk(right)]
            }
            Mismatch::Escape(variable) => vec![Type::Var(*variable)],
            Mismatch::Polymorphic(ty) => vec![self.zonk(ty)],
            Mismatch::Untouchable => Vec::new(),
        };
        let printer = Printer::new([&expected, &found].into_iter().chain(&parts));
        let (wanted, got) = (printer.quoted(&expected), printer.quoted(&found));
        let label = match origin.reason {
            Reason::Expression => format!("this has type {got}"),
            Reason::Pattern => format!("this pattern is for {got}"),
            _ => needed_by(*origin),
        };
        let mut error =
            Diagnostic::error("type-mismatch", origin.span, format!("expected {wanted}, but found {got}"))
                .label(label);
        match mismatch {
            Mismatch::Different(..) if origin.reason == Reason::Statement => {
                error.title = format!("expected {wanted}, but found a `do` block");
                error = error
                    .label("this is an action in a monad")
                    .hint("a function that performs actions has a result such as `IO a`");
            }
            Mismatch::Different(..) => {
                if self.normalize(&parts[0]) != self.normalize(&expected)
                    && parts.iter().all(|part| is_whole(part, &expected, &found))
                {
                    error = error.note(format!(
                        "{} does not match {}",
                        printer.quoted(&parts[0]),
                        printer.quoted(&parts[1])
                    ));
                }
                for part in &parts {
                    if let Type::Var(variable) = part {
                        error = self.explain_skolem(error, *variable, &printer);
                    }
                }
                error.notes.extend(self.refinement_notes([&expected, &found], &printer));
                if origin.reason == Reason::Expression {
                    let hint = self.division_mismatch_hint(origin.span, &found);
                    error.hints.extend(hint.or_else(|| self.mismatch_hint(&expected, &found)));
                }
            }
            Mismatch::Infinite(..) => {
                error.code = "infinite-type".to_owned();
                error = error.note(format!(
                    "{} would have to be {}, which contains it",
                    printer.quoted(&parts[0]),
                    printer.quoted(&parts[1])
                ));
            }
            Mismatch::Escape(variable) => {
                error.code = "escaping-type".to_owned();
                error.title = format!("the type {} would escape its scope", printer.quoted(&parts[0]));
                error = self.explain_skolem(error, variable, &printer).note(format!(
                    "{wanted} and {got} must be the same, and one is decided outside that scope"
                ));
            }
            Mismatch::Polymorphic(_) => {
                error.code = "impredicative-type".to_owned();
                error = error
                    .note(format!(
                        "a type variable cannot stand for the polymorphic type {}",
                        printer.quoted(&parts[0])
                    ))
                    .hint("apply the function to its polymorphic argument directly, or add a signature");
            }
            Mismatch::Untouchable => {
                error = error.hint("a function that matches on a GADT needs a signature")
            }
        }
        let callee = self.report.callee.as_ref().filter(|callee| callee.argument == origin.span);
        if let Some(Callee { name, ty, position, .. }) = callee {
            let ty = self.zonk(ty);
            error = error.note(format!(
                "it is argument {} of `{} :: {}`",
                position + 1,
                prefix(*name),
                Printer::new([&ty]).signature(&ty)
            ));
        }
        self.error_in(origin.owner, error);
    }

    /// What the local equalities say of the skolems in some types.
    fn refinement_notes(&self, types: [&Type; 2], printer: &Printer) -> Vec<String> {
        let mut refined = Set::default();
        for ty in types {
            self.each_variable(ty, &mut |variable| {
                refined.extend(self.scopes.refinement(variable).map(|_| variable.clone()))
            });
        }
        let note = |variable: &Type| {
            format!(
                "here {} is known to be {}",
                printer.quoted(variable),
                printer.quoted(&self.normalize(variable))
            )
        };
        refined.iter().map(note).collect()
    }

    pub(super) fn explain_skolem(
        &self,
        error: Diagnostic,
        variable: TypeVar,
        printer: &Printer,
    ) -> Diagnostic {
        let Some(scope) = self.scopes.skolem_scope(variable).filter(|&scope| scope != ScopeId::ROOT) else {
            return error;
        };
        let (scope, name) = (&self.scopes[scope], printer.quoted(&Type::Var(variable)));
        let message = match scope.kind {
            ScopeKind::Signature => format!("this signature promises to work for any {name}"),
            ScopeKind::Expectation | ScopeKind::Inference => format!("this must work for any {name}"),
            ScopeKind::Pattern => format!("{name} is hidden in this constructor"),
            ScopeKind::Instance => format!("this instance is for any {name}"),
            ScopeKind::Class => format!("this class is over any {name}"),
        };
        if scope.span == error.primary.span { error.note(message) } else { error.also(scope.span, message) }
    }

    fn arity(&self, ty: &Type) -> usize {
        std::iter::successors(self.expose_function(ty), |(_, result)| self.expose_function(result)).count()
    }

    fn mismatch_hint(&self, expected: &Type, found: &Type) -> Option<String> {
        let lacking = self.arity(found).saturating_sub(self.arity(expected));
        if lacking > 0 {
            return Some(format!("it may need {}", count(lacking, "more argument")));
        }
        let (wanted, got) = (self.expose_named(expected), self.expose_named(found));
        let is = |ty: &Option<(Name, Vec<Type>)>, names: &[Name]| {
            ty.as_ref().is_some_and(|(name, _)| names.contains(name))
        };
        let wraps = |outer: &Option<(Name, Vec<Type>)>, inner: &Type| {
            outer
                .as_ref()
                .and_then(|(_, arguments)| arguments.last())
                .is_some_and(|last| self.normalize(last) == self.normalize(inner))
        };
        let (whole, fractional) =
            ([known::int(), known::integer(), known::word()], [known::double(), known::float()]);
        let hint = match () {
            _ if is(&got, &whole) && (is(&wanted, &whole) || is(&wanted, &fractional)) => {
                "convert it with `fromIntegral`"
            }
            _ if is(&got, &fractional) && is(&wanted, &fractional) => "convert it with `realToFrac`",
            _ if is(&got, &fractional) && is(&wanted, &whole) => {
                "convert it with `round`, `floor`, `ceiling` or `truncate`"
            }
            _ if is(&got, &[known::io()]) && wraps(&got, expected) => {
                "it is an action: get its result with `<-` in a `do` block"
            }
            _ if is(&wanted, &[known::io()]) && wraps(&wanted, found) => "make an action of it with `pure`",
            _ if is(&wanted, &[known::list()]) && wraps(&wanted, found) && is(&got, &[known::char()]) => {
                "a string has double quotes, and a character single ones"
            }
            _ if is(&wanted, &[known::list()]) && wraps(&wanted, found) => "make a list of it with `[…]`",
            _ => return None,
        };
        Some(hint.to_owned())
    }

    pub fn report_extra_arguments(&mut self, span: Span, head: Span, ty: &Type, takes: usize, given: usize) {
        let (text, ty) = (self.source_text(head), self.zonk(ty));
        let title = match takes {
            0 => format!("`{text}` is not a function, but is given {}", count(given, "argument")),
            _ => format!("`{text}` takes {}, but is given {given}", count(takes, "argument")),
        };
        let note = format!("its type is `{}`", Printer::new([&ty]).signature(&ty));
        self.error(Diagnostic::error("type-mismatch", span, title).note(note));
    }

    pub fn report_extra_parameters(&mut self, span: Span, name: Symbol, ty: &Type, takes: usize, has: usize) {
        let ty = self.zonk(ty);
        let title =
            format!("the equations of `{name}` have {}, but its type has {takes}", count(has, "parameter"));
        self.error(
            Diagnostic::error("type-mismatch", span, title)
                .note(format!("its type is {}", Printer::new([&ty]).quoted(&ty))),
        );
    }
}

/// Whether a part that differs reads as a type by itself, unlike the `(->) a` of `a -> b`.
fn is_whole(part: &Type, expected: &Type, found: &Type) -> bool {
    let is_function_of = |ty: &Type| matches!(ty, Type::App(pair) if pair.0 == *part);
    !expected.any(&mut |ty| is_function_of(ty)) && !found.any(&mut |ty| is_function_of(ty))
}
