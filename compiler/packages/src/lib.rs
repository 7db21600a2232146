//! Cabal's files, the version solver and the plan of a build.
//!
//! [`Project::find`] reads a project. A [`Planner`] chooses its versions and flags, and gives a
//! [`Plan`]: the components to compile, each with its files, options and visible modules.
//! The world is reached only through [`Files`] and [`Repository`].

mod bundled;
mod description;
mod error;
mod files;
mod name;
mod plan;
mod platform;
mod project;
mod repository;
mod solver;
mod syntax;
mod template;
mod version;
mod well_known;

pub use bundled::bundled_macros;
pub use error::{Error, Result};
pub use files::{FileKind, Files};
pub use name::{ComponentKind, ComponentName, PackageId, PackageName};
pub use plan::{
    Component, ComponentId, Home, Import, Module, Options, Origin, Plan, Planner, Purpose, Request, Source,
    Tool, Toolchain,
};
pub use platform::Platform;
pub use project::{Project, RepositoryEntry, SourceRepository};
pub use repository::{NoRepository, Release, Repository};
pub use template::new_project;
pub use version::{Version, VersionRange};
pub use well_known::package_of_module;
