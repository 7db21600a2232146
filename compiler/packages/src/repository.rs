//! What the solver and the planner need of package repositories.

use crate::{Error, PackageId, PackageName, Result, Version};
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    pub version: Version,
    /// It is outside the package's preferred versions, so it is chosen only if no other will do.
    pub deprecated: bool,
}

/// All the active repositories of a project, as one. It is asked only about packages that are
/// neither local nor bundled, and only when the solver reaches them.
pub trait Repository {
    /// In any order. None if no repository knows the package.
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>>;

    /// The newest revision of a release's `.cabal` file.
    fn description(&self, package: &PackageId) -> Result<Vec<u8>>;

    /// For each package, the folder that holds its unpacked sources.
    fn sources(&self, packages: &[PackageId]) -> Result<Vec<PathBuf>>;
}

/// A repository without packages.
pub struct NoRepository;

impl Repository for NoRepository {
    fn releases(&self, _: &PackageName) -> Result<Vec<Release>> {
        Ok(Vec::new())
    }

    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        Err(Error::new("missing-package", format!("no repository has `{package}`")))
    }

    fn sources(&self, packages: &[PackageId]) -> Result<Vec<PathBuf>> {
        packages.iter().map(|package| self.description(package).map(|_| PathBuf::new())).collect()
    }
}
