//! Which modules a component sees and gives, through dependencies, mixins and re-exports.

use super::assemble::Flat;
use super::{Component, ComponentId, Home, Import, Key, Plan, Toolchain};
use crate::description::{Mixin, Reexport, Renaming, Setting, library_name};
use crate::{Error, Result};
use gic_base::{Map, Set, Span};

/// The libraries that come before a component.
pub struct Libraries<'a> {
    pub plan: &'a Plan,
    /// None for a bundled one.
    pub id: &'a dyn Fn(&Key) -> Option<ComponentId>,
    pub toolchain: &'a Toolchain<'a>,
}

impl Libraries<'_> {
    fn exports(&self, key: &Key) -> Map<String, Import> {
        if let Some(id) = (self.id)(key) {
            return self.plan[id].exports.clone();
        }
        let modules = self.toolchain.bundled_modules.iter().filter(|(package, _)| *package == key.0.as_str());
        let import =
            |module: &str| Import { package: key.0.clone(), home: Home::Bundled, module: module.into() };
        modules.map(|&(_, module)| (module.to_owned(), import(module))).collect()
    }
}

pub fn fill(component: &mut Component, flat: &Flat, libraries: &Libraries) -> Result<()> {
    let visible = visible(flat, libraries)?;
    for (name, import) in &visible {
        let meanings = component.imports.entry(name.clone()).or_default();
        if !meanings.iter().any(|other| is_same(other, import)) {
            meanings.push(import.clone());
        }
    }
    let home = Home::Component(ComponentId(libraries.plan.components.len() as u32));
    let own = |module: &String| Import { package: flat.id().name.clone(), home, module: module.clone() };
    for entry in &flat.entries {
        let (name, import) = match &entry.setting {
            Setting::ExposedModule(name) => (name, own(name)),
            Setting::Reexport(Reexport { package, original, name })
                if package.as_ref().is_none_or(|it| *it == flat.id().name)
                    && component.modules.iter().any(|module| module.name == *original) =>
            {
                (name, own(original))
            }
            Setting::Reexport(reexport) => {
                (&reexport.name, reexported(&visible, flat, reexport, entry.span)?)
            }
            _ => continue,
        };
        if component.exports.insert(name.clone(), import.clone()).is_some_and(|earlier| earlier != import) {
            return Err(flat.error(
                "reexport",
                entry.span,
                format!("{} gives two modules the name `{name}`", flat.title()),
            ));
        }
    }
    Ok(())
}

/// A library that has mixins is seen only through them.
fn visible(flat: &Flat, libraries: &Libraries) -> Result<Vec<(String, Import)>> {
    let dependencies: Set<Key> = flat.libraries().map(|(key, _)| key).collect();
    let (mut visible, mut mixed) = (Vec::new(), Set::default());
    for entry in &flat.entries {
        let Setting::Mixin(Mixin { package, library, renaming }) = &entry.setting else { continue };
        let key = (package.clone(), library_name(library));
        let error = |title| flat.error("mixin", entry.span, title);
        if !dependencies.contains(&key) {
            return Err(error(format!("`{library}` is in `mixins`, but not in `build-depends`")));
        }
        let renamed = renamed(libraries.exports(&key), renaming);
        visible.extend(renamed.map_err(|module| error(format!("`{library}` has no module `{module}`")))?);
        mixed.insert(key);
    }
    visible.extend(dependencies.difference(&mixed).flat_map(|key| libraries.exports(key)));
    Ok(visible)
}

/// The error is a module that is named, and that the library lacks.
fn renamed(
    exports: Map<String, Import>,
    renaming: &Renaming,
) -> std::result::Result<Vec<(String, Import)>, &String> {
    match renaming {
        Renaming::Hiding(hidden) => {
            Ok(exports.into_iter().filter(|(name, _)| !hidden.contains(name)).collect())
        }
        Renaming::Only(pairs) => pairs
            .iter()
            .map(|(original, name)| Ok((name.clone(), exports.get(original).ok_or(original)?.clone())))
            .collect(),
    }
}

fn reexported(visible: &[(String, Import)], flat: &Flat, reexport: &Reexport, span: Span) -> Result<Import> {
    let Reexport { package, original, .. } = reexport;
    let error = |why: &str| -> Error {
        flat.error("reexport", span, format!("{} cannot re-export `{original}`: {why}", flat.title()))
    };
    let is_meant = |(name, import): &&(String, Import)| {
        name == original && package.as_ref().is_none_or(|it| *it == import.package)
    };
    let mut meanings = visible.iter().filter(is_meant).map(|(_, import)| import);
    let first = meanings.next().ok_or_else(|| error("no dependency has it"))?;
    if meanings.any(|other| !is_same(other, first)) {
        return Err(error("several dependencies have it")
            .hint(format!("name one, as in `{}:{original}`", first.package)));
    }
    Ok(Import { package: flat.id().name.clone(), ..first.clone() })
}

fn is_same(one: &Import, other: &Import) -> bool {
    one.home == other.home && one.module == other.module
}
