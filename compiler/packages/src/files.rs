//! What this crate needs of a file system.

use std::io;
use std::path::Path;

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
