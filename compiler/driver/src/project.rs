//! A graph of modules, and the jobs that compile it.
//!
//! Each module has three jobs: the front end, the back end, and printing its object. A module's front
//! end waits only for those of its imports, so the two ends of a chain of modules run side by side.

use crate::back::Back;
use crate::component::Chosen;
use crate::exporters::Exporters;
use crate::front::Front;
use crate::hash::{Section, decode, encode};
use crate::interface::Precompiled;
use crate::{Hash, Home, Host, Library, Options, Program, Report};
use gic_base::{Diagnostic, Map, ModuleId, Set, Span, Symbol, Table, UnitId};
use gic_pipeline::Unit;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

pub struct Project<'a> {
    pub(crate) host: &'a dyn Host,
    pub(crate) library: &'a Library,
    pub(crate) options: &'a Options,
    /// Each comes after its dependencies. A module whose imports have faults is left out.
    pub(crate) modules: Vec<Module>,
    pub(crate) by_identity: Table<ModuleId, usize>,
    pub(crate) root: Option<usize>,
    /// The modules that must define an entry.
    pub(crate) mains: Set<usize>,
    /// Faults of no module in `modules`.
    pub(crate) faults: Vec<Report>,
    pub(crate) failed: AtomicBool,
    pub(crate) emitted: OnceLock<String>,
    pub(crate) exporters: OnceLock<Exporters>,
}

pub(crate) struct Module {
    pub name: Symbol,
    /// The module of the names that it defines. Its name differs where a loose file shadows the library.
    pub identity: ModuleId,
    pub home: Home,
    pub origin: Origin,
    pub imports: Imports,
    /// Those, and the modules that desugared code refers to.
    pub dependencies: Vec<usize>,
    /// All that it depends on, directly or not, in the order of their identities.
    pub transitive: Vec<usize>,
    pub results: Results,
}

/// The modules that a header imports, by the package and the name that are written there.
pub(crate) type Imports = Map<(Option<Symbol>, Symbol), usize>;

pub(crate) enum Origin {
    Source(Text),
    Precompiled(Precompiled),
}

pub(crate) struct Text {
    pub path: String,
    pub source: gic_syntax::Source,
    /// Of the name in its header.
    pub name_span: Span,
    /// The paths of the files that CPP read.
    pub includes: Vec<String>,
}

/// What a module's jobs have made so far.
#[derive(Default)]
pub(crate) struct Results {
    /// A hash of all that its Core depends on.
    pub inputs: OnceLock<Hash>,
    pub front: OnceLock<Arc<Front>>,
    /// Passes from the front end, if that had to run, to the back end.
    pub core: Mutex<Option<gic_core::Module>>,
    pub back: OnceLock<Arc<Back>>,
    pub unit: OnceLock<Section<Unit>>,
    /// A Wasm object, or C source.
    pub code: OnceLock<Vec<u8>>,
    pub reports: Mutex<Vec<Report>>,
}

/// One of the user's modules, as a build tool sees it.
pub struct Outline<'a> {
    pub name: &'static str,
    pub identity: ModuleId,
    /// Its source or, if it was compiled earlier, its interface file.
    pub path: &'a str,
    /// The name of its object, beside the interface, if it was compiled earlier.
    pub object: Option<String>,
    pub includes: &'a [String],
    /// The user's modules that it imports.
    pub imports: Vec<ModuleId>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Module {
    pub fn in_library(&self) -> bool {
        self.home == Home::Library
    }

    pub fn path(&self) -> &str {
        match &self.origin {
            Origin::Source(text) => &text.path,
            Origin::Precompiled(precompiled) => &precompiled.path,
        }
    }

    pub fn front(&self) -> &Arc<Front> {
        self.results.front.get().expect("its front end has run")
    }

    pub fn back(&self) -> &Arc<Back> {
        self.results.back.get().expect("its back end has run")
    }
}

impl Text {
    pub fn reports(&self, diagnostics: Vec<Diagnostic>) -> Vec<Report> {
        if diagnostics.is_empty() {
            return Vec::new();
        }
        let file = Arc::new(self.source.file.clone());
        diagnostics.into_iter().map(|diagnostic| Report::new(&self.path, &file, diagnostic)).collect()
    }
}

impl<'a> Project<'a> {
    pub(crate) fn empty(host: &'a dyn Host, library: &'a Library, options: &'a Options) -> Project<'a> {
        Project {
            host,
            library,
            options,
            modules: Vec::new(),
            by_identity: Table::default(),
            root: None,
            mains: Set::default(),
            faults: Vec::new(),
            failed: AtomicBool::new(false),
            emitted: OnceLock::new(),
            exporters: OnceLock::new(),
        }
    }

    /// The user's modules, each after its imports, with the root last. Nothing, after an error.
    pub fn outline(&self) -> Option<Vec<Outline<'_>>> {
        let own = |module: &&Module| !module.in_library();
        let outlines = self.modules.iter().filter(own).map(|module| {
            let imports = module.dependencies.iter().map(|&other| &self.modules[other]).filter(own);
            Outline {
                name: module.name.as_str(),
                identity: module.identity,
                path: module.path(),
                object: match &module.origin {
                    Origin::Source(_) => None,
                    Origin::Precompiled(precompiled) => {
                        Some(precompiled.contents.object.0.file_name(&module.name))
                    }
                },
                includes: match &module.origin {
                    Origin::Source(text) => &text.includes,
                    Origin::Precompiled(_) => &[],
                },
                imports: imports.map(|other| other.identity).collect(),
            }
        });
        (!self.has_failed()).then(|| outlines.collect())
    }

