//! Times each pass of the compiler on a generated project of ten modules, with the library cached.

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use gic_driver::{
    Entry, File, Found, Hash, Host, Library, MemoryHost, Options, Project, Report, Root, Settings,
};
use std::collections::BTreeMap;
use std::fs;
use std::sync::Mutex;
use std::time::{Duration, Instant};

type Times = BTreeMap<&'static str, Duration>;

#[derive(Default)]
struct Stopwatch {
    memory: MemoryHost,
    /// Once set, nothing more is cached, so each build does the same work.
    frozen: bool,
    state: Mutex<(Option<(&'static str, Instant)>, Times)>,
}

impl Host for Stopwatch {
    fn find(&self, module: &str) -> Result<Option<Found>, Report> {
        self.memory.find(module)
    }

    fn read_beside(&self, path: &str, relative: &str) -> Result<File, Report> {
        self.memory.read_beside(path, relative)
    }

    fn load(&self, key: Hash) -> Option<Vec<u8>> {
        self.memory.load(key)
    }

    fn store(&self, key: Hash, bytes: &[u8]) {
        if !self.frozen {
            self.memory.store(key, bytes);
        }
    }

    fn enter(&self, _module: &str, pass: &'static str) {
        self.leave();
        self.state.lock().unwrap().0 = Some((pass, Instant::now()));
    }

    fn leave(&self) {
        let (current, times) = &mut *self.state.lock().unwrap();
        if let Some((pass, start)) = current.take() {
            *times.entry(pass).or_default() += start.elapsed();
        }
    }
}

fn build(host: &Stopwatch, root: &str) -> Times {
    let (library, options) = (Library::embedded(), Options::default());
    let root = Root::Source(host.memory.file(root).unwrap(), Entry::Required);
    let project = Project::discover(host, &library, &options, root);
    let program = project.compile(true).unwrap_or_else(|| panic!("{}", project.reports()[0]));
    program.link_wasm(&Settings::default()).unwrap();
    host.leave();
    std::mem::take(&mut host.state.lock().unwrap().1)
}

fn stages(criterion: &mut Criterion) {
    let (folder, mut host) = (tempfile::tempdir().unwrap(), Stopwatch::default());
    gic_harness::generate_project(folder.path(), 10);
    for entry in fs::read_dir(&folder).unwrap().flatten() {
        host.memory.files.insert(entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap());
    }
    host.memory
        .files
        .insert("Other.hs".into(), b"import Data.List\nimport Data.Ord\nmain = print ()\n".into());
    build(&host, "Other.hs");
    host.frozen = true;
    let mut group = criterion.benchmark_group("stages");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(3));
    for pass in build(&host, "Main.hs").into_keys() {
        group.bench_function(pass, |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| build(&host, "Main.hs")[pass]).sum())
        });
    }
    group.bench_function("whole build", |bencher| bencher.iter(|| build(&host, "Main.hs")));
}

criterion_group!(benches, stages);
criterion_main!(benches);
