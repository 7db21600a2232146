//! Checks an import's list against the interface, and adds the import to the top-level scope.

use crate::globals::Imported;
use crate::missing::nearest;
use crate::{Entity, EntityKind, Interface, Namespace, Resolver};
use gic_base::{Diagnostic, Severity, Symbol, Table};
use gic_syntax::ast::{Ident, Import, Item};
use std::cell::Cell;

impl Resolver<'_> {
    pub(crate) fn import(&mut self, import: &Import) {
        let interface = self.modules.interface(import).unwrap_or_else(|| {
            let title = format!("cannot find the module `{}`", import.module);
            self.report(Diagnostic::error("missing-module", import.module_span, title));
            Default::default()
        });
        let items = import.items.as_deref().unwrap_or_default();
        let mut listed = Table::default();
        for (position, item) in items.iter().enumerate() {
            for key in self.import_item(import, &interface, item) {
                listed.entry(key).or_insert(position);
            }
        }
        let type_alone = |item: &Item| match item {
            Item::Type { name, all: false, children, bare: false } if children.is_empty() => {
                Some(name.text())
            }
            _ => None,
        };
        self.globals.imports.push(Imported {
            module: import.module,
            span: import.span,
            interface,
            qualifier: import.alias.unwrap_or(import.module),
            qualified: import.qualified,
            implicit: import.implicit,
            hiding: import.hiding || import.items.is_none(),
            listed,
            yielding: items.iter().filter(|_| import.hiding).filter_map(type_alone).collect(),
            used: Cell::new(false),
            used_items: vec![Cell::new(false); items.len()],
        });
    }

    fn import_item(
        &mut self,
        import: &Import,
        interface: &Interface,
        item: &Item,
    ) -> Vec<(Namespace, Symbol)> {
        let (namespace, name, all, children) = match item {
            Item::Value(name) => (Namespace::Value, *name, false, &[][..]),
            Item::Type { name, all, children, .. } => (Namespace::Type, *name, *all, &children[..]),
        };
        let mut keys = vec![(namespace, name.text())];
        if name.qualifier().is_some() {
            let title = format!("an import list cannot have the qualified name `{name}`");
            self.report(Diagnostic::error("syntax", name.span, title));
        }
        // In a `hiding` list a constructor may stand alone.
        if import.hiding
            && matches!(item, Item::Type { bare: true, .. })
            && interface.values.contains_key(&name.text())
        {
            keys.push((Namespace::Value, name.text()));
            return keys;
        }
        let Some(entity) = interface.names(namespace).get(&name.text()) else {
            let error = self.not_exported(import.module, interface, namespace, name);
            self.report_import(import, error);
            return keys;
        };
        let is_child =
            |text: &Symbol| interface.values.get(text).is_some_and(|child| child.belongs_to(entity.name));
        if all {
            keys.extend(
                entity.children.iter().copied().filter(is_child).map(|text| (Namespace::Value, text)),
            );
        }
        for &child in children {
            if is_child(&child.text()) {
                keys.push((Namespace::Value, child.text()));
            } else {
                let title = format!(
                    "`{}` does not export `{child}` as a {} of `{name}`",
                    import.module,
                    child_noun(entity)
                );
                let mut error = Diagnostic::error("not-exported", child.span, title);
                error.hints.extend(nearest(child.text(), entity.children.iter().copied().filter(is_child)));
                self.report_import(import, error);
            }
        }
        keys
    }

    /// Hiding what is not there is harmless.
    fn report_import(&mut self, import: &Import, error: Diagnostic) {
        match import.hiding {
            true => self.warnings.push(Diagnostic { severity: Severity::Warning, ..error }),
            false => self.report(error),
        }
    }

    fn not_exported(
        &self,
        module: Symbol,
        interface: &Interface,
        namespace: Namespace,
        name: Ident,
    ) -> Diagnostic {
        let mut error =
            Diagnostic::error("not-exported", name.span, format!("`{module}` does not export `{name}`"));
        if let Some(Entity { parent: Some(parent), .. }) = interface.values.get(&name.text()) {
            error.title = format!("`{name}` is a constructor, so it is imported with its type");
            return error.hint(format!("write `{parent}({name})` or `{parent}(..)`"));
        }
        if self.may_advise() {
            error.hints.extend(nearest(name.text(), interface.names(namespace).keys().copied()));
        }
        error
    }
}

/// What to call the children of a type or a class.
pub fn child_noun(parent: &Entity) -> &'static str {
    if parent.kind == EntityKind::Class { "method" } else { "constructor or field" }
}
