//! `gic run`: builds a program if it must, and runs it with gic's own streams.

use crate::arguments::{Platform, Run, misuse, one_file};
use crate::cache::Cache;
use crate::commands::program_name;
use crate::files::{self, Mode};
use crate::project;
use crate::session::{Failure, Session};
use gic_driver::{Entry, Report, Target};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A program that is ready to run.
#[cfg_attr(not(feature = "host"), expect(dead_code))]
pub enum Wasm<'a> {
    Bytes(Vec<u8>),
    Path(&'a Path),
}

/// Gives the program's exit code.
pub fn run(run: &Run) -> Result<i32, Failure> {
    if let Some(code) = project::run(run)? {
        return Ok(code);
    }
    let Run { file, operands, common, runtime, .. } = run;
    let file = one_file(file.as_slice());
    if file.is_dir() || file.extension().is_some_and(|extension| extension == "wasm") {
        if common.target == Some(Platform::Native) || common.emit.is_some() || !runtime.flags().is_empty() {
            misuse(
                "this program is built already: give --target, --emit, --link, --stats and --max-heap when building it",
            );
        }
        common.refuse_whole_program_flags("gic run program.wasm");
        refuse_operands(operands);
        return run_wasm(Wasm::Path(file), file, &[], run);
    }
    let mut session = Session::new(common)?;
    let root = session.root(file, Entry::Required)?;
    if session.options.unit.is_none() {
        refuse_operands(operands);
    }
    let project = session.discover(root);
    let program = session.compile(&project)?;
    if session.options.target == Target::Wasm32 {
        let (wasm, data) = (session.link(&program, runtime, None)?, session.disk.packages.data_folders());
        drop(project);
        drop(session);
        return run_wasm(Wasm::Bytes(wasm), file, &data, run);
    }
    let folder = files::scratch()?;
    let executable = folder.path().join(program_name(file, session.options.target));
    files::write(&executable, &session.link(&program, runtime, None)?, Mode::Executable)?;
    drop(project);
    drop(session);
    let outcome = gic_os::process::hand_over(&executable, &run.all_arguments(), || drop(folder));
    Ok(outcome.map_err(|error| files::failure("run", &executable, &error))?)
}

/// Only a Cabal script takes arguments before `--`. After any other file, they are more likely its imports.
fn refuse_operands(operands: &[OsString]) {
    if let Some(operand) = operands.first().map(|operand| operand.display()) {
        let tip = format!("the program's arguments follow `--`, as in `-- {operand}`");
        misuse(&format!("unexpected argument `{operand}`\n\n  tip: {tip}"));
    }
}

/// `file` names the program, and `data` has the folders of its packages' data files.
pub fn run_wasm(program: Wasm, file: &Path, data: &[PathBuf], run: &Run) -> Result<i32, Failure> {
    let name = file.file_stem().unwrap_or_default().to_owned();
    let arguments = std::iter::once(name).chain(run.all_arguments()).collect();
    let folders = [run.folders.clone(), [&run.read_only, data].concat()];
    let outcome = Cache::open()?.lend(|cache| execute(program, arguments, folders, cache));
    Ok(outcome.map_err(|cause| Report::error("run", format!("cannot run {}: {cause}", file.display())))?)
}

#[cfg(feature = "host")]
fn execute(
    program: Wasm,
    arguments: Vec<OsString>,
    [folders, read_only]: [Vec<PathBuf>; 2],
    cache: Option<PathBuf>,
) -> Result<i32, String> {
    let options = gic_host::Options { arguments, folders, read_only, cache };
    let outcome = match program {
        Wasm::Bytes(bytes) => gic_host::run(&bytes, &options),
        Wasm::Path(path) => gic_host::run_path(path, &options),
    };
    outcome.map_err(|error| format!("{error:#}"))
}

#[cfg(not(feature = "host"))]
fn execute(_: Wasm, _: Vec<OsString>, _: [Vec<PathBuf>; 2], _: Option<PathBuf>) -> Result<i32, String> {
    Err("this gic was built without the feature `host`, so it has no Wasm engine".into())
}
