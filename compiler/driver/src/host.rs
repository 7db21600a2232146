//! What the driver needs of the world: modules, a cache, and someone to run its jobs.

use crate::{Hash, Report};
use gic_base::{Map, Table, UnitId};
use std::any::Any;
use std::sync::Mutex;

/// A file's contents, and its path as messages show it.
#[derive(Clone, Debug)]
pub struct File {
    pub path: String,
    pub bytes: Vec<u8>,
}

/// One of the user's modules.
pub enum Found {
    Source(File),
    /// The interface file of a module that was compiled earlier.
    Compiled(File),
}

pub trait Host: Sync {
    /// Finds the user's module of this name. The library is searched afterwards.
    fn find(&self, module: &str) -> Result<Option<Found>, Report>;

    /// The names of some modules that `find` would give, as suggestions for the missing `module`.
    fn neighbours(&self, _module: &str) -> Vec<String> {
        Vec::new()
    }

    /// Says where `find` looked for a missing module.
    fn searched(&self, _module: &str) -> Option<String> {
        None
    }

    /// Finds one of a component's own modules.
    fn find_in(&self, _unit: UnitId, _module: &str) -> Result<Option<Found>, Report> {
        Ok(None)
    }

    /// Says where `find_in` looked for a missing module.
    fn searched_in(&self, _unit: UnitId, _module: &str) -> Option<String> {
        None
    }

    /// A package that is known to have this module, if the host can get packages.
    fn package_with(&self, _module: &str) -> Option<&'static str> {
        None
    }

    /// Reads the file at `relative` from the folder of the file at `path`: an object, or an `#include`.
    /// An empty `path` stands for a file in the current folder.
    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report>;

    /// Exactly the bytes that were last stored under `key`, or nothing.
    fn load(&self, key: Hash) -> Option<Vec<u8>>;

    /// May do nothing.
    fn store(&self, key: Hash, bytes: &[u8]);

    /// Waits while another build is making the entry `key`, and makes others wait until the result is
    /// dropped. It only saves work, so it may do nothing.
    fn claim(&self, _key: Hash) -> Option<Box<dyn Any>> {
        None
    }

    /// Runs each job once, after those that it waits for. These all have lower numbers.
    fn run_jobs(&self, waits_for: &[Vec<usize>], job: &(dyn Fn(usize) + Sync)) {
        (0..waits_for.len()).for_each(job);
    }

    /// The calling thread starts a pass, which lasts until its next `enter` or `leave`.
    fn enter(&self, _module: &str, _pass: &'static str) {}

    fn leave(&self) {}
}

/// A host whose files and cache are in memory, and which runs one job at a time.
#[derive(Default)]
pub struct MemoryHost {
    /// By path, as in `Data/Tree.hs`.
    pub files: Map<String, Vec<u8>>,
    cache: Mutex<Table<Hash, Vec<u8>>>,
}

impl MemoryHost {
    pub fn file(&self, path: &str) -> Option<File> {
        Some(File { path: path.to_owned(), bytes: self.files.get(path)?.clone() })
    }
}

impl Host for MemoryHost {
    fn find(&self, module: &str) -> Result<Option<Found>, Report> {
        Ok(source_paths(module).iter().find_map(|path| self.file(path)).map(Found::Source))
    }

    fn neighbours(&self, _module: &str) -> Vec<String> {
        self.files.keys().filter_map(|path| Some(path.rsplit_once('.')?.0.replace('/', "."))).collect()
    }

    fn searched(&self, module: &str) -> Option<String> {
        Some(format!("there is no file {}", source_paths(module)[0]))
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        let path = format!("{}{relative}", &path[..path.rfind('/').map_or(0, |slash| slash + 1)]);
        self.file(&path).ok_or_else(|| Report::error("file", format!("there is no file {path}")))
    }

    fn load(&self, key: Hash) -> Option<Vec<u8>> {
        self.cache.lock().ok()?.get(&key).cloned()
    }

    fn store(&self, key: Hash, bytes: &[u8]) {
        if let Ok(mut cache) = self.cache.lock() {
            cache.insert(key, bytes.to_vec());
        }
    }
}

/// Where a module's source may be, below a search folder.
pub fn source_paths(module: &str) -> [String; 2] {
    ["hs", "lhs"].map(|extension| format!("{}.{extension}", module.replace('.', "/")))
}
