//! Words the errors of unification and of constraint solving.

use crate::checker::Checker;
use crate::print::{Printer, prefix};
use crate::scope::{Introducer, ScopeId};
use crate::solve::{DictionaryId, Equation, INSTANCE_DEPTH_LIMIT, Origin, Reason};
use crate::types::Type;
use crate::unify::{Mismatch, TYPE_SIZE_LIMIT};
use gic_base::{Diagnostic, Name, Set, Span, Symbol, Table, known};
use gic_core::TypeVar;

#[derive(Default)]
pub struct Report {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The number of the top-level declaration that is being checked.
    pub owner: u32,
    /// The declarations with errors. Their unsolved constraints are likely to be consequences.
    failed: Set<u32>,
    /// The function whose argument was last begun.
    pub callee: Option<Callee>,
    pub instance_spans: Table<Name, Span>,
    /// The error for a type that grew too large. Nothing that follows it can be trusted.
    too_large: Option<Diagnostic>,
}

pub struct Callee {
    pub name: Symbol,
    pub ty: Type,
    pub position: usize,
    pub argument: Span,
}

/// `1 field`, `2 fields`.
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

fn needed_by(origin: Origin) -> String {
    match origin.reason {
        Reason::Use(name) => format!("needed by this use of `{name}`"),
        Reason::Literal => "needed by this literal".to_owned(),
        Reason::Syntax(what) => format!("needed by {what}"),
        Reason::Deriving => "needed by this derived instance".to_owned(),
        Reason::Expression | Reason::Pattern => "needed here".to_owned(),
    }
}

