//! A project's repositories, as the one that the solver sees.

mod hackage;
mod indexed;
mod local;

use crate::digest::{self, Digest};
use crate::http::{Download, without_password};
use crate::progress::lock;
use crate::store::Store;
use gic_packages::{Error, PackageId, PackageName, Release, Repository, RepositoryEntry, Result};
use gic_packages::{Version, VersionRange};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::thread;

const HACKAGE_HOST: &str = "hackage.haskell.org";
const DOWNLOADS_AT_ONCE: usize = 4;

/// One repository.
trait Source: Sync {
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>>;
    fn description(&self, package: &PackageId) -> Result<Vec<u8>>;
    fn folder(&self, package: &PackageId) -> Result<PathBuf>;
}

struct Member<'a> {
    name: String,
    source: Box<dyn Source + 'a>,
    overrides: bool,
    /// Why it could not be reached. Then it is not tried again.
    failure: OnceLock<Error>,
}

pub struct Repositories<'a> {
    store: &'a Store,
    /// In order of precedence.
    members: Vec<Member<'a>>,
    /// The member that has each release that was listed.
    owners: Mutex<BTreeMap<PackageId, usize>>,
}

impl Store {
    /// A relative path in an entry starts from `root`.
    pub fn repositories(&self, entries: &[RepositoryEntry], root: &Path) -> Result<Repositories<'_>> {
        let mut members = Vec::new();
        for entry in entries.iter().rev() {
            members.extend(self.source(entry, root)?.map(|source| Member {
                name: entry.name.clone(),
                source,
                overrides: entry.overrides,
                failure: OnceLock::new(),
            }));
        }
        Ok(Repositories { store: self, members, owners: Mutex::default() })
    }

    fn source(&self, entry: &RepositoryEntry, root: &Path) -> Result<Option<Box<dyn Source + '_>>> {
        let is_hackage = |url: &&str| url.split('/').nth(2) == Some(HACKAGE_HOST);
        let Some(url) = entry.url.as_deref().filter(|url| !is_hackage(url)) else {
            let server = self.settings.hackage.as_deref().map(|url| Server::new(self, "GIC_HACKAGE", url));
            return Ok(server.transpose()?.map(|server| Box::new(hackage::Hackage(server)) as _));
        };
        Ok(Some(match url.strip_prefix("file+noindex:") {
            Some(path) => Box::new(local::Local::new(self, &entry.name, root.join(file_path(path)))),
            None => {
                let url = url
                    .strip_prefix("file:")
                    .map_or(url.to_owned(), |path| format!("file:{}", root.join(file_path(path)).display()));
                let server = Server::new(self, &format!("the repository `{}`", entry.name), &url)?;
                Box::new(indexed::Indexed::new(server, &entry.name))
            }
        }))
    }
}

/// The path in what follows a URL's scheme. A fragment, such as `#shared-cache`, is for cabal.
fn file_path(rest: &str) -> &str {
    let path = rest.split('#').next().unwrap_or_default();
    path.strip_prefix("//").unwrap_or(path)
}

impl Repositories<'_> {
    fn owner(&self, package: &PackageId) -> Result<&dyn Source> {
        if !lock(&self.owners).contains_key(package) {
            self.releases(&package.name)?;
        }
        let owner = lock(&self.owners).get(package).map(|&at| &*self.members[at].source);
        owner.ok_or_else(|| Error::new("missing-package", format!("no repository has `{package}`")))
    }
}

impl Repository for Repositories<'_> {
    /// A repository that cannot be asked is an error only if no other has the package.
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>> {
        let (mut releases, mut failures) = (BTreeMap::new(), Vec::new());
        for (at, member) in self.members.iter().enumerate() {
            let listed = member.failure.get().cloned().map_or_else(|| member.source.releases(package), Err);
            match listed {
                Ok(listed) if listed.is_empty() => {}
                Ok(listed) => {
                    for release in listed {
                        releases.entry(release.version.clone()).or_insert((at, release));
                    }
                    if member.overrides {
                        break;
                    }
                }
                Err(error) if ["download", "offline"].contains(&&*error.diagnostic.code) => {
                    failures.push((member, error))
                }
                Err(error) => return Err(error),
            }
        }
        for (member, error) in failures {
            if releases.is_empty() {
                return Err(error);
            }
            if !self.store.settings.offline && member.failure.set(error.clone()).is_ok() {
                self.store.warn(error.note(format!("the build goes on without `{}`", member.name)));
            }
        }
        let id = |version: &Version| PackageId { name: package.clone(), version: version.clone() };
        lock(&self.owners).extend(releases.iter().map(|(version, &(at, _))| (id(version), at)));
        Ok(releases.into_values().map(|(_, release)| release).collect())
    }

    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        self.owner(package)?.description(package)
    }

    fn sources(&self, packages: &[PackageId]) -> Result<Vec<PathBuf>> {
        let owners = packages.iter().map(|package| self.owner(package)).collect::<Result<Vec<_>>>()?;
        let folders = vec![OnceLock::new(); packages.len()];
        let pending = Mutex::new(0..packages.len());
        let next = || lock(&pending).next();
        let work = || {
            while let Some(at) = next() {
                if folders[at].get_or_init(|| owners[at].folder(&packages[at])).is_err() {
                    *lock(&pending) = 0..0;
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..DOWNLOADS_AT_ONCE.min(packages.len()) {
                thread::Builder::new().spawn_scoped(scope, work).ok();
            }
            work();
        });
        folders.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}

/// A repository's address, with what all that have one share.
#[derive(Clone)]
struct Server<'a> {
    store: &'a Store,
    /// Without a slash at its end.
    url: String,
    /// Stands for it in the store.
    key: String,
}

impl<'a> Server<'a> {
    fn new(store: &'a Store, origin: &str, url: &str) -> Result<Server<'a>> {
        let (url, shown) = (url.trim_end_matches('/').to_owned(), without_password(url));
        if !["https://", "http://", "file:"].iter().any(|scheme| url.starts_with(scheme)) {
            return Err(Error::new(
                "repository",
                format!("gic cannot use `{shown}`, the address of {origin}"),
            )
            .note("an address starts with `https://`, `http://`, `file:` or `file+noindex:`"));
        }
        Ok(Server { store, key: digest::key(&[&without_password(&url)]), url })
    }

    fn download<'d>(
        &self,
        route: &str,
        subject: String,
        limit: u64,
        digest: Option<&'d Digest>,
    ) -> Download<'d> {
        Download { url: format!("{}/{route}", self.url), subject, limit, digest }
    }

    /// The folder of a package whose archive is at `route`.
    fn unpacked(&self, package: &PackageId, route: &str, digest: Option<&Digest>) -> Result<PathBuf> {
        let download = self.download(route, package.to_string(), self.store.settings.package_limit, digest);
        let key =
            if let Some(Digest::Sha256(hash)) = digest { digest::key(&[hash]) } else { self.key.clone() };
        self.store.unpacked(package, &key, &without_password(&download.url), || self.store.demand(&download))
    }
}

/// Marks the versions that are outside what a `preferred-versions` file says, in lines such as `lens <5 || >5`.
fn with_preferences(package: &PackageName, versions: Vec<Version>, preferences: &str) -> Vec<Release> {
    let lines = preferences.lines().filter_map(|line| line.trim().strip_prefix(package.as_str()));
    let ranges = lines.filter(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '-'));
    let ranges: Vec<VersionRange> = ranges.filter_map(|range| range.trim().parse().ok()).collect();
    let release = |version| Release { deprecated: !ranges.iter().all(|it| it.contains(&version)), version };
    versions.into_iter().map(release).collect()
}
