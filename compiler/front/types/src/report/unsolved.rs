//! The errors for constraints that could not be solved.

use super::needed_by;
use crate::checker::Checker;
use crate::print::Printer;
use crate::scope::ScopeKind;
use crate::solve::{Apartness, DictionaryId, INSTANCE_DEPTH_LIMIT, Origin, Reason};
use crate::types::{MetaId, Type};
use gic_base::{Diagnostic, Set, known};

impl Checker<'_> {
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
            let may_be_built_in = matches!(head, Type::Con(class) if class == known::typeable_class() || class == known::has_field_class());
            let may_be_given = self.scopes.givens().any(|given| {
                self.compare(&self.dictionary(given).predicate, &predicate) == Apartness::MaybeApart
            });
            if undecided
                || may_be_given
                || subject.is_some_and(is_unknown) && (may_be_built_in || arguments.len() == 1)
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
        let mut groups: gic_base::Map<Option<MetaId>, (Origin, Set<Type>)> = gic_base::Map::default();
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
        if class == known::fractional_class()
            && origin.reason == Reason::Use("/".into())
            && let Some(hint) = self.division_instance_hint(origin.span)
        {
            return error.hint(hint);
        }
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
                        if matches!(scope.kind, ScopeKind::Signature | ScopeKind::Instance)
                            && scope.span != origin.span =>
                    {
                        error.also(
                            scope.span,
                            format!("add {} to the context here", printer.quoted(&predicate)),
                        )
                    }
                    Some(scope) if scope.kind == ScopeKind::Instance => {
                        error.hint(format!("add {} to the context", printer.quoted(&predicate)))
                    }
                    _ => self.explain_skolem(error, variable, &printer),
                }
            }
            Type::Con(name) if name == known::arrow() && origin.reason != Reason::Deriving => {
                error.hint("a function may be missing an argument")
            }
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
