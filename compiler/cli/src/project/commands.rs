//! The commands, as they are in a project. Those that also take files give nothing outside one.

use super::build::{Order, local_units, programs, require_one_program};
use super::components::{main_module, unit};
use super::workspace::{Workspace, report};
use super::{shortened, targets};
use crate::arguments::{Build, Common, Form, Platform, Run, misuse};
use crate::files::{self, Mode};
use crate::run::{Wasm, run_wasm};
use crate::session::{Failure, Session};
use gic_driver::{Entry, File, Report, Root};
use gic_packages::{Component, Module, Purpose};
use std::path::{Path, PathBuf};

pub fn build(
    Build { targets: operands, make, form, common, runtime }: &Build,
) -> Result<Option<()>, Failure> {
    let Some(targets) = &targets(operands).filter(|_| !make) else { return Ok(None) };
    Ok(Order { purpose: Purpose::Build, targets, common, runtime, form }.carry_out()?.map(drop))
}

/// Gives the program's exit code. It runs in the current folder.
pub fn run(run @ Run { file, common, runtime, .. }: &Run) -> Result<Option<i32>, Failure> {
    let Some(targets) = &targets(file.as_slice()) else { return Ok(None) };
    let order = Order { purpose: Purpose::Run, targets, common, runtime, form: &Form::default() };
    let Some(program) = order.carry_out()?.and_then(|mut programs| programs.pop()) else { return Ok(None) };
    if common.target != Some(Platform::Native) {
        return run_wasm(Wasm::Path(&program.path), &program.path, &program.data_folders, run).map(Some);
    }
    let outcome = gic_os::process::hand_over(&program.path, &run.all_arguments(), || {});
    Ok(Some(outcome.map_err(|error| files::failure("run", &program.path, &error))?))
}

pub fn check(operands: &[PathBuf], common: &Common) -> Result<Option<()>, Failure> {
    let Some(targets) = &targets(operands) else { return Ok(None) };
    let mut session = Session::new(common)?;
    let Some(workspace) = Workspace::find(&session)? else { return Ok(None) };
    let plan = workspace.plan(&session, Purpose::Build, targets)?;
    if common.emit.is_some() || session.options.transforms_core() {
        require_one_program(&programs(&plan), "each of --emit, --defunc and --classes");
    }
    let units = local_units(&plan);
    session.install(&workspace, plan)?;
    session.check(&session.discover(Root::Units(units))).map(Some)
}

pub fn freeze(common: &Common) -> Result<(), Failure> {
    let session = Session::new(common)?;
    let workspace = Workspace::find(&session)?.ok_or_else(no_project)?;
    let text = workspace.with_planner(&session, |planner| planner.freeze())?;
    let path = workspace.root().join("cabal.project.freeze");
    files::write(&path, text.as_bytes(), Mode::Data)?;
    Ok(files::print(&format!("Wrote {}\n", shortened(&path, &workspace.folder).display()))?)
}

pub fn no_project() -> Report {
    Report::error(
        "missing-project",
        "there is no `.cabal` file or `cabal.project` in this folder or above it",
    )
    .hint("`gic new NAME` writes a project")
}

/// The package is named after its folder, which must be new or empty.
pub fn new(folder: &Path) -> Result<(), Failure> {
    let absolute = std::path::absolute(folder).map_err(|error| files::failure("make", folder, &error))?;
    let name = absolute.file_name().unwrap_or_default().to_string_lossy();
    let contents = gic_packages::new_project(&name).map_err(report)?;
    if folder.exists() && !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        let title = format!("{} exists already, and is not an empty folder", folder.display());
        return Err(Report::error("file", title).into());
    }
    for (path, text) in contents {
        files::write(&folder.join(path), text.as_bytes(), Mode::Data)?;
    }
    Ok(files::print(&format!("Wrote the project `{name}`. Try `gic run` in {}.\n", folder.display()))?)
}

/// Plans the one target, and puts the session in it.
fn enter(
    session: &mut Session,
    workspace: &Workspace,
    purpose: Purpose,
    targets: &[String],
) -> Result<Component, Failure> {
    let plan = workspace.plan(session, purpose, targets)?;
    let root = plan[plan.roots[0]].clone();
    session.install(workspace, plan)?;
    session.enter(unit(&root));
    Ok(root)
}

/// Gives a file the packages that its header and `--package` name, if any.
pub fn enter_script(session: &mut Session, path: &Path, file: &File) -> Result<(), Failure> {
    let may_have_header = file.bytes.windows(6).any(|window| window == b"cabal:");
    if (may_have_header || !session.common.packages.is_empty())
        && let Some(workspace) = Workspace::of_script(session, path)?
    {
        enter(session, &workspace, Purpose::Run, &[])?;
    }
    Ok(())
}

/// One of a project's programs.
pub struct Target {
    pub name: String,
    /// In full, as in `hello:exe:hello`.
    pub target: String,
    /// The module that it starts from.
    pub main: String,
}

/// Puts the session in the project's program that `target` names.
pub fn enter_program(session: &mut Session, target: Option<&Path>) -> Result<Option<Target>, Failure> {
    let Some(targets) = targets(target.as_slice()) else { return Ok(None) };
    let Some(workspace) = Workspace::find(session)? else { return Ok(None) };
    let program = enter(session, &workspace, Purpose::Run, &targets)?;
    let main = main_module(&program).unwrap_or_else(|| misuse("the target is no program"));
    let (name, target) = (program.name.name.clone(), unit(&program).to_string());
    Ok(Some(Target { name, target, main: main.to_owned() }))
}

/// Puts a prompt in the component that `target` names, or among the packages of `--package`. Shows the
/// component's errors, and gives its files, the main one first.
pub fn enter_prompt(session: &mut Session, target: Option<&Path>) -> Result<Option<Vec<PathBuf>>, Failure> {
    let Some(targets) = targets(target.as_slice()) else { return Ok(None) };
    let of_flags = if targets.is_empty() { Workspace::of_prompt(session)? } else { None };
    let Some(workspace) = of_flags.map_or_else(|| Workspace::find(session), |it| Ok(Some(it)))? else {
        return Ok(None);
    };
    let component = enter(session, &workspace, Purpose::Repl, &targets)?;
    let modules = component.main.iter().chain(&component.modules);
    let listed = |module: &Module| {
        Some((module.name.clone(), session.disk.packages.listed(unit(&component), &module.name)?))
    };
    let (names, files): (Vec<_>, Vec<_>) = modules.filter_map(listed).unzip();
    // Loading the first module shows its own errors.
    if names.into_iter().take(1).all(|first| session.discover(Root::Module(first, Entry::Optional)).check()) {
        let project = session.discover(Root::Units(vec![unit(&component)]));
        if !project.check() {
            session.conclude(&project, Some(()))?;
        }
    }
    Ok(Some(files))
}
