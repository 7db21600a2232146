//! Brings a project's targets up to date.
//!
//! A build that succeeds leaves a stamp in the cache: its programs, and the facts about files that they
//! depend on. While those hold, the same command reads no `.cabal` file, solves nothing and loads no module.

use super::components::unit;
use super::current_folder;
use super::inputs::Facts;
use super::workspace::Workspace;
use crate::arguments::{Common, Form, Runtime, misuse};
use crate::files::{self, Mode};
use crate::session::{Failure, Session};
use gic_base::UnitId;
use gic_driver::{Hash, Host, Program, Project, Report, Root, Target};
use gic_packages::{Component, Origin, Plan, Purpose};
use serde::{Deserialize, Serialize};
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The variables that can change what a build makes.
const VARIABLES: [&str; 3] = ["CC", "GIC_HACKAGE", "GIC_STDLIB"];
/// Those that say where the cache is.
const CACHE_FOLDERS: [&str; 3] = ["GIC_CACHE_DIR", "XDG_CACHE_HOME", "HOME"];

/// What to build.
pub struct Order<'a> {
    pub purpose: Purpose,
    pub targets: &'a [String],
    pub common: &'a Common,
    pub runtime: &'a Runtime,
    pub form: &'a Form,
}

/// A program that is ready to run.
#[derive(Serialize, Deserialize)]
pub struct Built {
    pub name: String,
    pub path: PathBuf,
    pub package_folder: PathBuf,
    pub data_folders: Vec<PathBuf>,
}

#[derive(Serialize, Deserialize)]
struct Stamp {
    facts: Facts,
    programs: Vec<Built>,
}

impl Built {
    pub fn new(session: &Session, component: &Component, path: PathBuf) -> Built {
        Built {
            name: component.name.name.clone(),
            path,
            package_folder: component.folder.clone(),
            data_folders: session.disk.packages.data_folders_of(unit(component)),
        }
    }

    /// The flags with which `gic run` lets it read its data files.
    pub fn data_flags(&self) -> impl Iterator<Item = &OsStr> {
        self.data_folders.iter().flat_map(|folder| [OsStr::new("--read-dir"), folder.as_os_str()])
    }
}

/// This gic, with the same cache in whatever folder it runs.
pub fn gic(inherits_environment: bool) -> Result<Command, Report> {
    let path = env::current_exe().map_err(|error| files::failure("find", Path::new("gic"), &error))?;
    let mut command = Command::new(path);
    if !inherits_environment {
        command.env_clear().envs(env::var_os("GIC_CACHE_SIZE").map(|size| ("GIC_CACHE_SIZE", size)));
    }
    let folder = |name| Some((name, path::absolute(env::var_os(name)?).ok()?));
    command.envs(CACHE_FOLDERS.into_iter().filter_map(folder));
    Ok(command)
}

