//! Runs a WASI command, or a split program, in embedded wasmtime.
//!
//! The program gets the process's streams and environment, the current folder and the folders that
//! it is given. It can reach no other file.

mod cache;
mod descriptors;
mod space;
mod wasi;

use anyhow::{Context, Result, anyhow, bail};
use gic_os::channel::Channel;
use gic_os::interrupt;
use gic_wasm_link::split::{MANIFEST_FILE, Manifest};
use space::{HOST_STACK_BYTES, LARGE_STACK_BYTES};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use wasmtime::{Config, Engine, Instance, Linker, Module, Store};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// With the program's name first.
    pub arguments: Vec<OsString>,
    /// What the program may reach besides the current folder.
    pub folders: Vec<PathBuf>,
    /// What it may only read. If `.` is among them, that holds for the current folder.
    pub read_only: Vec<PathBuf>,
    /// Where compiled code is kept. Its files may be deleted at any time.
    pub cache: Option<PathBuf>,
}

/// Runs a `.wasm` file or a split program's folder, and gives its exit code.
pub fn run_path(path: &Path, options: &Options) -> Result<i32> {
    run(&if path.is_dir() { merge_folder(path)? } else { read(path)? }, options)
}

/// Runs a WASI command, and gives its exit code.
pub fn run(wasm: &[u8], options: &Options) -> Result<i32> {
    run_on_thread(wasm, options, None)
}

/// Runs the program of an input. It takes open files from the prompt, and gives back those that it leaves open.
pub fn run_input(path: &Path, options: &Options, prompt: &Channel) -> Result<i32> {
    run_on_thread(&read(path)?, options, Some(prompt))
}

fn run_on_thread(wasm: &[u8], options: &Options, prompt: Option<&Channel>) -> Result<i32> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(space::stack_bytes() + HOST_STACK_BYTES);
        let thread = thread.spawn_scoped(scope, || run_here(wasm, options, prompt));
        let thread = thread.context("cannot allocate the program's stack")?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Calls within one module are faster than calls between instances.
fn merge_folder(folder: &Path) -> Result<Vec<u8>> {
    let path = folder.join(MANIFEST_FILE);
    let manifest = Manifest::parse(&read(&path)?)
        .map_err(|reason| anyhow!("cannot use {}: {reason}", path.display()))?;
    let files =
        manifest.modules.iter().map(|module| read(&folder.join(&module.file))).collect::<Result<Vec<_>>>()?;
    let modules = manifest.modules.iter().zip(&files);
    let inputs: Vec<_> =
        modules.map(|(module, bytes)| gic_wasm_link::Input { name: &module.name, bytes }).collect();
    let exports: Vec<_> = gic_rt_wasm::EXPORTS.iter().map(|name| ("runtime", *name)).collect();
    Ok(gic_wasm_link::merge(&inputs, &gic_wasm_link::Options { exports: &exports, names: true })?)
}

fn engine(memory_bytes: usize) -> wasmtime::Result<Engine> {
    let mut config = Config::new();
    config.max_wasm_stack(space::stack_bytes()).async_stack_size(space::stack_bytes() + HOST_STACK_BYTES);
    config.memory_reservation(memory_bytes as u64);
    config.wasm_branch_hinting(true).memory_may_move(false);
    // An image of memory would span the 10 MiB between the runtime's data and the static objects.
    config.memory_init_cow(false);
    config.native_unwind_info(false).generate_address_map(false);
    // perf finds the names of functions in this file.
    if std::env::var_os("GIC_PERF_MAP").is_some() {
        config.profiler(wasmtime::ProfilingStrategy::PerfMap);
    }
    Engine::new(&config)
}

/// Gives the compiled program, and the size of the memory that it was compiled for.
fn compile(wasm: &[u8], cache: Option<&Path>) -> Result<(Module, usize)> {
    let measure = || space::memory_bytes().context("too little address space is left: see `ulimit -v`");
    let mut memory_bytes = measure()?;
    loop {
        let engine = engine(memory_bytes).map_err(|error| anyhow!("cannot start wasmtime: {error:#}"))?;
        let module = cache::compile(&engine, wasm, cache)
            .map_err(|error| anyhow!("not a valid WebAssembly program: {error:#}"))?;
        // Compiling and the code itself take address space. Each round asks for less, so the loop ends.
        let left = measure()?;
        if left >= memory_bytes {
            return Ok((module, memory_bytes));
        }
        memory_bytes = left;
    }
}

fn run_here(wasm: &[u8], options: &Options, prompt: Option<&Channel>) -> Result<i32> {
    let (module, memory_bytes) = compile(wasm, options.cache.as_deref())?;
    if let Some(import) = module.imports().find(|import| import.module() == "env") {
        if module.imports().any(|import| import.name() == "gic_javascript") {
            bail!("it uses JavaScript: build it with --js, and run that module in Node or a browser");
        }
        bail!("it imports `{}` from C: use --target native, or a Wasm host that provides it", import.name());
    }
    let mut store = Store::new(module.engine(), wasi::Process::new(options)?);
    let mut linker = Linker::new(module.engine());
    let instance = wasi::define(&mut linker, &module)
        .and_then(|()| linker.instantiate(&mut store, &module))
        .map_err(|error| anyhow!("cannot load the program: {error:#}"))?;
    for (number, file) in prompt.map_or(Ok(Vec::new()), Channel::receive)? {
        store.data_mut().descriptors.insert(number, file);
    }
    let outcome = start(&mut store, instance, memory_bytes);
    prompt.map_or(Ok(()), |prompt| prompt.send(store.data().descriptors.opened()))?;
    match outcome {
        Ok(()) => Ok(0),
        Err(error) => store.data().exit_code.ok_or_else(|| anyhow!("the program stopped: {error:#}")),
    }
}

fn start(store: &mut Store<wasi::Process>, instance: Instance, memory_bytes: usize) -> wasmtime::Result<()> {
    store.data_mut().memory = instance.get_memory(&mut *store, "memory");
    if space::stack_bytes() == LARGE_STACK_BYTES
        && let Ok(raise_budget) = instance.get_typed_func::<(), ()>(&mut *store, "gic_use_large_stack")
    {
        raise_budget.call(&mut *store, ())?;
        prefer_huge_pages(store, memory_bytes);
    }
    let buffers = instance.get_typed_func::<(), u64>(&mut *store, "gic_output_buffers").ok();
    let _watch = match buffers.zip(store.data().memory) {
        Some((buffers, memory)) => {
            Some(interrupt::watch(memory.data_ptr(&*store), memory_bytes, buffers.call(&mut *store, ())?))
        }
        None => None,
    };
    instance.get_typed_func::<(), ()>(&mut *store, "_start")?.call(store, ())
}

/// They are for the nursery and for the old generation past its start, so that a small program stays small.
fn prefer_huge_pages(store: &Store<wasi::Process>, memory_bytes: usize) {
    let Some(memory) = store.data().memory else { return };
    for range in [4 << 20..8 << 20, 12 << 20..memory_bytes] {
        gic_os::memory::prefer_huge_pages(memory.data_ptr(store).wrapping_add(range.start), range.len());
    }
}
