//! Warnings of imports and bindings that nothing needs. A name that starts with `_` is exempt.

use crate::bindings::Uses;
use crate::{Namespace, Resolver};
use gic_base::{Diagnostic, Name, Span, Symbol};
use gic_syntax::ast::{Header, Item};

fn unused_binding(text: Symbol, span: Span) -> Diagnostic {
    Diagnostic::warning("unused-binding", span, format!("`{text}` is defined but not used"))
}

impl Resolver<'_> {
    /// `roots` are the names that are used from outside the module.
    pub(crate) fn warn_of_unused(&mut self, header: &Header, uses: &Uses, roots: impl Iterator<Item = Name>) {
        self.unused_imports(header);
        self.unused_top_level(uses, roots);
        for variables in &self.local_bindings {
            if variables
                .iter()
                .all(|name| !name.text().starts_with('_') && !self.scope.info(name.as_local()).used)
            {
                self.warnings.extend(variables.iter().map(|name| unused_binding(name.text(), name.span)));
            }
        }
    }

    fn unused_imports(&mut self, header: &Header) {
        for (import, imported) in header.imports.iter().zip(&self.globals.imports) {
            let items = import.items.as_deref().filter(|_| !import.hiding);
            // `import M ()` is for instances, and any import of `Prelude` replaces the implicit one.
            if items.is_some_and(<[_]>::is_empty) || import.module == "Prelude" {
                continue;
            } else if !imported.used.get() {
                let warning = Diagnostic::warning(
                    "unused-import",
                    import.span,
                    format!("the import of `{}` is not used", import.module),
                );
                self.warnings.push(warning.hint(format!(
                    "remove it, or to keep only its instances write `import {} ()`",
                    import.module
                )));
                continue;
            }
            for (item, _) in
                items.into_iter().flatten().zip(&imported.used_items).filter(|(_, used)| !used.get())
            {
                let (Item::Value(name) | Item::Type { name, .. }) = item;
                self.warnings.push(Diagnostic::warning(
                    "unused-import",
                    name.span,
                    format!("`{name}` is imported but not used"),
                ));
            }
        }
    }

    fn unused_top_level(&mut self, uses: &Uses, roots: impl Iterator<Item = Name>) {
        let own = || {
            self.globals.own.values.keys().filter_map(|text| Some((*text, self.owners.get(text)?.binding)))
        };
        let roots = roots.filter(|name| name.module == self.globals.identity);
        let mut pending: Vec<_> =
            roots.filter_map(|name| Some(self.owners.get(&name.text)?.binding)).collect();
        pending.extend(own().filter(|(text, _)| text.starts_with('_')).map(|(_, binding)| binding));
        pending.extend(&uses.from_outside);
        let mut reached = vec![false; uses.by_binding.len()];
        while let Some(binding) = pending.pop() {
            if !std::mem::replace(&mut reached[binding], true) {
                pending.extend(uses.by_binding[binding].iter().map(|owner| owner.binding));
            }
        }
        let unused = own().filter(|&(_, binding)| !reached[binding]);
        self.warnings.extend(
            unused.map(|(text, _)| unused_binding(text, self.globals.places[&(Namespace::Value, text)])),
        );
    }
}
