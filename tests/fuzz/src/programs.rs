//! The whole compiler, on source text.

use gic_driver::{
    Entry, File, Found, Hash, Host, Library, MemoryHost, Options, Project, Report, Root, Settings,
};
use gic_harness::Case;
use std::fs;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub static LIBRARY: LazyLock<Library> = LazyLock::new(Library::embedded);
pub static HOST: LazyLock<Modules> = LazyLock::new(Modules::default);

/// It has no files, and keeps nothing of `Main`, which would fill the memory.
#[derive(Default)]
pub struct Modules {
    cache: MemoryHost,
    in_library: AtomicBool,
}

impl Host for Modules {
    fn find(&self, _: &str) -> Result<Option<Found>, Report> {
        Ok(None)
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        self.cache.read_beside(path, relative)
    }

    fn load(&self, key: Hash) -> Option<Vec<u8>> {
        self.cache.load(key)
    }

    fn store(&self, key: Hash, bytes: &[u8]) {
        if self.in_library.load(Ordering::Relaxed) {
            self.cache.store(key, bytes);
        }
    }

    fn enter(&self, module: &str, pass: &'static str) {
        if pass != "write the cache" {
            self.in_library.store(!matches!(module, "" | "Main"), Ordering::Relaxed);
        }
    }
}

pub fn project<'a>(source: &[u8], options: &'a Options) -> Project<'a> {
    let file = File { path: "Main.hs".into(), bytes: source.to_vec() };
    Project::discover(&*HOST, &LIBRARY, options, Root::Source(file, Entry::Required))
}

/// A program that is accepted must pass every pass's checks, and link.
pub fn compile(bytes: &[u8]) -> bool {
    let options = Options { verify: true, warnings: gic_driver::Warnings::all(), ..Options::default() };
    let project = project(bytes, &options);
    let linked = project.compile(false).map(|program| program.link_wasm(&Settings::default()));
    let reports = project.reports();
    assert!(reports.iter().all(|report| !report.render(false).is_empty()));
    assert_eq!(linked.is_none(), reports.iter().any(Report::is_error));
    linked.is_some()
}

/// The project's own test programs of one small file.
pub fn sources() -> Vec<Vec<u8>> {
    let folders = ["tests/programs", "tests/reject", "tests/diagnostics", "examples"];
    let sources =
        folders.into_iter().flat_map(Case::find).map(|case| fs::read(case.source).expect("it was listed"));
    sources.filter(|source| source.len() < 4096).collect()
}
