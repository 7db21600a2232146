//! A project: its local packages, and what `cabal.project` says about building them.

use crate::{Error, Files, Result};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Project {
    /// The folder of `cabal.project`, of the only `.cabal` file, or of the script.
    pub root: PathBuf,
    /// The active repositories. Of two that have the same release, the later one wins.
    pub repositories: Vec<RepositoryEntry>,
    /// Each must be checked out and given to [`Project::add_checkout`] before planning.
    pub source_repositories: Vec<SourceRepository>,
    /// About the project's own files.
    pub warnings: Vec<Error>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RepositoryEntry {
    pub name: String,
    /// As written. Hackage has none unless the project gives it one.
    pub url: Option<String>,
    /// If it has a package at all, the earlier repositories' versions of that are hidden.
    pub overrides: bool,
}

/// A `source-repository-package` stanza, of type `git`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceRepository {
    pub location: String,
    /// A tag or a commit.
    pub tag: Option<String>,
    pub branch: Option<String>,
    /// The folders of its packages, which stay inside the checkout. None means the top one.
    pub subfolders: Vec<String>,
}

impl Project {
    /// The project that an absolute `folder` is in: that of the nearest `cabal.project` in or above
    /// it, or else that of the nearest `.cabal` file.
    pub fn find(_files: &dyn Files, _folder: &Path) -> Result<Option<Project>> {
        Ok(None)
    }

    /// The project of one file, whose only executable it is. `packages` are dependencies from the
    /// command line, such as `vector`, `vector-0.13.2.0` or `vector >=0.13`. Without those, and
    /// without a `{- cabal: … -}` header, the file needs no project.
    pub fn script(_files: &dyn Files, _path: &Path, _packages: &[String]) -> Result<Option<Project>> {
        Ok(None)
    }

    /// Adds the packages of a source repository that is checked out in `folder`.
    pub fn add_checkout(
        &mut self,
        _files: &dyn Files,
        _source: &SourceRepository,
        _folder: &Path,
    ) -> Result<()> {
        Ok(())
    }
}
