//! The commands that build, check, compile, link and inspect.

use crate::arguments::{Build, Check, Common, Compile, Form, Link, misuse, one_file};
use crate::disk::{interface_path, unit_folder};
use crate::files::{self, Mode};
use crate::native::Toolchain;
use crate::project;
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

pub fn build(Build { targets, form, make, common, runtime }: &Build) -> Result<(), Failure> {
    let file = one_file(targets);
    let file = &if *make { files::source_path(file) } else { file.to_owned() };
    let mut session = Session::new(common)?;
    let usual = program_name(file, session.options.target);
    let usual = common.emit.is_none().then(|| if form.split { usual.with_extension("") } else { usual });
    let output = chosen_output(&form.output, common).or(usual.as_deref());
    let links =
        output.is_some() || common.emit == Some(Stage::Dispatcher) || session.options.transforms_core();
    let root = session.root(file, if links { Entry::Required } else { Entry::Optional })?;
    let project = session.discover(root);
    if !links && common.emit == Some(Stage::Core) {
        return session.conclude(&project, project.check().then_some(()));
    }
    output.iter().try_for_each(|output| session.protect(&project, output))?;
    let program = session.compile(&project)?;
    output.iter().try_for_each(|output| session.write(&program, runtime, output, form))
}

pub fn check(Check { targets, common }: &Check) -> Result<(), Failure> {
    if common.emit.is_some_and(|stage| stage != Stage::Core) {
        misuse("`gic check` stops at Core: leave out `check` to emit a later stage");
    }
    if project::check(targets, common)?.is_some() {
        return Ok(());
    }
    let mut session = Session::new(common)?;
    let entry = if session.options.transforms_core() { Entry::Required } else { Entry::Optional };
    let root = session.root(one_file(targets), entry)?;
    session.check(&session.discover(root))
}

/// Puts the session in the program that `--for` names.
fn enter_for(session: &mut Session, target: &Path) -> Result<(), Failure> {
    if project::enter_program(session, Some(target))?.is_none() {
        session.root(target, Entry::Required)?;
    }
    if session.options.unit.is_none() {
        misuse("--for names a program of a project, or a file that uses packages");
    }
    session.disk.compiles_imports = false;
    Ok(())
}

/// The root for a module of one of the session's components.
fn component_root(session: &mut Session, unit: &str, module: &str) -> Result<Root, Failure> {
    let components = &session.options.components;
    let Some((&unit, component)) = components.iter().find(|(other, _)| other.to_string() == unit) else {
        let units: Vec<_> = components.keys().map(|unit| format!("`{unit}`")).collect();
        misuse(&format!("there is no unit `{unit}`: this program has {}", units.join(", ")));
    };
    let is_main = component.main.is_some_and(|main| main == module);
    let missing = || Report::error("missing-module", format!("`{unit}` has no module `{module}`"));
    let file = session.disk.packages.find(unit, module)?.ok_or_else(missing)?;
    session.enter(unit);
    session.disk.hold_sources();
    session.disk.hold(module, file);
    Ok(Root::Module(module.to_owned(), if is_main { Entry::Required } else { Entry::Optional }))
}

pub fn compile(Compile { file, program, unit, out_dir, shared, common }: &Compile) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic compile");
    let mut session = Session::new(common)?;
    let collector = session.options.target.collector();
    if *shared && collector.is_none() {
        misuse("--shared needs --target native; on wasm32, `gic link --split` keeps modules apart");
    }
    session.disk.compiles_imports = false;
    session.disk.object_folders.insert(0, out_dir.clone());
    let root = match program.as_ref().zip(unit.as_ref()) {
        Some((program, unit)) => {
            enter_for(&mut session, program)?;
            component_root(&mut session, unit, &file.to_string_lossy())?
        }
        None if common.emit == Some(Stage::Dispatcher) => session.loose_root(file, Entry::Required)?,
        None => session.loose_root(file, Entry::Optional)?,
    };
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
    let out_dir = &unit_folder(out_dir, program.unit());
    // If gic is killed between the two, the old interface does not match the new object.
    files::write(&out_dir.join(kind.file_name(name)), &object, Mode::Data)?;
    Ok(files::write(&interface_path(out_dir, name), &program.interface(kind, &object), Mode::Data)?)
}

pub fn link(Link { output, main, program, split, js, common, runtime }: &Link) -> Result<(), Failure> {
    common.refuse_whole_program_flags("gic link");
    if common.emit.is_some_and(|stage| stage != Stage::Dispatcher) {
        misuse("`gic link` can only emit `dispatcher`");
    }
    let output = chosen_output(output, common);
    let form = &Form { output: output.map(Path::to_owned), split: *split, js: *js };
    let mut session = Session::new(common)?;
    program.iter().try_for_each(|program| enter_for(&mut session, program))?;
    session.disk.source_folders.clear();
    let interface =
        session.disk.interface(session.options.unit, main)?.map(|path| files::read(&path)).transpose()?;
    let (target, tail_calls) = interface.and_then(gic_driver::target_of).unwrap_or_default();
    session.options.target = common.target_or(target);
    if !common.no_tail_calls {
        session.options.tail_calls = tail_calls;
    }
    form.check(&session.options);
    let project = session.discover(Root::Compiled(main.clone()));
    output.iter().try_for_each(|output| session.protect(&project, output))?;
    let program = session.compile(&project)?;
    output.iter().try_for_each(|output| session.write(&program, runtime, output, form))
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
