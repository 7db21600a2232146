//! Lists what a module's imports bring into scope, for the prompt's commands and its completion.

use crate::{Entity, Modules, Resolver};
use gic_base::{Map, ModuleId};
use gic_syntax::ast::Module;

/// Each entity with a way to write it, such as `sort` or `L.sort`. A name that is ambiguous comes twice.
pub fn imported_names(module: &Module, identity: ModuleId, modules: &dyn Modules) -> Vec<(String, Entity)> {
    let resolver = Resolver::new(module, identity, modules);
    let mut found = Map::default();
    for import in &resolver.globals.imports {
        for (entity, qualifier) in import.entities().flat_map(|it| [(it, None), (it, Some(import.qualifier))])
        {
            let (namespace, text) = (entity.namespace(), entity.name.text);
            if import.answers_to(qualifier)
                && resolver.globals.routes(namespace, qualifier, text).any(|it| it.entity.name == entity.name)
            {
                let written = qualifier.map_or(text.to_string(), |qualifier| format!("{qualifier}.{text}"));
                found.entry((qualifier, namespace, entity.name)).or_insert((written, entity.clone()));
            }
        }
    }
    found.into_values().collect()
}
