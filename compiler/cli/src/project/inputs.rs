//! Records what a build learns from the file system, and tells later whether it all still holds.
//!
//! A file whose status is unchanged is not read again. But one that was written just before the build
//! could be written again within the same tick of the clock, so it is compared by its contents.

use super::OUTPUT_FOLDER;
use crate::files;
use crate::schedule::lock;
use gic_base::{Map, Set};
use gic_driver::{File, Hash, Report};
use gic_packages::{FileKind, Files};
use serde::{Deserialize, Serialize};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, io};

/// Longer than a tick of any file system's clock.
const SETTLING_TIME: Duration = Duration::from_secs(3);

/// From this many names on, to list a folder is quicker than to ask for each.
const WORTH_LISTING: usize = 8;

/// It changes whenever the file does.
type Status = [i64; 6];

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Fact {
    /// Nothing, if there is nothing at the path.
    IsFolder(Option<bool>),
    Names(Hash),
    /// A folder has none of these. Most of a build's questions are of this kind.
    Lacks(Vec<String>),
    Status(Option<Status>),
    /// The status is there if it can be trusted.
    Contents(Option<Hash>, Option<Status>),
}

impl Fact {
    fn is_read(&self) -> bool {
        matches!(self, Fact::Contents(Some(_), _))
    }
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

fn lacks(folder: &Path, absent: &[String]) -> bool {
    let listing = (absent.len() >= WORTH_LISTING).then(|| fs::read_dir(folder).ok()).flatten();
    // The file system may not tell cases apart.
    let folded = |entry: fs::DirEntry| entry.file_name().to_string_lossy().to_lowercase();
    let present: Option<Set<String>> = listing.map(|entries| entries.flatten().map(folded).collect());
    let may_be_there = |name: &&String| present.as_ref().is_none_or(|all| all.contains(&name.to_lowercase()));
    absent.iter().filter(may_be_there).all(|name| is_folder(&folder.join(name)).is_none())
}

impl Facts {
    /// Gathers the absent files of each folder, and leaves out that a file which was read is a file.
    fn new(all: &[(PathBuf, Fact)]) -> Facts {
        let read: Set<&PathBuf> =
            all.iter().filter(|(_, fact)| fact.is_read()).map(|(path, _)| path).collect();
        let (mut facts, mut absent) = (Set::default(), Map::<&Path, Set<&str>>::default());
        for entry @ (path, fact) in all {
            match (fact, path.parent(), path.file_name().and_then(OsStr::to_str)) {
                (Fact::IsFolder(None), Some(folder), Some(name)) => {
                    _ = absent.entry(folder).or_default().insert(name)
                }
                (Fact::IsFolder(Some(false)), ..) if read.contains(path) => {}
                _ => _ = facts.insert(entry),
            }
        }
        let lacking = absent.into_iter().map(|(folder, names)| {
            (Path::new(".").join(folder), Fact::Lacks(names.into_iter().map(str::to_owned).collect()))
        });
        Facts(facts.into_iter().cloned().chain(lacking).collect())
    }

    /// If they all still hold, says whether some have become quicker to check.
    pub fn confirm(&mut self) -> Option<bool> {
        let mut renewed = false;
        for (path, fact) in &mut self.0 {
            let holds = match *fact {
                Fact::IsFolder(answer) => is_folder(path) == answer,
                Fact::Names(hash) => Hash::of(&names(path)) == hash,
                Fact::Lacks(ref absent) => lacks(path, absent),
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
    pub fn files(&self) -> Set<PathBuf> {
        lock(&self.0).iter().filter(|(_, fact)| fact.is_read()).map(|(path, _)| path.clone()).collect()
    }

    pub fn facts(&self) -> Facts {
        Facts::new(&lock(&self.0))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_appears_is_noticed_among_few_absent_ones_or_many() {
        for count in [1, WORTH_LISTING] {
            let (root, inputs) = (tempfile::tempdir().unwrap(), Inputs::default());
            let folder = root.path().join("src");
            (0..count).for_each(|number| _ = inputs.kind(&folder.join(format!("M{number}.hs"))));
            let mut facts = inputs.facts();
            assert!(facts.confirm().is_some());
            fs::create_dir(&folder).and_then(|()| fs::write(folder.join("Other.hs"), "")).unwrap();
            assert!(facts.confirm().is_some());
            fs::write(folder.join("M0.hs"), "").unwrap();
            assert!(facts.confirm().is_none());
        }
    }

    #[test]
    fn a_trusted_status_changes_even_if_the_time_is_set_back() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (path, time) = (file.path(), std::time::SystemTime::UNIX_EPOCH);
        let write =
            |text: &str| fs::write(path, text).and_then(|()| file.as_file().set_modified(time)).unwrap();
        write("one");
        let mut facts =
            Facts(vec![(path.to_owned(), Fact::Contents(Some(Hash::of_bytes(b"one")), status(path)))]);
        assert!(facts.confirm().is_some());
        // Longer than a tick of the clock here.
        std::thread::sleep(Duration::from_millis(50));
        write("two");
        assert!(facts.confirm().is_none());
    }
}
