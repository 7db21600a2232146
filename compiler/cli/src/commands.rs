//! The commands that build, check, compile, link and inspect.

use crate::arguments::{Build, Check, Common, Compile, Link, misuse};
use crate::disk::interface_path;
use crate::files::{self, Mode};
use crate::native::Toolchain;
use crate::session::{Failure, Session};
use gic_driver::{Entry, INTERFACE_EXTENSION, ObjectKind, Report, Root, Stage, Target};
use std::path::{Path, PathBuf};

/// The name of the program that `source` builds, unless `-o` gives another.
pub fn program_name(source: &Path, target: Target) -> PathBuf {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(if target == Target::Wasm32 { ".wasm" } else { std::env::consts::EXE_SUFFIX });
    name.into()
}

/// The file that `-o` names. With `--emit`, `-o -` asks only for the stage, which is printed anyway.
fn chosen_output<'a>(output: &'a Option<PathBuf>, common: &Common) -> Option<&'a Path> {
    output.as_deref().filter(|output| common.emit.is_none() || !files::is_standard_output(output))
}

pub fn build(Build { file, output, js, make, common, runtime }: &Build) -> Result<(), Failure> {
    let file = file.as_deref().expect("clap requires it without a command");
    let file = &if *make { files::source_path(file) } else { file.to_owned() };
    let mut session = Session::new(common)?;
    let usual = common.emit.is_none().then(|| program_name(file, session.options.target));
    let output = chosen_output(output, common).or(usual.as_deref());
    let links =
        output.is_some() || common.emit == Some(Stage::Dispatcher) || session.options.transforms_core();
    let root = session.root(file, if links { Entry::Required } else { Entry::Optional })?;
    let project = session.discover(root);
    if !links && common.emit == Some(Stage::Core) {
        return session.conclude(&project, project.check().then_some(()));
    }
    output.iter().try_for_each(|output| session.protect(&project, output))?;
    let program = session.compile(&project)?;
    output.iter().try_for_each(|output| session.write(&program, runtime, output, *js))
}

pub fn check(Check { file, common }: &Check) -> Result<(), Failure> {
    if common.emit.is_some_and(|stage| stage != Stage::Core) {
        misuse("`gic check` stops at Core: leave out `check` to emit a later stage");
    }
    let mut session = Session::new(common)?;
    let whole = session.options.transforms_core();
    let root = session.root(file, if whole { Entry::Required } else { Entry::Optional })?;
    let project = session.discover(root);
    if whole {
        session.compile(&project).map(drop)
    } else {
        session.conclude(&project, project.check().then_some(()))
    }
}

pub fn compile(Compile { file, out_dir, shared, common }: &Compile) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic compile");
    let mut session = Session::new(common)?;
    let collector = session.options.target.collector();
    if *shared && collector.is_none() {
        misuse("--shared needs --target native; on wasm32, `gic link --split` keeps modules apart");
    }
    session.disk.compiles_imports = false;
    session.disk.object_folders.insert(0, out_dir.clone());
    let root = session
        .root(file, if common.emit == Some(Stage::Dispatcher) { Entry::Required } else { Entry::Optional })?;
    let project = session.discover(root);
    let program = session.compile(&project)?;
    let (name, code) = (program.name(), program.code().expect("the root is a source"));
    let (kind, object) =
        match collector.map(|collector| Toolchain::find(&session.disk, collector)).transpose()? {
            None => (ObjectKind::Wasm, code.to_vec()),
            Some(toolchain) if *shared => {
                (ObjectKind::Shared, toolchain.shared_object(name, code, program.stamp())?)
            }
            Some(toolchain) => (ObjectKind::Native, toolchain.object(name, code)?),
        };
    // If gic is killed between the two, the old interface does not match the new object.
    files::write(&out_dir.join(kind.file_name(name)), &object, Mode::Data)?;
    Ok(files::write(&interface_path(out_dir, name), &program.interface(kind, &object), Mode::Data)?)
}

pub fn link(Link { output, main, split, js, common, runtime }: &Link) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic link");
    if common.emit.is_some_and(|stage| stage != Stage::Dispatcher) {
        misuse("`gic link` can only emit `dispatcher`");
    }
    let output = chosen_output(output, common);
    if *split && output.is_some_and(files::is_standard_output) {
        misuse("--split writes a folder, so it cannot take `-o -`");
    }
    let mut session = Session::new(common)?;
    session.disk.source_folders.clear();
    let interface = session.disk.interface(main)?.map(|path| files::read(&path)).transpose()?;
    let (target, tail_calls) = interface.and_then(gic_driver::target_of).unwrap_or_default();
    session.options.target = common.target_or(target);
    if !common.no_tail_calls {
        session.options.tail_calls = tail_calls;
    }
    if *split && session.options.target != Target::Wasm32 {
        misuse("--split is for wasm32; on native, `gic compile --shared` keeps a module apart");
    }
    let project = session.discover(Root::Compiled(main.clone()));
    output.iter().try_for_each(|output| session.protect(&project, output))?;
    let program = session.compile(&project)?;
    match output {
        Some(folder) if *split => write_folder(folder, program.link_split(&runtime.settings())?),
        Some(output) => session.write(&program, runtime, output, *js),
        None => Ok(()),
    }
}

/// Writes the manifest after the files that it names, and has none in the meantime.
fn write_folder(folder: &Path, mut contents: Vec<(String, Vec<u8>)>) -> Result<(), Failure> {
    let is_manifest = |name: &str| !name.ends_with(".wasm");
    contents.sort_by_key(|(name, _)| is_manifest(name));
    for (name, _) in contents.iter().filter(|(name, _)| is_manifest(name)) {
        std::fs::remove_file(folder.join(name)).ok();
    }
    Ok(contents.iter().try_for_each(|(name, bytes)| files::write(&folder.join(name), bytes, Mode::Data))?)
}

pub fn inspect(path: &Path) -> Result<(), Failure> {
    if files::is_haskell(path) {
        let title = format!("{} is a source file, not an interface", path.display());
        return Err(Report::error("file", title).hint("`gic compile` writes a module's interface").into());
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let kinds = [ObjectKind::Wasm, ObjectKind::Native, ObjectKind::Shared];
    let (module, path) = match kinds.iter().find_map(|kind| name.strip_suffix(&kind.file_name(""))) {
        Some(module) => (module, interface_path(path.parent().unwrap_or(path), module)),
        None => (name.strip_suffix(&format!(".{INTERFACE_EXTENSION}")).unwrap_or(&name), path.to_owned()),
    };
    Ok(files::print(&gic_driver::inspect(files::read(&path)?, module)?)?)
}