impl Order<'_> {
    /// Gives the programs among the targets, or nothing if the current folder is in no project.
    pub fn carry_out(&self) -> Result<Option<Vec<Built>>, Failure> {
        let mut session = Session::new(self.common)?;
        let key = self.stamp_key(&session);
        if let Some(programs) = key.filter(|_| !self.common.refresh).and_then(|key| stamped(&session, key)) {
            return Ok(Some(programs));
        }
        let Some(workspace) = Workspace::find(&session)? else { return Ok(None) };
        let inputs = session.disk.packages.inputs.clone();
        let others = env::current_exe().into_iter().chain(env::var_os("GIC_STDLIB").map(PathBuf::from));
        others.chain(self.runtime.link.iter().map(PathBuf::from)).for_each(|path| inputs.watch(&path));
        let plan = workspace.plan(&session, self.purpose, self.targets)?;
        let programs = self.build(&mut session, &workspace, plan)?;
        let stamp = Stamp { facts: inputs.facts(), programs };
        key.into_iter().for_each(|key| store(&session, key, &stamp));
        Ok(Some(stamp.programs))
    }

    /// Nothing if the command does more than to write programs in their usual places.
    fn stamp_key(&self, session: &Session) -> Option<Hash> {
        let Order { purpose, targets, common, runtime, form } = self;
        let flags = (purpose, targets, &session.options, common.level, &common.packages, runtime.flags());
        let surroundings = (current_folder().ok()?, env::current_exe().ok()?, VARIABLES.map(env::var_os));
        let is_plain = form.is_usual() && common.emit.is_none();
        is_plain.then(|| Hash::key("project", &format!("{flags:?}{surroundings:?}")))
    }

    fn build(&self, session: &mut Session, workspace: &Workspace, plan: Plan) -> Result<Vec<Built>, Failure> {
        let (units, programs) = (local_units(&plan), programs(&plan));
        if self.form.output.is_some() {
            require_one_program(&programs, "-o");
        }
        session.install(workspace, plan)?;
        let project = session.discover(Root::Units(units));
        let write = |(component, program): (&Component, Program)| {
            let path = self.write(session, &project, &program, usual_path(session, workspace, component))?;
            Ok(Built::new(session, component, path))
        };
        programs.iter().zip(compile(session, &project, &programs)?).map(write).collect()
    }

    fn write(
        &self,
        session: &Session,
        project: &Project,
        program: &Program,
        usual: PathBuf,
    ) -> Result<PathBuf, Failure> {
        if !self.form.is_usual() {
            let usual = if self.form.split { usual.with_extension("") } else { usual };
            let path = self.form.output.clone().unwrap_or(usual);
            session.protect(project, &path)?;
            return session.write(program, self.runtime, &path, self.form).map(|()| path);
        }
        let linked = session.link(program, self.runtime, Some(&usual))?;
        if !fs::read(&usual).is_ok_and(|existing| existing == linked) {
            let mode = if session.options.target == Target::Wasm32 { Mode::Data } else { Mode::Executable };
            files::write(&usual, &linked, mode)?;
        }
        session.disk.packages.inputs.wrote(&usual, &linked);
        Ok(usual)
    }
}

/// The components all of whose modules are compiled. Of the others, only those that are imported are.
pub fn local_units(plan: &Plan) -> Vec<UnitId> {
    let local = plan.components.iter().filter(|it| it.origin == Origin::Local && it.main.is_none());
    local.chain(plan.roots.iter().map(|&root| &plan[root])).map(unit).collect()
}

pub fn programs(plan: &Plan) -> Vec<Component> {
    plan.roots.iter().map(|&root| &plan[root]).filter(|it| it.main.is_some()).cloned().collect()
}

pub fn require_one_program(programs: &[Component], flag: &str) {
    if programs.len() != 1 {
        let names: Vec<_> = programs.iter().map(|it| format!("`{}`", it.name)).collect();
        let found = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        misuse(&format!("{flag} needs one program as the target, and these targets have {found}"));
    }
}

fn compile<'p>(
    session: &Session,
    project: &'p Project,
    programs: &[Component],
) -> Result<Vec<Program<'p>>, Failure> {
    if session.options.emit.is_some() || session.options.transforms_core() {
        require_one_program(programs, "each of --emit, --defunc and --classes");
    }
    if programs.len() == 1 {
        return Ok(vec![session.compile(project)?]);
    }
    let built = project.build(!programs.is_empty()).then_some(());
    session
        .conclude(project, built.and_then(|()| programs.iter().map(|it| project.program(unit(it))).collect()))
}

fn usual_path(session: &Session, workspace: &Workspace, component: &Component) -> PathBuf {
    let (target, suffix) = match session.options.target {
        Target::Wasm32 => ("wasm32", ".wasm"),
        Target::NativeBoehm | Target::NativeCopying => ("native", env::consts::EXE_SUFFIX),
    };
    let folder = workspace.output_folder().join(target).join(component.package.name.as_str());
    folder.join(format!("{}{suffix}", component.name.name))
}

/// The programs of the last such build, if nothing has changed since.
fn stamped(session: &Session, key: Hash) -> Option<Vec<Built>> {
    let mut stamp: Stamp = postcard::from_bytes(&session.disk.load(key)?).ok()?;
    if stamp.facts.confirm()? {
        store(session, key, &stamp);
    }
    Some(stamp.programs)
}

fn store(session: &Session, key: Hash, stamp: &Stamp) {
    if let Ok(bytes) = postcard::to_stdvec(stamp) {
        session.disk.store(key, &bytes);
    }
}
