//! The versions and descriptions of packages, each fetched once and only when it is asked for.

use crate::bundled::bundled_version;
use crate::description::{Description, Setting};
use crate::{
    Error, Origin, PackageId, PackageName, Platform, Project, Repository, Result, Version, VersionRange,
};
use gic_base::Table;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

pub struct Catalog<'a> {
    pub project: &'a Project,
    repository: &'a dyn Repository,
    /// The bounds in every local stanza, even those that are not being built. Keeping within them
    /// lets `gic build` and `gic test` agree on versions.
    local_bounds: Table<PackageName, Vec<VersionRange>>,
    versions: RefCell<Table<PackageName, Rc<[Version]>>>,
    descriptions: RefCell<Table<PackageId, Result<Arc<Description>>>>,
}

impl<'a> Catalog<'a> {
    pub fn new(project: &'a Project, repository: &'a dyn Repository, platform: &Platform) -> Catalog<'a> {
        let mut local_bounds = Table::<_, Vec<_>>::default();
        for description in project.local_packages().map(|package| &package.description) {
            for (guard, entry) in
                description.stanzas.iter().flat_map(|it| it.tree.guarded(platform, &|_| None))
            {
                if let (Setting::Dependency(on), true) = (&entry.setting, guard.holds(platform)) {
                    let range = project.settings.relaxed(&description.id, &on.package, &on.range);
                    local_bounds.entry(on.package.clone()).or_default().push(range.into());
                }
            }
        }
        Catalog {
            project,
            repository,
            local_bounds,
            versions: RefCell::default(),
            descriptions: RefCell::default(),
        }
    }

    /// A package of the project hides a bundled one.
    pub fn bundled(&self, name: &PackageName) -> Option<Version> {
        bundled_version(name).filter(|_| !self.project.packages.contains_key(name))
    }

    pub fn origin(&self, name: &PackageName) -> Origin {
        self.project.packages.get(name).map_or(Origin::Repository, |package| package.origin)
    }

    /// The best first.
    pub fn versions(&self, name: &PackageName) -> Result<Rc<[Version]>> {
        if let Some(known) = self.versions.borrow().get(name) {
            return Ok(known.clone());
        }
        let versions: Rc<[Version]> = match self.project.packages.get(name) {
            Some(package) => [package.description.id.version.clone()].into(),
            None => self.ranked_releases(name)?.into(),
        };
        self.versions.borrow_mut().insert(name.clone(), versions.clone());
        Ok(versions)
    }

    fn ranked_releases(&self, name: &PackageName) -> Result<Vec<Version>> {
        let (settings, mut releases) = (&self.project.settings, self.repository.releases(name)?);
        releases.sort_by(|one, other| one.version.cmp(&other.version));
        if !settings.prefer_oldest {
            releases.reverse();
        }
        releases.sort_by_cached_key(|release| {
            let misses = |range: &VersionRange| !range.contains(&release.version);
            let preferences =
                settings.preferences.iter().filter(|(package, range)| package == name && misses(range));
            let breaks_bound = self.local_bounds.get(name).is_some_and(|ranges| ranges.iter().any(misses));
            (breaks_bound, preferences.count() + usize::from(release.deprecated))
        });
        Ok(releases.into_iter().map(|release| release.version).collect())
    }

    /// The outer error is the repository's, and ends the search. The inner one is the file's.
    pub fn description(&self, id: &PackageId) -> Result<Result<Arc<Description>>> {
        if let Some(package) = self.project.packages.get(&id.name) {
            return Ok(Ok(package.description.clone()));
        }
        if let Some(known) = self.descriptions.borrow().get(id) {
            return Ok(known.clone());
        }
        let path = format!("{id}/{}.cabal", id.name);
        let parsed = Description::parse(Path::new(&path), &self.repository.description(id)?);
        let checked = parsed.and_then(|description| match description.id == *id {
            true => Ok(Arc::new(description)),
            false => Err(Error::new("package-name", format!("`{path}` describes `{}`", description.id))),
        });
        self.descriptions.borrow_mut().insert(id.clone(), checked.clone());
        Ok(checked)
    }
}
