//! `gic run`: builds a program if it must, and runs it with gic's own streams.

use crate::arguments::{Platform, Run, misuse};
use crate::cache::Cache;
use crate::commands::program_name;
use crate::files::{self, Mode};
use crate::session::{Failure, Session};
use gic_driver::{Entry, Report, Target};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A program that is ready to run.
#[cfg_attr(not(feature = "host"), expect(dead_code))]
enum Wasm<'a> {
    Bytes(Vec<u8>),
    Path(&'a Path),
}

/// Gives the program's exit code.
pub fn run(run: &Run) -> Result<i32, Failure> {
    let Run { file, common, runtime, .. } = run;
    if file.is_dir() || file.extension().is_some_and(|extension| extension == "wasm") {
        if common.target == Some(Platform::Native) || common.emit.is_some() || !runtime.flags().is_empty() {
            misuse(
                "this program is built already: give --target, --emit, --link, --stats and --max-heap when building it",
            );
        }
        common.refuse_whole_program_flags("gic run program.wasm");
        return run_wasm(Wasm::Path(file), run);
    }
    let mut session = Session::new(common)?;
    let root = session.root(file, Entry::Required)?;
    let project = session.discover(root);
    let program = session.compile(&project)?;
    if session.options.target == Target::Wasm32 {
        let wasm = session.link(&program, runtime, None)?;
        drop(project);
        drop(session);
        return run_wasm(Wasm::Bytes(wasm), run);
    }
    let folder = files::scratch()?;
    let executable = folder.path().join(program_name(file, session.options.target));
    files::write(&executable, &session.link(&program, runtime, None)?, Mode::Executable)?;
    drop(project);
    drop(session);
    let outcome = gic_os::process::hand_over(&executable, &run.arguments, || drop(folder));
    Ok(outcome.map_err(|error| files::failure("run", &executable, &error))?)
}

fn run_wasm(program: Wasm, Run { file, folders, arguments, .. }: &Run) -> Result<i32, Failure> {
    let name = file.file_stem().unwrap_or_default().to_owned();
    let arguments = std::iter::once(name).chain(arguments.iter().cloned()).collect();
    let outcome = Cache::open()?.lend(|cache| execute(program, arguments, folders.clone(), cache));
    Ok(outcome.map_err(|cause| Report::error("run", format!("cannot run {}: {cause}", file.display())))?)
}

#[cfg(feature = "host")]
fn execute(
    program: Wasm,
    arguments: Vec<OsString>,
    folders: Vec<PathBuf>,
    cache: Option<PathBuf>,
) -> Result<i32, String> {
    let options = gic_host::Options { arguments, folders, cache };
    let outcome = match program {
        Wasm::Bytes(bytes) => gic_host::run(&bytes, &options),
        Wasm::Path(path) => gic_host::run_path(path, &options),
    };
    outcome.map_err(|error| format!("{error:#}"))
}

#[cfg(not(feature = "host"))]
fn execute(_: Wasm, _: Vec<OsString>, _: Vec<PathBuf>, _: Option<PathBuf>) -> Result<i32, String> {
    Err("this gic was built without the feature `host`, so it has no Wasm engine".into())
}
