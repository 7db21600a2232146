//! The store's folder, and how things enter it.
//!
//! | Folder | Holds |
//! |---|---|
//! | `lists` | What repositories have said: versions, `.cabal` files and indexes. Also the commits of git's names. |
//! | `sources` | Unpacked packages and checkouts. |
//! | `partial` | What is being made. |

use crate::http::{Client, Download};
use crate::progress::{Progress, lock};
use crate::{Settings, archive};
use gic_packages::{Error, PackageId, Result};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, OnceLock};
use std::time::Duration;
use std::{fs, io};
use tempfile::TempDir;

/// What is partial for this long was left by a build that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

pub struct Store {
    pub(crate) settings: Settings,
    pub(crate) progress: Progress,
    client: OnceLock<Result<Client>>,
    freshness: Mutex<Freshness>,
    warnings: Mutex<Vec<Error>>,
    swept: Once,
}

#[derive(Default)]
struct Freshness {
    /// Whether the lists that earlier runs stored are to be asked for again.
    demanded: bool,
    old_list_used: bool,
    /// The lists that this run has stored.
    fresh: BTreeSet<PathBuf>,
}

pub fn file_failure(verb: &str, path: &Path, error: &io::Error) -> Error {
    Error::new("file", format!("cannot {verb} {}: {error}", path.display()))
}

impl Store {
    pub fn new(mut settings: Settings) -> Store {
        Store {
            progress: Progress::new(settings.progress.take()),
            settings,
            client: OnceLock::new(),
            freshness: Mutex::default(),
            warnings: Mutex::default(),
            swept: Once::new(),
        }
    }

    /// From now on, asks once more for each list of versions, revision and branch that it needs. Says
    /// whether that could change an answer that it has given.
    pub fn refresh(&self) -> bool {
        let mut freshness = lock(&self.freshness);
        freshness.demanded = !self.settings.offline;
        freshness.demanded && std::mem::take(&mut freshness.old_list_used)
    }

    pub(crate) fn is_refreshing(&self) -> bool {
        lock(&self.freshness).demanded
    }

    /// Takes the warnings so far.
    pub fn warnings(&self) -> Vec<Error> {
        std::mem::take(&mut lock(&self.warnings))
    }

    pub(crate) fn warn(&self, mut warning: Error) {
        warning.diagnostic.severity = gic_base::Severity::Warning;
        lock(&self.warnings).push(warning);
    }

    /// The error for what cannot be had without the network.
    pub(crate) fn need_network(&self, subject: &str) -> Result<()> {
        let title = format!("cannot download {subject}, since the build is offline");
        if self.settings.offline {
            Err(Error::new("offline", title).hint("build once without --offline"))
        } else {
            Ok(())
        }
    }

    /// Gives nothing if the server has no such file.
    pub(crate) fn download(&self, download: &Download) -> Result<Option<Vec<u8>>> {
        if let Some(path) = download.url.strip_prefix("file:") {
            let bytes = match fs::read(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                read => read.map_err(|error| file_failure("read", Path::new(path), &error))?,
            };
            let checked = download.digest.map_or(Ok(()), |digest| digest.check(&bytes));
            return checked.map(|()| Some(bytes)).map_err(|cause| download.failure(&cause));
        }
        self.need_network(&download.subject)?;
        let client =
            self.client.get_or_init(|| Client::new(&self.settings)).as_ref().map_err(Error::clone)?;
        client.get(download, &self.progress.start(&download.subject))
    }

    pub(crate) fn demand(&self, download: &Download) -> Result<Vec<u8>> {
        self.download(download)?.ok_or_else(|| download.failure("the server does not have it"))
    }

    pub(crate) fn list_path(&self, name: &str) -> PathBuf {
        self.settings.folder.join("lists").join(name)
    }

    pub(crate) fn source_path(&self, name: &str) -> PathBuf {
        self.settings.folder.join("sources").join(name)
    }

    /// What `read` finds in a file of `lists`. First `write` makes that file, if it is missing, damaged or
    /// due to be refreshed.
    pub(crate) fn list<T>(
        &self,
        name: &str,
        read: impl Fn(&Path) -> Option<T>,
        write: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<T> {
        let path = self.list_path(name);
        let mut freshness = lock(&self.freshness);
        let is_fresh = freshness.fresh.contains(&path);
        if let Some(found) = (is_fresh || !freshness.demanded).then(|| read(&path)).flatten() {
            freshness.old_list_used |= !is_fresh;
            return Ok(found);
        }
        drop(freshness);
        self.place(&path, write)?;
        lock(&self.freshness).fresh.insert(path.clone());
        read(&path).ok_or_else(|| Error::new("file", format!("cannot read {}", path.display())))
    }

    /// Like `list`, for a small value.
    pub(crate) fn remembered<T>(&self, name: &str, ask: impl FnOnce() -> Result<T>) -> Result<T>
    where
        T: serde::Serialize + serde::de::DeserializeOwned,
    {
        let write = |path: &Path| {
            let bytes = postcard::to_stdvec(&ask()?).map_err(io::Error::other);
            bytes.and_then(|bytes| fs::write(path, bytes)).map_err(|it| file_failure("write", path, &it))
        };
        self.list(name, |path| postcard::from_bytes(&fs::read(path).ok()?).ok(), write)
    }

    /// The folder of a package. If it is missing, it is unpacked from what `fetch` gives.
    pub(crate) fn unpacked(
        &self,
        package: &PackageId,
        key: &str,
        origin: &str,
        fetch: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<PathBuf> {
        let path = self.source_path(&format!("{package}-{key}"));
        if !path.is_dir() {
            let bytes = fetch()?;
            self.place(&path, |folder| {
                archive::unpack(&bytes, package, folder, self.settings.package_limit).map_err(|cause| {
                    Error::new("archive", format!("the archive of {package} is refused: {cause}"))
                        .note(format!("it comes from {origin}"))
                })
            })?;
        }
        Ok(path)
    }

    /// Has `make` make a file or a folder elsewhere, and moves that to `path`.
    pub(crate) fn place(&self, path: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let scratch = self.scratch()?;
        let made = scratch.path().join("new");
        make(&made)?;
        match fs::create_dir_all(path.parent().unwrap_or(path)).and_then(|()| fs::rename(made, path)) {
            // If the folder is there, another build was quicker.
            Err(error) if !path.is_dir() => Err(file_failure("write", path, &error)),
            _ => Ok(()),
        }
    }

    pub(crate) fn scratch(&self) -> Result<TempDir> {
        let partial = self.settings.folder.join("partial");
        self.swept.call_once(|| {
            for entry in fs::read_dir(&partial).into_iter().flatten().flatten() {
                let age = entry.metadata().and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
                if age.is_some_and(|age| age > ABANDONED) {
                    fs::remove_dir_all(entry.path()).ok();
                }
            }
        });
        let scratch = fs::create_dir_all(&partial).and_then(|()| tempfile::tempdir_in(&partial));
        scratch.map_err(|error| file_failure("write in", &partial, &error))
    }
}
