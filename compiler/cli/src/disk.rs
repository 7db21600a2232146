//! The driver's host on a real machine: folders of modules, the cache folder, and threads.

use crate::cache::Cache;
use crate::files;
use crate::monitor::Monitor;
use crate::project::Packages;
use crate::schedule::{self, lock};
use gic_base::{ModuleId, Table, UnitId};
use gic_driver::{
    File, Found, Hash, Host, INTERFACE_EXTENSION, Library, LibrarySource, Report, source_paths,
};
use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

pub struct Disk {
    pub source_folders: Vec<PathBuf>,
    pub object_folders: Vec<PathBuf>,
    /// Whether imports may be compiled from their sources, or must have been compiled already.
    pub compiles_imports: bool,
    pub packages: Packages,
    pub cache: Cache,
    pub monitor: Monitor,
    pub threads: usize,
    /// If sources are held, each that has been read, by its module. Those of other components than the
    /// root's have their units before their names.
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

    fn held(&self, module: &str) -> Option<Found> {
        lock(self.held.as_ref()?).get(module).cloned().map(Found::Source)
    }

    fn source(&self, module: &str) -> Option<PathBuf> {
        let paths = source_paths(module);
        let mut candidates =
            self.source_folders.iter().flat_map(|folder| paths.iter().map(|path| folder.join(path)));
        candidates.find(|path| path.is_file())
    }

    fn interfaces(&self, unit: Option<UnitId>, module: &str) -> impl Iterator<Item = PathBuf> {
        self.object_folders.iter().map(move |folder| interface_path(&unit_folder(folder, unit), module))
    }

    /// The one interface of this module among the folders.
    pub fn interface(&self, unit: Option<UnitId>, module: &str) -> Result<Option<PathBuf>, Report> {
        let mut found =
            self.interfaces(unit, module).filter_map(|path| Some((fs::canonicalize(&path).ok()?, path)));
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

/// Where a component's objects are, in a folder of objects: `split`, or `hello/exe-hello`.
pub fn unit_folder(folder: &Path, unit: Option<UnitId>) -> PathBuf {
    let Some(UnitId { package, component }) = unit else { return folder.to_owned() };
    let names = [package].into_iter().chain(component).map(|name| name.replace(':', "-"));
    names.fold(folder.to_owned(), |folder, name| folder.join(name))
}

fn looked_for(paths: impl Iterator<Item = PathBuf>) -> Option<String> {
    let paths: Vec<_> = paths.map(|path| path.display().to_string()).collect();
    (!paths.is_empty()).then(|| format!("looked for {}", paths.join(", ")))
}

pub fn interface_path(folder: &Path, module: &str) -> PathBuf {
    folder.join(format!("{module}.{INTERFACE_EXTENSION}"))
}

impl Host for Disk {
    fn find(&self, module: &str) -> Result<Option<Found>, Report> {
        if let Some(found) = self.held(module) {
            return Ok(Some(found));
        }
        let source = self.source(module);
        if let Some(path) = source.as_ref().filter(|_| self.compiles_imports) {
            let file = files::read(path)?;
            self.hold(module, file.clone());
            return Ok(Some(Found::Source(file)));
        }
        match (self.interface(None, module)?, source) {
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
        looked_for(sources.chain(self.interfaces(None, module)))
    }

    /// The root's component also has the sources that `-i` names.
    fn find_in(&self, unit: UnitId, module: &str) -> Result<Option<Found>, Report> {
        let is_roots = self.packages.unit == Some(unit);
        let name = if is_roots { module } else { ModuleId::new(Some(unit), module).symbol() };
        if let Some(found) = self.held(name) {
            return Ok(Some(found));
        } else if !self.compiles_imports {
            return self
                .interface(Some(unit), module)?
                .map(|it| Ok(Found::Compiled(files::read(&it)?)))
                .transpose();
        }
        let loose = || self.source(module).filter(|_| is_roots).map(|path| files::read(&path));
        let file = self.packages.find(unit, module).transpose().or_else(loose).transpose()?;
        Ok(file.inspect(|file| self.hold(name, file.clone())).map(Found::Source))
    }

    fn searched_in(&self, unit: UnitId, module: &str) -> Option<String> {
        match self.compiles_imports {
            true => looked_for(self.packages.candidates(unit, module).step_by(source_paths(module).len())),
            false => looked_for(self.interfaces(Some(unit), module)),
        }
    }

    fn package_with(&self, module: &str) -> Option<&'static str> {
        self.packages.package_with(module)
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        let path = Path::new(path).with_file_name(relative);
        self.packages.include(&path).unwrap_or_else(|| files::read(&path))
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
    let (mut modules, mut pending) =
        (Vec::new(), vec![(PathBuf::from(folder), "base".to_owned(), String::new())]);
    while let Some((folder, package, prefix)) = pending.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| files::failure("read", &folder, &error))?.flatten()
        {
            let path = entry.path();
            let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().display());
            if path.is_dir() {
                // A package's folder, such as `base`, is no part of a module's name.
                let is_package = name.starts_with(char::is_lowercase);
                pending.push(if is_package {
                    (path, name, String::new())
                } else {
                    (path, package.clone(), name + ".")
                });
            } else if files::is_haskell(&path) {
                let bytes = files::read(&path)?.bytes.into();
                modules.push((name, LibrarySource { package: package.clone().into(), bytes }));
            }
        }
    }
    Ok(Library::new(modules))
}
