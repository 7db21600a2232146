//! A module's export list to its interface.

use crate::globals::Route;
use crate::imports::child_noun;
use crate::missing::nearest;
use crate::{Entity, Interface, Namespace, Resolver};
use gic_base::{Diagnostic, Name, Span, Symbol};
use gic_syntax::ast::{Export, Header, Ident, Item};

impl Resolver<'_> {
    /// A module without a header exports its `entry` point, or if it has none, everything.
    pub(crate) fn exports(&mut self, header: &Header, entry: Option<Name>) -> Interface {
        let mut interface = Interface::default();
        match (&header.exports, entry.filter(|_| header.span.is_none())) {
            (Some(exports), _) => exports.iter().for_each(|export| self.export(export, &mut interface)),
            (None, Some(entry)) => {
                let entity = self.globals.visible(Namespace::Value, entry);
                interface.values.extend(entity.map(|entity| (entry.text, entity.clone())));
            }
            (None, None) => interface = self.globals.own.clone(),
        }
        interface.values.sort_unstable_keys();
        interface.types.sort_unstable_keys();
        interface
    }

    pub(crate) fn check_main_export(&mut self, header: &Header, main: Option<Name>, interface: &Interface) {
        if let (Some(span), Some(main)) = (header.span, main)
            && header.name == "Main"
            && interface.values.get(&main.text).is_none_or(|entity| entity.name != main)
        {
            let warning = Diagnostic::ghc_refuses(span, "a module `Main` that does not export `main`");
            self.warnings.push(warning.hint("add `main` to its export list"));
        }
    }

    fn export(&mut self, export: &Export, interface: &mut Interface) {
        let (span, entities) = match *export {
            Export::Module(span, qualifier) => (span, self.export_module(span, qualifier)),
            Export::Item(Item::Value(name)) => {
                (name.span, self.global(Namespace::Value, name).cloned().into_iter().collect())
            }
            Export::Item(Item::Type { name, all, ref children, .. }) => {
                (name.span, self.export_type(name, all, children))
            }
        };
        for entity in entities {
            let name = entity.name;
            let earlier = interface.names_mut(entity.namespace()).entry(name.text).or_insert(entity).name;
            if earlier != name {
                let title = format!("two different things called `{}` are exported", name.text);
                let note =
                    format!("one is defined in `{}`, and the other in `{}`", earlier.module, name.module);
                self.report(Diagnostic::error("conflicting-exports", span, title).note(note));
            }
        }
    }

    fn export_type(&mut self, name: Ident, all: bool, children: &[Ident]) -> Vec<Entity> {
        let Some(parent) = self.global(Namespace::Type, name).cloned() else { return Vec::new() };
        let find = |resolver: &Self, text| {
            let child = resolver.globals.visible(Namespace::Value, parent.sibling(text));
            child.filter(|child| child.belongs_to(parent.name)).cloned()
        };
        let mut entities = Vec::new();
        if all {
            entities.extend(parent.children.iter().filter_map(|&text| find(self, text)));
        }
        for child in children {
            let found = find(self, child.text());
            if found.is_none() {
                let title = format!("`{name}` has no {} `{child}` in scope", child_noun(&parent));
                let mut error = Diagnostic::error("unknown-name", child.span, title);
                error.hints.extend(nearest(child.text(), parent.children.iter().copied()));
                self.report(error);
            }
            entities.extend(found);
        }
        entities.push(parent);
        entities
    }

    /// What is in scope both unqualified and with this qualifier.
    fn export_module(&mut self, span: Span, qualifier: Symbol) -> Vec<Entity> {
        let globals = &self.globals;
        let mut known = qualifier == globals.written;
        let mut entities: Vec<Entity> = globals.own.entities().filter(|_| known).cloned().collect();
        for import in globals.imports.iter().filter(|import| import.qualifier == qualifier) {
            known = true;
            for entity in import.entities() {
                let mut unqualified = globals.routes(entity.namespace(), None, entity.name.text);
                if let Some(route) = unqualified.find(|route| route.entity.name == entity.name) {
                    route.take();
                    Route { entity, import: Some(import) }.take();
                    entities.push(entity.clone());
                }
            }
        }
        if !known {
            let title = format!("the export list names the module `{qualifier}`, which is not imported");
            self.report(Diagnostic::error("unknown-name", span, title));
        }
        entities
    }
}
