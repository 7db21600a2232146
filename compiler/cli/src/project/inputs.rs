//! Records what a build learns from the file system, and tells later whether it all still holds.
//!
//! A file whose status is unchanged is not read again. But one that was written just before the build
//! could be written again within the same tick of the clock, so it is compared by its contents.

use super::OUTPUT_FOLDER;
use crate::files;
use crate::schedule::lock;
use gic_driver::{File, Hash, Report};
use gic_packages::{FileKind, Files};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, io};

/// Longer than a tick of any file system's clock.
const SETTLING_TIME: Duration = Duration::from_secs(3);

/// It changes whenever the file does.
type Status = [i64; 6];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Fact {
    /// Nothing, if there is nothing at the path.
    IsFolder(Option<bool>),
    Names(Hash),
    Status(Option<Status>),
    /// The status is there if it can be trusted.
    Contents(Option<Hash>, Option<Status>),
}

/// The facts that a build depended on.
#[derive(Serialize, Deserialize)]
pub struct Facts(Vec<(PathBuf, Fact)>);

#[derive(Default)]
pub struct Inputs(Mutex<Vec<(PathBuf, Fact)>>);

fn status(path: &Path) -> Option<Status> {
    Some(gic_os::file::fingerprint(&fs::metadata(path).ok()?))
}

fn settled_status(path: &Path) -> Option<Status> {
    let metadata = fs::metadata(path).ok()?;
    let age = gic_os::file::changed(&metadata).elapsed().ok()?;
    (age > SETTLING_TIME).then(|| gic_os::file::fingerprint(&metadata))
}

fn contents(path: &Path) -> (io::Result<Vec<u8>>, Fact) {
    let (status, bytes) = (settled_status(path), fs::read(path));
    let fact = Fact::Contents(bytes.as_deref().ok().map(Hash::of_bytes), status);
    (bytes, fact)
}

fn is_folder(path: &Path) -> Option<bool> {
    Some(fs::metadata(path).ok()?.is_dir())
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| name != OUTPUT_FOLDER);
    names.sort();
    names
}

impl Facts {
    /// If they all still hold, says whether some have become quicker to check.
    pub fn confirm(&mut self) -> Option<bool> {
        let mut renewed = false;
        for (path, fact) in &mut self.0 {
            let holds = match *fact {
                Fact::IsFolder(answer) => is_folder(path) == answer,
                Fact::Names(hash) => Hash::of(&names(path)) == hash,
                Fact::Status(answer) => status(path) == answer,
                Fact::Contents(_, trusted @ Some(_)) if status(path) == trusted => true,
                Fact::Contents(hash, _) => {
                    *fact = contents(path).1;
                    renewed |= matches!(fact, Fact::Contents(_, Some(_)));
                    matches!(*fact, Fact::Contents(now, _) if now == hash)
                }
            };
            holds.then_some(())?;
        }
        Some(renewed)
    }
}

impl Inputs {
    fn note(&self, path: &Path, fact: Fact) {
        lock(&self.0).push((path.to_owned(), fact));
    }

    pub fn file(&self, path: &Path) -> Result<File, Report> {
        let bytes = self.read(path).map_err(|error| files::failure("read", path, &error))?;
        Ok(File { path: path.display().to_string(), bytes })
    }

    pub fn wrote(&self, path: &Path, bytes: &[u8]) {
        self.note(path, Fact::Contents(Some(Hash::of_bytes(bytes)), None));
    }

    /// For a file that another program reads, or all the files below a folder.
    pub fn watch(&self, path: &Path) {
        if is_folder(path) != Some(true) {
            return self.note(path, Fact::Status(status(path)));
        }
        let names =
            self.list(path).into_iter().filter(|name| !name.starts_with('.') && name != "dist-newstyle");
        let entries = names.map(|name| path.join(name));
        entries.filter(|it| !(it.is_symlink() && it.is_dir())).for_each(|entry| self.watch(&entry));
    }

    /// The files that have been read.
    pub fn files(&self) -> Vec<PathBuf> {
        let is_read = |(_, fact): &(PathBuf, Fact)| matches!(fact, Fact::Contents(Some(_), _));
        self.facts().0.into_iter().filter(is_read).map(|(path, _)| path).collect()
    }

    pub fn facts(&self) -> Facts {
        let mut facts = lock(&self.0).clone();
        facts.sort_by(|one, other| (one.0.as_os_str(), &one.1).cmp(&(other.0.as_os_str(), &other.1)));
        facts.dedup();
        Facts(facts)
    }
}

impl Files for Inputs {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (bytes, fact) = contents(path);
        self.note(path, fact);
        bytes
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let answer = is_folder(path);
        self.note(path, Fact::IsFolder(answer));
        Some(if answer? { FileKind::Folder } else { FileKind::File })
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let names = names(folder);
        self.note(folder, Fact::Names(Hash::of(&names)));
        names
    }
}
