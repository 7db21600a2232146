//! The top-level scope: the module's own definitions, and what it imports.
//!
//! An import copies nothing. A name is looked up in each imported interface when it is used.

use crate::{Entity, EntityKind, Interface, Namespace};
use gic_base::{ModuleId, Name, Set, Span, Symbol, Table, input_number};
use std::cell::Cell;
use std::sync::Arc;

/// What library modules export since GHC 9.0. Each gives way to any other entity of its name, so
/// that the programs from before keep working.
const LATER_EXPORTS: [(&str, &str); 2] = [("Control.Applicative", "asum"), ("Prelude", "liftA2")];

pub struct Globals {
    /// The name in the header, which qualifies the module's own definitions.
    pub written: Symbol,
    pub identity: ModuleId,
    pub own: Interface,
    pub places: Table<(Namespace, Symbol), Span>,
    /// In the order of the header.
    pub imports: Vec<Imported>,
}

pub struct Imported {
    pub module: Symbol,
    pub span: Span,
    pub interface: Arc<Interface>,
    pub qualifier: Symbol,
    pub qualified: bool,
    pub implicit: bool,
    /// Whether `listed` says what is left out, rather than what is brought in.
    pub hiding: bool,
    /// With the position in the list of the item that names each.
    pub listed: Table<(Namespace, Symbol), usize>,
    /// The constructors that give way to any other of their name. `hiding (T ())` leaves a constructor `T`
    /// in scope, but programs that count on its being hidden are accepted too.
    pub yielding: Vec<Symbol>,
    pub used: Cell<bool>,
    pub used_items: Vec<Cell<bool>>,
}

/// One way in which an entity is in scope: through an import, or else by definition.
#[derive(Clone, Copy)]
pub struct Route<'a> {
    pub entity: &'a Entity,
    pub import: Option<&'a Imported>,
}

impl Imported {
    pub fn admits(&self, namespace: Namespace, text: Symbol) -> bool {
        self.listed.contains_key(&(namespace, text)) != self.hiding
    }

    pub fn answers_to(&self, qualifier: Option<Symbol>) -> bool {
        qualifier.map_or(!self.qualified, |qualifier| qualifier == self.qualifier)
    }

    pub fn entities(&self) -> impl Iterator<Item = &Entity> {
        self.interface.entities().filter(|entity| self.admits(entity.namespace(), entity.name.text))
    }
}

impl Route<'_> {
    pub fn yields(self) -> bool {
        let text = self.entity.name.text;
        self.import.is_some_and(|import| match self.entity.kind {
            EntityKind::Constructor => import.yielding.contains(&text),
            _ => LATER_EXPORTS.contains(&(import.module.as_str(), text.as_str())),
        })
    }

    /// Records that the module needs this route.
    pub fn take(self) {
        if let Some(import) = self.import {
            import.used.set(true);
            if let Some(&item) = import.listed.get(&(self.entity.namespace(), self.entity.name.text)) {
                import.used_items[item].set(true);
            }
        }
    }
}

impl Globals {
    pub fn new(written: Symbol, identity: ModuleId) -> Globals {
        Globals {
            written,
            identity,
            own: Interface::default(),
            places: Table::default(),
            imports: Vec::new(),
        }
    }

    pub fn name(&self, text: Symbol) -> Name {
        Name { module: self.identity, text }
    }

    /// The routes under any qualifier, with the implicit `Prelude` before the other imports: an import
    /// that only repeats it is unused.
    fn all_routes(&self, namespace: Namespace, text: Symbol) -> impl Iterator<Item = Route<'_>> {
        let own = self.own.names(namespace).get(&text).map(|entity| Route { entity, import: None });
        let written = self.imports.len() - usize::from(self.imports.last().is_some_and(|last| last.implicit));
        let imports = self.imports[written..].iter().chain(&self.imports[..written]);
        own.into_iter().chain(imports.filter_map(move |import| {
            let entity = import.interface.names(namespace).get(&text)?;
            import.admits(namespace, text).then_some(Route { entity, import: Some(import) })
        }))
    }

    /// Everything that a written name could mean. Several routes may lead to one entity.
    pub fn routes(
        &self,
        namespace: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> impl Iterator<Item = Route<'_>> {
        let routes = move || self.routes_with_yielding(namespace, qualifier, text);
        routes().filter(move |route| !route.yields() || routes().all(Route::yields))
    }

    pub fn routes_with_yielding(
        &self,
        namespace: Namespace,
        qualifier: Option<Symbol>,
        text: Symbol,
    ) -> impl Iterator<Item = Route<'_>> {
        let routes = move || {
            self.all_routes(namespace, text).filter(move |route| match route.import {
                Some(import) => import.answers_to(qualifier),
                None => qualifier.is_none_or(|qualifier| qualifier == self.written),
            })
        };
        // At the prompt, a definition hides all that came before it.
        let age = |route: &Route| input_number(route.entity.name.module);
        let latest = input_number(self.identity).and_then(|_| routes().filter_map(|route| age(&route)).max());
        routes().filter(move |route| latest.is_none() || age(route) == latest)
    }

    /// The entity, if it is in scope under any qualifier. That counts as a use.
    pub fn visible(&self, namespace: Namespace, name: Name) -> Option<&Entity> {
        let route = self.all_routes(namespace, name.text).find(|route| route.entity.name == name)?;
        route.take();
        Some(route.entity)
    }

    /// What `main` or `result` means. The module's own definition wins over an imported one.
    pub fn entry_point(&self, text: Symbol) -> Option<Name> {
        let route = self.routes(Namespace::Value, None, text).next()?;
        route.take();
        Some(route.entity.name)
    }

    pub fn constructors_and_fields(&self) -> Set<Name> {
        let entities = self.own.entities().chain(self.imports.iter().flat_map(Imported::entities));
        let wanted =
            entities.filter(|entity| matches!(entity.kind, EntityKind::Constructor | EntityKind::Field));
        wanted.map(|entity| entity.name).collect()
    }
}