impl Checker<'_> {
    pub fn error(&mut self, error: Diagnostic) {
        self.error_in(self.report.owner, error);
    }

    fn error_in(&mut self, owner: u32, error: Diagnostic) {
        if !self.metas.overflowed() {
            self.report.failed.insert(owner);
            self.report.errors.push(error);
        }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if self.options.warnings {
            self.report.warnings.push(warning);
        }
    }

    pub fn stop_on_errors(&mut self) -> Result<(), Vec<Diagnostic>> {
        self.check_size(Span::default());
        let mut errors = std::mem::take(&mut self.report.errors);
        errors.extend(self.report.too_large.clone());
        errors.sort_by_key(|error| error.primary.span.start);
        let mut seen = Set::default();
        errors.retain(|error| seen.insert((error.primary.span, error.title.clone())));
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Blames this place if a type has just grown past the limit. Gives whether one ever has.
    pub fn check_size(&mut self, span: Span) -> bool {
        if self.metas.overflowed() && self.report.too_large.is_none() {
            let error = Diagnostic::error("limit", span, "a type here is too large");
            self.report.too_large =
                Some(error.note(format!("the limit on the size of a type is {TYPE_SIZE_LIMIT} nodes")));
        }
        self.metas.overflowed()
    }

    /// On one line, and cut short if it is long.
    pub fn source_text(&self, span: Span) -> String {
        let text = self.file.text.get(span.start as usize..span.end as usize).unwrap_or_default();
        let text = text.split_whitespace().take(40).collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(80) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    pub fn report_mismatch(&mut self, equation: &Equation, mismatch: Mismatch) {
        let Equation { expected, found, origin, .. } = equation;
        let (expected, found) = (self.zonk(expected), self.zonk(found));
        let parts: Vec<Type> = match &mismatch {
            Mismatch::Different(left, right) | Mismatch::Infinite(left, right) => {
                vec![self.zonk(left), self.zonk(right)]
            }
            Mismatch::Escape(variable) => vec![Type::Var(*variable)],
            Mismatch::Polymorphic(ty) => vec![self.zonk(ty)],
            Mismatch::Untouchable => Vec::new(),
        };
        let callee = self.report.callee.as_ref().filter(|callee| callee.argument == origin.span);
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
                error.hints.extend(self.mismatch_hint(&expected, &found));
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
                error = self
                    .explain_skolem(error, variable, &printer)
                    .note(format!("expected {wanted}, which is decided outside that scope"));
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

    fn explain_skolem(&self, error: Diagnostic, variable: TypeVar, printer: &Printer) -> Diagnostic {
        let Some(scope) = self.scopes.skolem_scope(variable).filter(|&scope| scope != ScopeId::ROOT) else {
            return error;
        };
        let (scope, name) = (&self.scopes[scope], printer.quoted(&Type::Var(variable)));
        let message = match scope.introducer {
            Introducer::Signature => format!("this signature promises to work for any {name}"),
            Introducer::Expectation | Introducer::Inference => format!("this must work for any {name}"),
            Introducer::Pattern => format!("{name} is hidden in this constructor"),
            Introducer::Instance => format!("this instance is for any {name}"),
            Introducer::Class => format!("this class is over any {name}"),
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

    pub fn report_too_deep(&mut self, id: DictionaryId) {
        let (origin, predicate) = (self.dictionary(id).origin, self.zonk(&self.dictionary(id).predicate));
        let title = format!(
            "the search for an instance of {} does not end",
            Printer::new([&predicate]).quoted(&predicate)
        );
        let note = format!("the limit on the depth of instances is {INSTANCE_DEPTH_LIMIT}");
        self.error_in(
            origin.owner,
            Diagnostic::error("limit", origin.span, title).label(needed_by(origin)).note(note),
        );
    }

    pub fn report_unsolved(&mut self, unsolved: &[DictionaryId]) {
        let mut unsolved = unsolved.to_vec();
        unsolved.retain(|&id| !self.report.failed.contains(&self.dictionary(id).origin.owner));
        unsolved.sort_by_key(|&id| self.dictionary(id).origin.span.start);
        let (mut ambiguous, mut seen) = (Vec::new(), Set::default());
        for id in unsolved {
            self.enter(self.dictionary(id).scope);
            let (origin, predicate) =
                (self.dictionary(id).origin, self.normalize(&self.dictionary(id).predicate));
            let (head, arguments) = self.expose_spine(&predicate);
            let (matching, undecided) = match head {
                Type::Con(class) => self.matching_instances(class, &arguments),
                _ => (Vec::new(), false),
            };
            let is_unknown = |ty: &Type| matches!(self.expose_spine(ty).0, Type::Meta(_));
            let subject =
                if head == Type::Con(known::has_field_class()) { arguments.get(1) } else { arguments.last() };
            if undecided
                || subject.is_some_and(is_unknown) && self.dependencies(&predicate).is_empty()
                || subject.is_some_and(is_unknown) && arguments.len() == 3
            {
                ambiguous.push(id);
            } else if seen.insert((origin.owner, predicate)) {
                let competing: Vec<Type> =
                    matching.iter().map(|(instance, _)| instance.predicate()).collect();
                let error = if competing.len() > 1 {
                    self.overlap_error(id, &competing)
                } else {
                    self.missing_instance(id)
                };
                self.error_in(origin.owner, error);
            }
        }
        // An ambiguity is often the consequence of another error.
        if self.report.errors.is_empty() {
            self.report_ambiguous(&ambiguous);
        }
    }

    fn report_ambiguous(&mut self, ambiguous: &[DictionaryId]) {
        let mut groups: gic_base::Map<Option<u32>, (Origin, Set<Type>)> = gic_base::Map::default();
        for &id in ambiguous {
            let (origin, predicate) = (self.dictionary(id).origin, self.zonk(&self.dictionary(id).predicate));
            let meta = self.metas_from(0, [&predicate]).first().copied();
            groups.entry(meta).or_insert((origin, Set::default())).1.insert(predicate);
        }
        for (meta, (origin, predicates)) in groups {
            let printer = Printer::new(&predicates);
            let listed: Vec<String> =
                predicates.iter().take(5).map(|predicate| printer.quoted(predicate)).collect();
            let unknown = meta.map_or("a type".to_owned(), |meta| {
                format!("the type {}", printer.quoted(&Type::Meta(meta)))
            });
            let title = format!("{unknown} is ambiguous in {}", listed.join(" and "));
            let error = Diagnostic::error("ambiguous-type", origin.span, title).label(needed_by(origin));
            self.error_in(
                origin.owner,
                error.hint("say which type you mean with a signature, as in `(x :: Int)`"),
            );
        }
    }

    fn overlap_error(&self, id: DictionaryId, competing: &[Type]) -> Diagnostic {
        let (origin, predicate) = (self.dictionary(id).origin, self.zonk(&self.dictionary(id).predicate));
        let listed: Vec<String> = competing.iter().map(|head| Printer::default().quoted(head)).collect();
        Diagnostic::error(
            "overlapping-instances",
            origin.span,
            format!("several instances match {}", Printer::new([&predicate]).quoted(&predicate)),
        )
        .label(needed_by(origin))
        .note(format!("they are {}", listed.join(" and ")))
        .hint("if one is more specific than the others, mark it `{-# OVERLAPPING #-}`")
    }

    fn missing_instance(&self, id: DictionaryId) -> Diagnostic {
        let root = std::iter::successors(Some(id), |&id| self.dictionary(id).parent).last().unwrap_or(id);
        let [predicate, whole] = [id, root].map(|id| self.zonk(&self.dictionary(id).predicate));
        let (origin, printer) = (self.dictionary(id).origin, Printer::new([&predicate, &whole]));
        let (class, arguments) = self.expose_named(&predicate).unwrap_or((known::any(), Vec::new()));
        let title = match &arguments[..] {
            [left, right] if class == known::coercible_class() => {
                format!("cannot coerce {} to {}", printer.quoted(left), printer.quoted(right))
            }
            [Type::Text(label), record, _] if class == known::has_field_class() => {
                format!("the type {} has no field `{label}`", printer.quoted(record))
            }
            _ => format!("no instance for {}", printer.quoted(&predicate)),
        };
        let mut error = Diagnostic::error("missing-instance", origin.span, title).label(needed_by(origin));
        if root != id {
            error = error.note(format!("it is needed for {}", printer.quoted(&whole)));
        }
        let Some(subject) = arguments.last().filter(|_| class != known::has_field_class()) else {
            return error;
        };
        match self.expose_spine(subject).0 {
            _ if class == known::coercible_class() => {
                error.note("a newtype is unwrapped only where its constructor is in scope")
            }
            Type::Var(variable) => {
                match self.scopes.skolem_scope(variable).map(|scope| &self.scopes[scope]) {
                    _ if origin.reason == Reason::Deriving => {
                        error.hint("write the context yourself, in a standalone `deriving instance`")
                    }
                    Some(scope)
                        if matches!(scope.introducer, Introducer::Signature | Introducer::Instance)
                            && scope.span != origin.span =>
                    {
                        error.also(
                            scope.span,
                            format!("add {} to the context here", printer.quoted(&predicate)),
                        )
                    }
                    Some(scope) if scope.introducer == Introducer::Instance => {
                        error.hint(format!("add {} to the context", printer.quoted(&predicate)))
                    }
                    _ => self.explain_skolem(error, variable, &printer),
                }
            }
            Type::Con(name) if name == known::arrow() => error.hint("a function may be missing an argument"),
            Type::Con(_) if origin.reason == Reason::Literal => {
                error.note(format!("this number cannot have the type {}", printer.quoted(subject)))
            }
            Type::Con(name)
                if name.module == self.options.name && gic_derive::Class::named(class).is_some() =>
            {
                error.hint(format!("add `{}` to the `deriving` clause of `{}`", class.text, name.text))
            }
            Type::Con(name)
                if class == known::fractional_class() && [known::int(), known::integer()].contains(&name) =>
            {
                error.hint("divide whole numbers with `div`, or convert them with `fromIntegral`")
            }
            _ => error,
        }
    }
}

/// Whether a part that differs reads as a type by itself, unlike the `(->) a` of `a -> b`.
fn is_whole(part: &Type, expected: &Type, found: &Type) -> bool {
    let is_function_of = |ty: &Type| matches!(ty, Type::App(pair) if pair.0 == *part);
    !expected.any(&mut |ty| is_function_of(ty)) && !found.any(&mut |ty| is_function_of(ty))
}
