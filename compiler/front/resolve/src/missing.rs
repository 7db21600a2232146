//! The errors for names that are not in scope, with what might put each right.

use crate::{Entity, EntityKind, Namespace, Resolver};
use gic_base::{Diagnostic, Symbol};
use gic_syntax::Extension;
use gic_syntax::ast::Ident;

/// Advice means a search of the whole scope, so only this many errors get it.
const ADVICE_LIMIT: usize = 30;

/// What is often written for something else, and what to say.
const HABITS: [(&[&str], &str); 7] = [
    (&["!="], "\"not equal\" is written `/=`"),
    (&["!"], "the Boolean negation is `not`, and a list is indexed with `!!`"),
    (&["–", "—", "−"], "this is a typographic dash: write a plain `-`, or `--` for a comment"),
    (&["∷", "→", "←", "⇒", "∀", "★"], "this needs `{-# LANGUAGE UnicodeSyntax #-}`"),
    (&["//", "/*"], "a comment starts with `--`, or lies between `{-` and `-}`"),
    (&["mdo", "rec"], "gic does not support the extension `RecursiveDo`"),
    (&["elif", "elseif"], "write `else if`"),
];

/// A name as it is written in an import list.
pub fn prefix_form(text: Symbol) -> String {
    if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        text.to_string()
    } else {
        format!("({text})")
    }
}

/// A hint that names the candidates that are spelled most like `text`.
pub fn nearest(text: Symbol, candidates: impl Iterator<Item = Symbol>) -> Option<String> {
    nearest_with(None, text, candidates)
}

fn nearest_with(
    qualifier: Option<Symbol>,
    text: Symbol,
    candidates: impl Iterator<Item = Symbol>,
) -> Option<String> {
    let (wanted, length) = (text.to_lowercase(), text.chars().count());
    let allowed = ((length + 1) / 4).min(3);
    let mut near: Vec<_> = candidates
        .filter(|candidate| {
            *candidate != text && length < 100 && candidate.chars().count().abs_diff(length) <= allowed
        })
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .collect();
    near.sort_unstable();
    near.dedup();
    let best = near.first()?.0;
    let prefix = qualifier.map_or(String::new(), |qualifier| format!("{qualifier}."));
    let names =
        near.iter().take(3).filter(|entry| entry.0 == best).map(|(_, name)| format!("`{prefix}{name}`"));
    Some(format!("did you mean {}?", names.collect::<Vec<_>>().join(" or ")))
}

