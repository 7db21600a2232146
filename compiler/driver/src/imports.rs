//! Decides which module an import means, and explains one that means none.
//!
//! The library's imports find only the library. A loose file's find the user's modules and then the
//! library's. A component's find its own modules and then those that its dependencies expose.

use crate::discover::{Key, Outcome, Search};
use crate::library::is_internal;
use crate::{Component, Home, Project, Provider};
use gic_base::{Diagnostic, Symbol, UnitId};
use gic_syntax::ast::Import;

/// The name by which an import means its own package.
const THIS: &str = "this";

type Meaning = Result<Key, Box<Diagnostic>>;

impl Search<'_> {
    /// The module that an import of `importer` means. It exists, and has been visited.
    pub fn meaning(&mut self, importer: Key, import: &Import) -> Meaning {
        let Project { options, library, .. } = self.project;
        let (own, bundled) = (Key { name: import.module, ..importer }, Key::library(import.module));
        let is_bundled = !is_internal(&import.module) && library.source(&import.module).is_some();
        let candidates = match importer.home {
            Home::Library => vec![own],
            Home::Unit(unit) if !options.components[&unit].generated.contains(&importer.name) => {
                return self.meaning_in(unit, importer, import);
            }
            _ if !is_bundled => vec![own],
            Home::Unit(_) => vec![bundled],
            // A module that shadows the library's, and imports its own name, means the library's.
            Home::Loose if own == importer => vec![bundled],
            Home::Loose if import.package.as_deref() == library.package(&import.module) => vec![bundled],
            Home::Loose => vec![own, bundled],
        };
        candidates.into_iter().find(|&key| self.exists(key)).ok_or_else(|| self.missing(own, import).into())
    }

    fn meaning_in(&mut self, unit: UnitId, importer: Key, import: &Import) -> Meaning {
        let component = &self.project.options.components[&unit];
        let own = Key { name: import.module, ..importer };
        let mut providers = providers(component, import.module);
        providers.retain(|provider| import.package.is_none_or(|package| package == provider.package));
        let may_be_own = match import.package {
            None => own != importer || providers.is_empty(),
            Some(package) => package == THIS || package == unit.package && providers.is_empty(),
        };
        if may_be_own && self.exists(own) {
            return Ok(own);
        }
        let key = |provider: &Provider| Key { home: provider.home, name: provider.module };
        let Some(first) = providers.first() else { return Err(self.invisible(unit, own, import).into()) };
        match providers.iter().find(|other| key(other) != key(first)) {
            Some(second) => Err(ambiguous(import, first, second).into()),
            None if self.exists(key(first)) => Ok(key(first)),
            None => Err(self.missing(key(first), import).into()),
        }
    }

    fn exists(&mut self, key: Key) -> bool {
        !matches!(self.visit(key), Outcome::Missing)
    }

    /// The error for an import that none of a component's dependencies answers.
    fn invisible(&self, unit: UnitId, own: Key, import: &Import) -> Diagnostic {
        let Project { options, library, .. } = self.project;
        let (name, span) = (import.module, import.module_span);
        let visible = providers(&options.components[&unit], name);
        if let (Some(package), Some(other)) = (import.package, visible.first()) {
            let title = format!("no dependency `{package}` exposes the module `{name}`");
            return Diagnostic::error("missing-module", span, title)
                .hint(format!("the package `{}` has a module of that name", other.package));
        }
        let libraries =
            || options.components.iter().filter(|(other, it)| **other != unit && it.main.is_none());
        let exposer = libraries().find(|(_, it)| it.exports.contains(&name));
        let exposer = exposer.map(|(&other, _)| (Home::Unit(other), other.package, dependency(other)));
        let bundled = library.package(&name).filter(|_| !is_internal(&name));
        let bundled = bundled.map(|package| (Home::Library, package.into(), package.to_owned()));
        if let Some((home, through, package)) = exposer.or(bundled) {
            let mut offered = options.components[&unit].imports.values().flatten();
            if offered.any(|provider| provider.home == home && provider.package == through) {
                let title = format!("the `mixins` of `{unit}` hide `{name}` of the package `{package}`");
                return Diagnostic::error("hidden-module", span, title);
            }
            let title = format!("`{name}` is in the package `{package}`, which `{unit}` does not depend on");
            return Diagnostic::error("hidden-package", span, title).hint(self.advice(own.home, &package));
        }
        match libraries().find(|(_, it)| it.modules.contains(&name)) {
            Some((_, Component { release, .. })) => Diagnostic::error(
                "hidden-module",
                span,
                format!("`{name}` is a hidden module of `{release}`"),
            )
            .label("that package does not list it in `exposed-modules`"),
            None => self.missing(own, import),
        }
    }

    fn missing(&self, Key { home, name }: Key, import: &Import) -> Diagnostic {
        let Project { host, library, options, .. } = self.project;
        let mut neighbours = if home == options.root_home() { host.neighbours(&name) } else { Vec::new() };
        if let Some(Component { modules, imports, .. }) = options.component(home) {
            neighbours.extend(modules.iter().chain(imports.keys()).map(Symbol::to_string));
        }
        let mut error = library.missing(&name, import.module_span, &neighbours);
        if error.code == "missing-module" {
            error
                .notes
                .extend(home.unit().map_or_else(|| host.searched(&name), |it| host.searched_in(it, &name)));
        }
        if let Some(package) = host.package_with(&name).filter(|_| !options.is_dependency(home)) {
            error.hints.insert(0, self.advice(home, package));
        }
        error
    }

    /// How to depend on a package.
    fn advice(&self, home: Home, package: &str) -> String {
        match &self.root_path {
            _ if self.project.options.component(home).is_some_and(|component| !component.is_from_flags) => {
                format!("add `{package}` to `build-depends`")
            }
            Some(path) if !self.is_at_prompt() => {
                format!("name its package, as in `gic run {path} --package {package}`")
            }
            _ => format!("name its package, as in `gic repl --package {package}`"),
        }
    }
}

fn providers(component: &Component, module: Symbol) -> Vec<Provider> {
    component.imports.get(&module).cloned().unwrap_or_default()
}

/// A library as `build-depends` names it.
fn dependency(UnitId { package, component }: UnitId) -> String {
    match component {
        Some(component) => format!("{package}:{}", component.trim_start_matches("lib:")),
        None => package.to_string(),
    }
}

fn ambiguous(import: &Import, first: &Provider, second: &Provider) -> Diagnostic {
    let describe = |provider: &Provider| match provider.home {
        Home::Unit(unit) if unit.package == provider.package => dependency(unit),
        _ => provider.package.to_string(),
    };
    let name = import.module;
    let error = Diagnostic::error("ambiguous-module", import.module_span, format!("`{name}` is ambiguous"))
        .label(format!("both `{}` and `{}` expose a module of this name", describe(first), describe(second)));
    error.hint(match first.package == second.package {
        true => "rename one of them with `mixins`".to_owned(),
        false => format!("with `PackageImports`, write `import \"{}\" {name}`", first.package),
    })
}
