//! A repository that runs hackage-server, and so answers for one package at a time.

use super::{Server, Source};
use crate::digest::Digest;
use gic_packages::{PackageId, PackageName, Release, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::path::PathBuf;

/// The most bytes of a list or a `.cabal` file.
pub const TEXT_LIMIT: u64 = 16 << 20;

pub struct Hackage<'a>(pub Server<'a>);

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Preferred {
    normal_version: Vec<String>,
    /// Only older servers have these.
    unpreferred_version: Vec<String>,
    deprecated_version: Vec<String>,
}

#[derive(Deserialize)]
struct Revision {
    number: u32,
    /// Older servers do not give it.
    sha256: Option<String>,
}

impl Hackage<'_> {
    fn json<T: DeserializeOwned>(&self, route: &str, subject: String) -> Result<Option<T>> {
        let download = self.0.download(route, subject, TEXT_LIMIT, None);
        let parsed = self.0.store.download(&download)?.map(|bytes| serde_json::from_slice(&bytes));
        parsed
            .transpose()
            .map_err(|it| download.failure(&format!("the answer is not what Hackage gives: {it}")))
    }

    /// Each version, and whether it is deprecated.
    fn versions(&self, package: &PackageName) -> Result<Vec<(String, bool)>> {
        let route = format!("package/{package}/preferred.json");
        let listed: Preferred = self.json(&route, format!("the versions of {package}"))?.unwrap_or_default();
        let avoided = listed.unpreferred_version.into_iter().chain(listed.deprecated_version);
        Ok(listed
            .normal_version
            .into_iter()
            .map(|it| (it, false))
            .chain(avoided.map(|it| (it, true)))
            .collect())
    }

    fn newest_revision(&self, package: &PackageId) -> Result<Vec<u8>> {
        let route = format!("package/{package}/revisions/.json");
        let revisions: Vec<Revision> =
            self.json(&route, format!("the revisions of {package}"))?.unwrap_or_default();
        let (route, digest) = match revisions.into_iter().max_by_key(|revision| revision.number) {
            Some(Revision { number, sha256 }) => (format!("revision/{number}"), sha256.map(Digest::Sha256)),
            None => (package.name.to_string(), None),
        };
        let (route, subject) = (format!("package/{package}/{route}.cabal"), format!("{package}.cabal"));
        self.0.store.demand(&self.0.download(&route, subject, TEXT_LIMIT, digest.as_ref()))
    }

    /// Names that differ only in case are different packages, which some file systems cannot tell apart.
    fn list_name(&self, package: &PackageName, list: &str) -> String {
        format!("{}/{package}-{:.8}/{list}", self.0.key, crate::digest::key(&[package.as_str()]))
    }
}

impl Source for Hackage<'_> {
    /// Offline, it lists only the versions that it can describe.
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>> {
        let store = self.0.store;
        let mut versions =
            store.remembered(&self.list_name(package, "versions"), || self.versions(package))?;
        if store.settings.offline && !versions.is_empty() {
            versions.retain(|(version, _)| store.list_path(&self.list_name(package, version)).exists());
            if versions.is_empty() {
                store.need_network(package.as_str())?;
            }
        }
        let release =
            |(text, deprecated): (String, bool)| Some(Release { version: text.parse().ok()?, deprecated });
        Ok(versions.into_iter().filter_map(release).collect())
    }

    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        let name = self.list_name(&package.name, &package.version.to_string());
        self.0.store.remembered(&name, || self.newest_revision(package))
    }

    fn folder(&self, package: &PackageId) -> Result<PathBuf> {
        self.0.unpacked(package, &format!("package/{package}/{package}.tar.gz"), None)
    }
}
