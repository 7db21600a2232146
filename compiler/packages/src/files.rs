//! What this crate needs of a file system.

use crate::{Error, Result};
use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
}

pub trait Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// What is at a path, after following links.
    fn kind(&self, path: &Path) -> Option<FileKind>;

    /// The names in a folder, in any order. None if it cannot be read.
    fn list(&self, folder: &Path) -> Vec<String>;
}

/// Files in memory, by their paths.
impl Files for BTreeMap<PathBuf, Vec<u8>> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let (first, _) = self.range(path.to_owned()..).next().filter(|(first, _)| first.starts_with(path))?;
        Some(if first == path { FileKind::File } else { FileKind::Folder })
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let inside = self.keys().filter_map(|path| path.strip_prefix(folder).ok()?.iter().next());
        let mut names: Vec<_> = inside.map(|name| name.to_string_lossy().into_owned()).collect();
        names.dedup();
        names
    }
}

pub(crate) fn read(files: &dyn Files, path: &Path) -> Result<Vec<u8>> {
    files
        .read(path)
        .map_err(|cause| Error::new("unreadable", format!("cannot read `{}`: {cause}", path.display())))
}

pub(crate) fn is_file(files: &dyn Files, path: &Path) -> bool {
    files.kind(path) == Some(FileKind::File)
}

/// Joins, and resolves `.` and `..` by their spelling, so that one file has one path.
pub(crate) fn join(folder: &Path, relative: impl AsRef<Path>) -> PathBuf {
    let mut path = PathBuf::new();
    for part in folder.join(relative).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}
