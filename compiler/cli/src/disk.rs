//! The driver's host on a real machine: folders of modules, the cache folder, and threads.

use crate::cache::Cache;
use crate::files;
use crate::monitor::Monitor;
use crate::schedule::{self, lock};
use gic_base::Table;
use gic_driver::{File, Found, Hash, Host, INTERFACE_EXTENSION, Library, Report, source_paths};
use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

pub struct Disk {
    pub source_folders: Vec<PathBuf>,
    pub object_folders: Vec<PathBuf>,
    /// Whether imports may be compiled from their sources, or must have been compiled already.
    pub compiles_imports: bool,
    pub cache: Cache,
    pub monitor: Monitor,
    pub threads: usize,
    /// If sources are held, each that has been read, by its module.
    pub held: Option<Mutex<Table<String, File>>>,
}

impl Disk {
    /// From now on each source is read once, and later edits go unseen. Those held so far are dropped.
    pub fn hold_sources(&mut self) {
        self.held = Some(Mutex::default());
    }

    pub fn hold(&self, module: &str, file: File) {
        if let Some(held) = &self.held {
            lock(held).insert(module.to_owned(), file);
        }
    }

    fn source(&self, module: &str) -> Option<PathBuf> {
        let paths = source_paths(module);
        let mut candidates =
            self.source_folders.iter().flat_map(|folder| paths.iter().map(|path| folder.join(path)));
        candidates.find(|path| path.is_file())
    }

    /// The one interface of this module among the folders.
    pub fn interface(&self, module: &str) -> Result<Option<PathBuf>, Report> {
        let candidates = self.object_folders.iter().map(|folder| interface_path(folder, module));
        let mut found = candidates.filter_map(|path| Some((fs::canonicalize(&path).ok()?, path)));
        let Some((real, path)) = found.next() else { return Ok(None) };
        match found.find(|(other, _)| *other != real) {
            None => Ok(Some(path)),
            Some((_, other)) => {
                Err(Report::error("duplicate-module", format!("there are two compiled modules `{module}`"))
                    .note(format!("one is {}, and the other is {}", path.display(), other.display()))
                    .hint("remove one, or leave its folder out of -L"))
            }
        }
    }
}

pub fn interface_path(folder: &Path, module: &str) -> PathBuf {
    folder.join(format!("{module}.{INTERFACE_EXTENSION}"))
}

impl Host for Disk {
    fn find(&self, module: &str) -> Result<Option<Found>, Report> {
        if let Some(file) = self.held.as_ref().and_then(|held| lock(held).get(module).cloned()) {
            return Ok(Some(Found::Source(file)));
        }
        let source = self.source(module);
        if let Some(path) = source.as_ref().filter(|_| self.compiles_imports) {
            let file = files::read(path)?;
            self.hold(module, file.clone());
            return Ok(Some(Found::Source(file)));
        }
        match (self.interface(module)?, source) {
            (Some(path), _) => Ok(Some(Found::Compiled(files::read(&path)?))),
            (None, Some(path)) => {
                Err(Report::error("missing-module", format!("the module `{module}` has not been compiled"))
                    .note(self.searched(module).unwrap_or_default())
                    .hint(format!(
                        "compile {} first, or name the folder of its object with -L",
                        path.display()
                    )))
            }
            (None, None) => Ok(None),
        }
    }

    fn neighbours(&self, module: &str) -> Vec<String> {
        let prefix = &module[..module.rfind('.').map_or(0, |dot| dot + 1)];
        let stems = |folder: PathBuf, wanted: &dyn Fn(&Path) -> bool| -> Vec<String> {
            let paths = fs::read_dir(Path::new(".").join(folder))
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path());
            paths
                .filter(|path| wanted(path))
                .filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned()))
                .collect()
        };
        let is_interface =
            |path: &Path| path.extension().is_some_and(|extension| extension == INTERFACE_EXTENSION);
        let sources = self
            .source_folders
            .iter()
            .flat_map(|folder| stems(folder.join(prefix.replace('.', "/")), &files::is_haskell));
        let sources =
            sources.filter(|stem| stem.starts_with(char::is_uppercase)).map(|stem| format!("{prefix}{stem}"));
        sources
            .chain(self.object_folders.iter().flat_map(|folder| stems(folder.clone(), &is_interface)))
            .collect()
    }

    fn searched(&self, module: &str) -> Option<String> {
        let [path, _] = source_paths(module);
        let sources =
            self.source_folders.iter().filter(|_| self.compiles_imports).map(|folder| folder.join(&path));
        let interfaces = self.object_folders.iter().map(|folder| interface_path(folder, module));
        let paths: Vec<_> = sources.chain(interfaces).map(|path| path.display().to_string()).collect();
        (!paths.is_empty()).then(|| format!("looked for {}", paths.join(", ")))
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        files::read(&Path::new(path).with_file_name(relative))
    }

    fn load(&self, key: Hash) -> Option<Vec<u8>> {
        self.cache.load(key)
    }

    fn store(&self, key: Hash, bytes: &[u8]) {
        self.cache.store(key, bytes);
    }

    fn claim(&self, key: Hash) -> Option<Box<dyn Any>> {
        Some(Box::new(self.cache.claim(key)?))
    }

    fn run_jobs(&self, waits_for: &[Vec<usize>], job: &(dyn Fn(usize) + Sync)) {
        self.monitor.plan(waits_for.len());
        schedule::run(self.threads, waits_for, &|index| {
            job(index);
            self.monitor.finish_job();
        });
    }

    fn enter(&self, module: &str, pass: &'static str) {
        self.monitor.enter(module, pass);
    }

    fn leave(&self) {
        self.monitor.leave();
    }
}

/// The embedded library. Those who work on it can name its folder with `GIC_STDLIB`, and skip
/// rebuilding gic.
pub fn library() -> Result<Library, Report> {
    let Some(folder) = env::var_os("GIC_STDLIB").filter(|folder| !folder.is_empty()) else {
        return Ok(Library::embedded());
    };
    let (mut modules, mut pending) = (Vec::new(), vec![(PathBuf::from(folder), String::new())]);
    while let Some((folder, prefix)) = pending.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| files::failure("read", &folder, &error))?.flatten()
        {
            let path = entry.path();
            let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().display());
            if path.is_dir() {
                // A package's folder, such as `base`, is no part of a module's name.
                let is_package = name.starts_with(char::is_lowercase);
                pending.push((path, if is_package { String::new() } else { name + "." }));
            } else if files::is_haskell(&path) {
                modules.push((name, files::read(&path)?.bytes.into()));
            }
        }
    }
    Ok(Library::new(modules))
}
