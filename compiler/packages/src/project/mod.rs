//! A project: its local packages, and what `cabal.project` says about building them.

mod glob;
mod read;
mod script;
pub(crate) mod settings;

use crate::description::{Description, Setting, library_name};
use crate::files::{self, is_file, join};
use crate::{Error, FileKind, Files, Origin, PackageName, Platform, Result};
use gic_base::Map;
use read::Reader;
use settings::Settings;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    pub(crate) packages: Map<PackageName, Package>,
    pub(crate) settings: Settings,
    /// Its one local package is meant, whatever the current folder.
    pub(crate) is_script: bool,
}

/// A package that is in a folder, and not in a repository.
#[derive(Clone, Debug)]
pub(crate) struct Package {
    pub description: Arc<Description>,
    pub folder: PathBuf,
    pub origin: Origin,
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
    pub fn find(files: &dyn Files, platform: &Platform, folder: &Path) -> Result<Option<Project>> {
        let explicit = folder.ancestors().find(|folder| is_file(files, &folder.join("cabal.project")));
        let implicit = || folder.ancestors().find(|folder| !description_files(files, folder).is_empty());
        let Some(root) = explicit.or_else(implicit) else { return Ok(None) };
        let reader = read_project_files(files, platform, root)?;
        let names_packages = reader.names_packages;
        let mut project = reader.finish()?;
        if !names_packages {
            project.add_package(files, root, Origin::Local)?;
        }
        Ok(Some(project))
    }

    /// Adds the packages of a source repository that is checked out in `folder`.
    pub fn add_checkout(
        &mut self,
        files: &dyn Files,
        source: &SourceRepository,
        folder: &Path,
    ) -> Result<()> {
        let top = [".".to_owned()];
        for subfolder in if source.subfolders.is_empty() { &top } else { source.subfolders.as_slice() } {
            if !self.add_package(files, &join(folder, subfolder), Origin::Checkout)? {
                let title =
                    format!("the repository `{}` has no `.cabal` file in `{subfolder}`", source.location);
                return Err(
                    Error::new("project-packages", title).hint("`subdir` names its packages' folders")
                );
            }
        }
        Ok(())
    }

    /// Takes a `.cabal` file or its folder, and tells whether it was one.
    fn add_package(&mut self, files: &dyn Files, path: &Path, origin: Origin) -> Result<bool> {
        let Some(path) = description_file(files, path)? else { return Ok(false) };
        let description = Description::parse(&path, &files::read(files, &path)?)?;
        if let Some(Package { description: first, .. }) = self.packages.get(&description.id.name) {
            let (name, paths) = (&first.id.name, [&first.file.name, &description.file.name]);
            let twice = || Error::new("project-packages", format!("the project has two packages `{name}`"));
            let [first, second] = paths;
            return if first == second {
                Ok(true)
            } else {
                Err(twice().note(format!("they are `{first}` and `{second}`")))
            };
        }
        if origin == Origin::Local {
            self.warnings.extend_from_slice(&description.warnings);
        }
        let folder = path.parent().unwrap_or(&path).to_owned();
        self.packages.insert(
            description.id.name.clone(),
            Package { description: Arc::new(description), folder, origin },
        );
        Ok(true)
    }

    /// Each module that the main library of one of its packages may expose, with that package.
    pub fn exposed_modules(&self, platform: &Platform) -> Vec<(&str, &PackageName)> {
        let mut found = Vec::new();
        for (name, package) in &self.packages {
            let library = package.description.stanza(&library_name(name));
            for (_, entry) in library.into_iter().flat_map(|it| it.tree.guarded(platform, &|_| None)) {
                if let Setting::ExposedModule(module) = &entry.setting {
                    found.push((module.as_str(), name));
                }
            }
        }
        found
    }

    pub(crate) fn local_packages(&self) -> impl Iterator<Item = &Package> {
        self.packages.values().filter(|package| package.origin == Origin::Local)
    }
}

fn read_project_files<'a>(files: &'a dyn Files, platform: &'a Platform, root: &Path) -> Result<Reader<'a>> {
    let mut reader = Reader::new(files, platform, root);
    let paths = ["cabal.project", "cabal.project.freeze", "cabal.project.local"].map(|name| root.join(name));
    paths.iter().filter(|path| is_file(files, path)).try_for_each(|path| reader.file(path))?;
    Ok(reader)
}

fn is_description(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cabal"))
}

pub(crate) fn description_files(files: &dyn Files, folder: &Path) -> Vec<PathBuf> {
    let paths = files.list(folder).into_iter().map(|name| folder.join(name));
    let mut paths: Vec<_> = paths.filter(|path| is_description(path) && is_file(files, path)).collect();
    paths.sort();
    paths
}

fn description_file(files: &dyn Files, path: &Path) -> Result<Option<PathBuf>> {
    if files.kind(path) != Some(FileKind::Folder) {
        return Ok(is_description(path).then(|| path.to_owned()));
    }
    match description_files(files, path).as_slice() {
        [first, second, ..] => {
            let title = format!("there are several `.cabal` files in `{}`", path.display());
            let [first, second] = [first, second].map(|file| file.file_name().unwrap_or_default().display());
            Err(Error::new("project-packages", title)
                .note(format!("two are `{first}` and `{second}`"))
                .hint("name one under `packages:` in `cabal.project`"))
        }
        one => Ok(one.first().cloned()),
    }
}
