//! The components of Cabal packages, as the driver sees them: their options, and what they may import.

use crate::{Cpp, Extensions, FullLaziness, Level, Options, Report, Warnings};
use gic_base::{Map, Symbol, UnitId};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// Where a module belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Home {
    Library,
    /// With the user's files that are in no package.
    Loose,
    Unit(UnitId),
}

impl Home {
    pub fn unit(self) -> Option<UnitId> {
        if let Home::Unit(unit) = self { Some(unit) } else { None }
    }
}

/// A library, an executable or a test suite. [`crate::Host::find_in`] gives its modules.
#[derive(Clone, Debug, Default)]
pub struct Component {
    /// Its package's name and version, as in `split-0.2.5`.
    pub release: String,
    /// Whether it is somebody else's. Then only the modules that are imported are compiled.
    pub is_dependency: bool,
    /// Whether `--package` names its dependencies, and not `build-depends`.
    pub is_from_flags: bool,
    pub options: ModuleOptions,
    /// Its exposed and its other modules.
    pub modules: Vec<Symbol>,
    /// Those that gic wrote. They have the default options, and may import all the library.
    pub generated: Vec<Symbol>,
    /// The module that a program starts from.
    pub main: Option<Symbol>,
    /// What each name in an `import` may mean, besides its own modules.
    pub imports: Map<Symbol, Vec<Provider>>,
    /// The names of the modules that it gives to others.
    pub exports: Vec<Symbol>,
}

/// A module that a dependency offers.
#[derive(Clone, Copy, Debug)]
pub struct Provider {
    /// The package that it is seen through, which `import "package" M` names.
    pub package: Symbol,
    pub home: Home,
    /// Its name at home, which a re-export may have changed.
    pub module: Symbol,
}

/// The part of [`Options`] that each component has for itself.
#[derive(Clone, Debug, Default)]
pub struct ModuleOptions {
    /// Before a module's own pragmas.
    pub extensions: Extensions,
    pub cpp: Cpp,
    pub warnings: Warnings,
    pub level: Level,
    pub full_laziness: FullLaziness,
}

/// The options of one module.
#[derive(Clone, Copy)]
pub(crate) struct Chosen<'a> {
    pub extensions: Extensions,
    pub cpp: &'a Cpp,
    pub warnings: &'a Warnings,
    pub level: Level,
    pub full_laziness: FullLaziness,
}

macro_rules! chosen {
    ($options:expr) => {
        Chosen {
            extensions: $options.extensions,
            cpp: &$options.cpp,
            warnings: &$options.warnings,
            level: $options.level,
            full_laziness: $options.full_laziness,
        }
    };
}

impl Options {
    /// Puts the root source in a component, whose options become these.
    pub fn enter(&mut self, unit: UnitId) {
        ModuleOptions {
            extensions: self.extensions,
            cpp: self.cpp,
            warnings: self.warnings,
            level: self.level,
            full_laziness: self.full_laziness,
        } = self.components[&unit].options.clone();
        self.unit = Some(unit);
    }

    pub(crate) fn root_home(&self) -> Home {
        self.unit.map_or(Home::Loose, Home::Unit)
    }

    pub(crate) fn component(&self, home: Home) -> Option<&Component> {
        self.components.get(&home.unit()?)
    }

    /// `name` is unknown for the root, until its header has been read.
    pub(crate) fn of_module(&self, home: Home, name: Option<Symbol>) -> Chosen<'_> {
        static DEFAULT: LazyLock<ModuleOptions> = LazyLock::new(ModuleOptions::default);
        match self.component(home) {
            _ if home == Home::Library => chosen!(DEFAULT),
            Some(component) if name.is_some_and(|it| component.generated.contains(&it)) => chosen!(DEFAULT),
            Some(component) if home != self.root_home() => chosen!(component.options),
            _ => chosen!(self),
        }
    }

    pub(crate) fn is_dependency(&self, home: Home) -> bool {
        self.component(home).is_some_and(|component| component.is_dependency)
    }

    /// Says which package a fault is in, if that is a dependency.
    pub(crate) fn attribute(&self, home: Home, report: Report) -> Report {
        match self.component(home).filter(|component| component.is_dependency) {
            Some(component) => report.note(format!("this is in the package `{}`", component.release)),
            None => report,
        }
    }
}