impl Resolver<'_> {
    pub(crate) fn may_advise(&self) -> bool {
        self.errors.len() < ADVICE_LIMIT
    }

    pub(crate) fn missing_type_variable(&self, name: Ident) -> Diagnostic {
        let error = Diagnostic::error(
            "unknown-name",
            name.span,
            format!("the type variable `{name}` is not in scope"),
        );
        if !self.may_advise() {
            return error;
        }
        let types = self.scope.names(Namespace::Type).chain(self.top_level_names(Namespace::Type, None));
        let bind = || "make it a parameter of the declaration, or bind it with `forall`".to_owned();
        error.hint(nearest(name.text(), types).filter(|_| name.text().len() > 1).unwrap_or_else(bind))
    }

    fn top_level_names(
        &self,
        namespace: Namespace,
        qualifier: Option<Symbol>,
    ) -> impl Iterator<Item = Symbol> {
        let globals = &self.globals;
        let own = globals
            .own
            .entities()
            .filter(move |_| qualifier.is_none_or(|qualifier| qualifier == globals.written));
        let imports = globals.imports.iter().filter(move |import| import.answers_to(qualifier));
        let entities = own.chain(imports.flat_map(|import| import.entities()));
        entities.filter(move |entity| entity.namespace() == namespace).map(|entity| entity.name.text)
    }

    pub(crate) fn missing(&self, namespace: Namespace, name: Ident) -> Diagnostic {
        let noun = match namespace {
            Namespace::Type => "the type or class ",
            Namespace::Value if name.is_constructor() => "the constructor ",
            Namespace::Value => "",
        };
        let mut error =
            Diagnostic::error("unknown-name", name.span, format!("{noun}`{name}` is not in scope"));
        if !self.may_advise() {
            return error;
        }
        let (qualifier, text) = (name.qualifier(), name.text());
        if let Some(qualifier) = qualifier.filter(|&qualifier| !self.is_qualifier(qualifier)) {
            if self.globals.routes(Namespace::Value, None, qualifier).next().is_some() {
                let spaced = if text.starts_with('.') {
                    format!("{qualifier} .{text}")
                } else {
                    format!("{qualifier} . {text}")
                };
                return error.hint(format!(
                    "a dot that touches a capitalized name makes a qualifier: write `{spaced}`"
                ));
            }
            error = error.note(format!("no module is imported as `{qualifier}`"));
        }
        error.notes.extend(self.other_namespace(namespace, name));
        let locals = self.scope.names(namespace).filter(|_| qualifier.is_none());
        error.hints.extend(nearest_with(
            qualifier,
            text,
            locals.chain(self.top_level_names(namespace, qualifier)),
        ));
        error
            .hints
            .extend(self.through_imports(namespace, name).or_else(|| self.new_import(namespace, name)));
        if let Some((_, hint)) =
            HABITS.iter().find(|(habits, _)| qualifier.is_none() && habits.contains(&text.as_str()))
        {
            error.hints.push((*hint).to_owned());
        }
        error
    }

    fn is_qualifier(&self, qualifier: Symbol) -> bool {
        qualifier == self.globals.written
            || self.globals.imports.iter().any(|import| import.qualifier == qualifier)
    }

    fn other_namespace(&self, namespace: Namespace, name: Ident) -> Option<String> {
        let other = if namespace == Namespace::Type { Namespace::Value } else { Namespace::Type };
        Some(match self.globals.routes(other, name.qualifier(), name.text()).next()?.entity {
            Entity { kind: EntityKind::Constructor, .. } if self.has(Extension::DataKinds) => {
                format!(
                    "`{name}` is a constructor, and gic does not support promoting it: of `DataKinds`, it has only strings"
                )
            }
            Entity { kind: EntityKind::Constructor, parent: Some(parent), .. } => {
                format!("`{name}` is a constructor of the type `{parent}`")
            }
            Entity { kind: EntityKind::Class, .. } => format!("`{name}` is a class"),
            _ if other == Namespace::Type => format!("`{name}` is a type"),
            _ => return None,
        })
    }

    /// How to reach the name through a module that is imported already.
    fn through_imports(&self, namespace: Namespace, name: Ident) -> Option<String> {
        let text = name.text();
        let exporting = self
            .globals
            .imports
            .iter()
            .filter_map(|import| Some((import, import.interface.names(namespace).get(&text)?)));
        let hints = exporting.filter_map(|(import, entity)| {
            let module = import.module;
            Some(match (import.admits(namespace, text), import.answers_to(name.qualifier())) {
                (true, _) => format!("it is in scope as `{}.{text}`", import.qualifier),
                (false, true) if import.hiding => format!("the import of `{module}` hides it"),
                (false, true) => match entity.parent.filter(|_| entity.kind == EntityKind::Constructor) {
                    Some(parent) => {
                        format!("add `{}(..)` to the import list of `{module}`", prefix_form(parent))
                    }
                    None => format!("add `{}` to the import list of `{module}`", prefix_form(text)),
                },
                (false, false) => return None,
            })
        });
        hints.min_by_key(|hint| hint.starts_with("it is"))
    }

    fn new_import(&self, namespace: Namespace, name: Ident) -> Option<String> {
        let mut modules = self.modules.exporters(namespace, name.text());
        if let Some(qualifier) = name.qualifier() {
            // `Map.insert` and `M.insert` are most likely `Data.Map`'s.
            modules.sort_by_key(|module| {
                !module.split('.').any(|part| part.starts_with(qualifier.as_str())) && *module != qualifier
            });
        }
        let (first, others) = modules.split_first()?;
        let import = match name.qualifier() {
            Some(qualifier) if qualifier == *first => format!("import qualified {first}"),
            Some(qualifier) => format!("import qualified {first} as {qualifier}"),
            None if namespace == Namespace::Value && name.is_constructor() => format!("import {first}"),
            None => format!("import {first} ({})", prefix_form(name.text())),
        };
        let others: Vec<_> = others.iter().take(3).map(|module| format!("`{module}`")).collect();
        let also =
            if others.is_empty() { String::new() } else { format!("; it is also in {}", others.join(", ")) };
        Some(format!("add `{import}`{also}"))
    }
}
