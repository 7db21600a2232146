//! A plan and its components.

use crate::{ComponentKind, ComponentName, Error, PackageId, PackageName, VersionRange};
use gic_base::Map;
use std::path::PathBuf;

#[derive(Clone, Debug)]
pub struct Plan {
    /// Each comes after those that it depends on. Bundled packages have none.
    pub components: Vec<Component>,
    /// Those that were asked for.
    pub roots: Vec<ComponentId>,
    pub warnings: Vec<Error>,
}

/// An index into [`Plan::components`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentId(pub u32);

impl std::ops::Index<ComponentId> for Plan {
    type Output = Component;

    fn index(&self, id: ComponentId) -> &Component {
        &self.components[id.0 as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// One of the project's own packages. Only these show their warnings.
    Local,
    Checkout,
    Repository,
}

#[derive(Clone, Debug)]
pub struct Component {
    pub package: PackageId,
    pub name: ComponentName,
    pub origin: Origin,
    /// The package's folder, where its tests run. The paths below start with it.
    pub folder: PathBuf,
    /// Where to look for a module that is imported but not listed. It hides one of `imports`.
    pub source_folders: Vec<PathBuf>,
    /// The exposed and the other modules.
    pub modules: Vec<Module>,
    /// The generated modules that are not listed. One is compiled only if it is imported.
    pub implicit_modules: Vec<Module>,
    /// A program's `main-is`. Its name is `Main` unless `-main-is` gives another.
    pub main: Option<Module>,
    /// The function that a program starts with: `main`, unless `-main-is` gives another.
    pub main_function: String,
    /// The libraries that it names, but for bundled ones.
    pub dependencies: Vec<ComponentId>,
    /// What each name in an `import` may mean, besides its own modules. Several are an ambiguity,
    /// unless the import names a package.
    pub imports: Map<String, Vec<Import>>,
    /// What a library gives to those that depend on it: exposed modules and re-exports.
    pub exports: Map<String, Import>,
    pub options: Options,
    /// Its `build-tool-depends`, for `-pgmF`. A tool need not be built unless a module uses it.
    pub tools: Vec<Tool>,
    /// The folder of the package's data files, if it has any.
    pub data_folder: Option<PathBuf>,
}

impl Component {
    /// Unique in a plan, and the same on every machine: `split-0.2.5` for a main library,
    /// and otherwise as in `hello-1.0:exe:hello`.
    pub fn unit(&self) -> String {
        match self.name.kind == ComponentKind::Library && self.name.name == self.package.name.as_str() {
            true => self.package.to_string(),
            false => format!("{}:{}", self.package, self.name),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub name: String,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// A `.hs` or `.lhs` file.
    Haskell(PathBuf),
    /// A file for alex or happy, which is run as `TOOL ARGUMENTS -o OUTPUT PATH`.
    Preprocessed { path: PathBuf, tool: Tool, arguments: Vec<String> },
    /// The text of `Paths_NAME` or `PackageInfo_NAME`. It imports from `base` alone, and is
    /// compiled with gic's default options, in place of its component's.
    Generated(String),
}

/// A module of a library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The package that it is seen through, which `import "package" M` names.
    pub package: PackageName,
    pub home: Home,
    /// Its name at home, which a re-export or a mixin may have changed.
    pub module: String,
}

/// Where a module is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Bundled,
    Component(ComponentId),
}

/// An executable that a build runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tool {
    pub package: PackageName,
    pub executable: String,
    pub range: VersionRange,
}

/// A component's fields and `ghc-options`, sorted by what they mean.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The language, and then the extensions in order, as a `LANGUAGE` pragma spells them.
    pub extensions: Vec<String>,
    /// Each as what follows `#define`: the platform's, Cabal's and the component's own.
    pub macros: Vec<String>,
    /// Where `#include` looks, before [`crate::Platform::header`].
    pub include_folders: Vec<PathBuf>,
    /// The level of the last `-O`, or of `optimization` in `cabal.project`.
    pub optimization: Option<u8>,
    /// The program of `-F -pgmF`, with the arguments of `-optF`.
    pub preprocessor: Option<(String, Vec<String>)>,
    /// The `ghc-options` that no other field holds, such as those for warnings.
    pub ghc_options: Vec<String>,
    pub c_sources: Vec<PathBuf>,
    pub cc_options: Vec<String>,
    /// System libraries, all of which were found.
    pub libraries: Vec<String>,
    pub library_folders: Vec<PathBuf>,
}
