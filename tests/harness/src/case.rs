//! Programs with their expected behaviour, as files.

use std::fs;
use std::path::{Path, PathBuf};

/// `NAME.hs`, `NAME.lhs` or `NAME/Main.hs`, with files such as `NAME.stdout` beside it.
#[derive(Clone, Debug)]
pub struct Case {
    /// Its path from the top of the repository, without an extension.
    pub name: String,
    pub source: PathBuf,
    stem: PathBuf,
}

impl Case {
    /// Every case under a folder of the repository, in order. A folder that is a web page has none.
    pub fn find(folder: &str) -> Vec<Case> {
        let path = crate::repository().join(folder);
        let entries = fs::read_dir(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut cases = Vec::new();
        for path in entries.map(|entry| entry.unwrap().path()) {
            let name = format!("{folder}/{}", path.file_stem().unwrap().display());
            if path.extension().is_some_and(|extension| extension == "hs" || extension == "lhs") {
                cases.push(Case { name, stem: path.with_extension(""), source: path });
            } else if path.join("Main.hs").exists() {
                cases.push(Case { name, source: path.join("Main.hs"), stem: path });
            } else if path.is_dir() && !path.join("index.html").exists() {
                cases.extend(Case::find(&name));
            }
        }
        cases.sort_by(|one, other| one.name.cmp(&other.name));
        cases
    }

    /// The last part of its name.
    pub fn title(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// The folder that holds its `NAME.*` files.
    pub fn folder(&self) -> &Path {
        self.stem.parent().unwrap()
    }

    pub fn part(&self, extension: &str) -> Option<Vec<u8>> {
        fs::read(self.stem.with_extension(extension)).ok()
    }

    pub fn words(&self, extension: &str) -> Vec<String> {
        String::from_utf8_lossy(&self.part(extension).unwrap_or_default())
            .split_whitespace()
            .map(String::from)
            .collect()
    }
}
