//! Which library modules export a name, for the hint that says what to import.
//!
//! The index needs the whole library parsed and resolved, so it is made only after an error, and cached.

use crate::discover::{Key, Search};
use crate::project::Origin;
use crate::{Hash, Project};
use gic_base::{Map, Symbol};
use gic_resolve::{Interface, Modules, Namespace};
use gic_syntax::ast::Import;
use serde::{Deserialize, Serialize};
use std::convert::Infallible;
use std::sync::Arc;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Exporters {
    values: Map<Symbol, Vec<Symbol>>,
    types: Map<Symbol, Vec<Symbol>>,
}

impl Project<'_> {
    /// The best known modules come first.
    pub(crate) fn library_exporters(&self, namespace: Namespace, text: Symbol) -> &[Symbol] {
        let exporters = self.exporters.get_or_init(|| {
            let key = Hash::key("exporters", &self.library.hash());
            let Ok(exporters) = self.cached(key, false, |_| true, || Ok::<_, Infallible>(self.index()));
            exporters
        });
        let names = if namespace == Namespace::Value { &exporters.values } else { &exporters.types };
        names.get(&text).map_or(&[], Vec::as_slice)
    }

    fn index(&self) -> Exporters {
        let mut public: Vec<Symbol> = self.library.public_modules().map(Symbol::from).collect();
        public.sort_by_key(|&name| {
            (name.starts_with("GHC."), name.matches('.').count().max(1), name.len(), name)
        });
        let mut search = Search::new(Project::empty(self.host, self.library, self.options));
        public.iter().for_each(|&name| _ = search.visit(Key::library(name)));
        let mut interfaces = Interfaces::default();
        for module in &search.project.modules {
            if let Origin::Source(text) = &module.origin
                && module.imports.keys().all(|(_, import)| interfaces.0.contains_key(import))
                && let Ok(mut tree) = gic_syntax::parse(&text.source)
                && let Ok(resolved) = gic_resolve::resolve(&mut tree, module.identity, &interfaces)
            {
                interfaces.0.insert(module.name, Arc::new(resolved.interface));
            }
        }
        let mut exporters = Exporters::default();
        for (name, interface) in public.into_iter().filter_map(|name| Some((name, interfaces.0.get(&name)?)))
        {
            interface.values.keys().for_each(|&text| exporters.values.entry(text).or_default().push(name));
            interface.types.keys().for_each(|&text| exporters.types.entry(text).or_default().push(name));
        }
        exporters
    }
}

#[derive(Default)]
struct Interfaces(Map<Symbol, Arc<Interface>>);

impl Modules for Interfaces {
    fn interface(&self, import: &Import) -> Option<Arc<Interface>> {
        self.0.get(&import.module).cloned()
    }

    fn exporters(&self, _: Namespace, _: Symbol) -> Vec<Symbol> {
        Vec::new()
    }
}