    /// Runs the front end, and says whether the modules are free of errors.
    pub fn check(&self) -> bool {
        let waits_for: Vec<_> = self.modules.iter().map(|module| module.dependencies.clone()).collect();
        self.host.run_jobs(&waits_for, &|index| {
            self.run_front(index);
            self.host.leave();
            *lock(&self.modules[index].results.core) = None;
        });
        !self.has_failed()
    }

    /// Runs both ends on every module. `objects` also prints the user's modules for the target, in
    /// parallel, which otherwise happens when a link step first needs them.
    pub fn compile(&self, objects: bool) -> Option<Program<'_>> {
        if self.options.transforms_core() {
            let whole = Some(self.whole_core()?);
            return Some(Program { project: self, root: &self.modules[self.root?], whole });
        }
        let built = self.build(objects);
        let root = self.root.filter(|_| built)?;
        if self.emits_whole_program() {
            self.whole_core()?;
        }
        Some(Program { project: self, root: &self.modules[root], whole: None })
    }

    /// The program of a component, once `build` has succeeded.
    pub fn program(&self, unit: UnitId) -> Option<Program<'_>> {
        let root =
            self.mains.iter().map(|&main| &self.modules[main]).find(|it| it.home == Home::Unit(unit))?;
        Some(Program { project: self, root, whole: None })
    }

    /// Like `compile`, for any number of programs. Says whether the modules are free of errors.
    pub fn build(&self, objects: bool) -> bool {
        let mut waits_for = Vec::new();
        for (index, module) in self.modules.iter().enumerate() {
            let jobs = |step: usize| module.dependencies.iter().map(move |other| 3 * other + step);
            waits_for.push(jobs(0).collect());
            waits_for.push(jobs(1).chain([3 * index]).collect());
            waits_for.push(vec![3 * index + 1]);
        }
        self.host.run_jobs(&waits_for, &|job| {
            let module = &self.modules[job / 3];
            match job % 3 {
                0 => self.run_front(job / 3),
                _ if self.has_failed() => {}
                1 => self.run_back(job / 3),
                _ if objects && !module.in_library() => drop(self.code(module)),
                _ => {}
            }
            self.host.leave();
        });
        !self.has_failed()
    }

    /// The errors and warnings so far, in an order that does not depend on the order of the jobs.
    pub fn reports(&self) -> Vec<Report> {
        let of_modules = self.modules.iter().flat_map(|module| lock(&module.results.reports).clone());
        self.faults.iter().cloned().chain(of_modules).collect()
    }

    /// The stage that the options ask for, once it has been reached.
    pub fn emitted(&self) -> Option<&str> {
        self.emitted.get().map(String::as_str)
    }

    pub(crate) fn has_failed(&self) -> bool {
        !self.faults.is_empty() || self.failed.load(Ordering::Relaxed)
    }

    pub(crate) fn report(&self, module: &Module, reports: impl IntoIterator<Item = Report>) {
        let mut all = lock(&module.results.reports);
        all.extend(reports.into_iter().map(|report| self.options.attribute(module.home, report)));
        self.failed.fetch_or(all.iter().any(Report::is_error), Ordering::Relaxed);
    }

    pub(crate) fn named(&self, identity: ModuleId) -> Option<&Module> {
        self.by_identity.get(&identity).map(|&index| &self.modules[index])
    }

    pub(crate) fn options_of(&self, module: &Module) -> Chosen<'_> {
        self.options.of_module(module.home, Some(module.name))
    }

    /// Whether other builds are likely to need the module too.
    pub(crate) fn is_shared(&self, module: &Module) -> bool {
        module.in_library() || self.options.is_dependency(module.home)
    }

    pub(crate) fn verifies(&self, module: &Module) -> bool {
        if module.in_library() { self.options.verify_library } else { self.options.verify }
    }

    /// The cache's entry for `key` if it is `usable`. Otherwise makes and stores one. Builds that run
    /// at once take turns at a `contended` entry, so that only one of them makes it.
    pub(crate) fn cached<T: Serialize + DeserializeOwned, E>(
        &self,
        key: Hash,
        contended: bool,
        usable: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let load = || decode::<T>(&self.host.load(key)?).filter(&usable);
        if let Some(entry) = load() {
            return Ok(entry);
        }
        let claim = if contended { self.host.claim(key) } else { None };
        if let Some(entry) = claim.as_ref().and_then(|_| load()) {
            return Ok(entry);
        }
        let entry = make()?;
        self.host.enter("", "write the cache");
        self.host.store(key, &encode(&entry));
        Ok(entry)
    }

    /// Like `cached`, for a file's contents.
    pub(crate) fn cached_bytes<E>(
        &self,
        key: Hash,
        make: impl FnOnce() -> Result<Vec<u8>, E>,
    ) -> Result<Vec<u8>, E> {
        self.host.load(key).map_or_else(|| make().inspect(|bytes| self.host.store(key, bytes)), Ok)
    }
}
