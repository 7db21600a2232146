//! A `file+noindex` repository: a folder of archives, each named as in `split-0.2.5.tar.gz`.

use super::{Source, with_preferences};
use crate::digest;
use crate::store::{Store, file_failure};
use gic_packages::{Error, PackageId, PackageName, Release, Result};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

pub struct Local<'a> {
    store: &'a Store,
    name: String,
    folder: PathBuf,
    packages: OnceLock<Result<Vec<PackageId>>>,
}

/// Changes when a file does.
pub fn stamp(path: &Path) -> io::Result<String> {
    let metadata = path.metadata()?;
    Ok(digest::key(&[&format!("{:?}", (path, metadata.len(), metadata.modified()?))]))
}

impl<'a> Local<'a> {
    pub fn new(store: &'a Store, name: &str, folder: PathBuf) -> Local<'a> {
        Local { store, name: name.to_owned(), folder, packages: OnceLock::new() }
    }

    fn list(&self) -> Result<Vec<PackageId>> {
        let entries = fs::read_dir(&self.folder).map_err(|error| {
            file_failure("read", &self.folder, &error).note(format!("it is the repository `{}`", self.name))
        })?;
        let package = |entry: fs::DirEntry| entry.file_name().to_str()?.strip_suffix(".tar.gz")?.parse().ok();
        Ok(entries.flatten().filter_map(package).collect())
    }
}

impl Source for Local<'_> {
    fn releases(&self, package: &PackageName) -> Result<Vec<Release>> {
        let all = self.packages.get_or_init(|| self.list()).as_ref().map_err(Error::clone)?;
        let versions = all.iter().filter(|it| it.name == *package).map(|it| it.version.clone()).collect();
        let preferences = fs::read_to_string(self.folder.join("preferred-versions")).unwrap_or_default();
        Ok(with_preferences(package, versions, &preferences))
    }

    /// A `.cabal` file beside the archive is a revision.
    fn description(&self, package: &PackageId) -> Result<Vec<u8>> {
        let mut path = self.folder.join(format!("{package}.cabal"));
        if !path.is_file() {
            path = self.folder(package)?.join(format!("{}.cabal", package.name));
        }
        fs::read(&path).map_err(|error| file_failure("read", &path, &error))
    }

    fn folder(&self, package: &PackageId) -> Result<PathBuf> {
        let path = self.folder.join(format!("{package}.tar.gz"));
        let unreadable = |error| file_failure("read", &path, &error);
        let (key, origin) = (stamp(&path).map_err(unreadable)?, path.display().to_string());
        self.store.unpacked(package, &key, &origin, || fs::read(&path).map_err(unreadable))
    }
}
