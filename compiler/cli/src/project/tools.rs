//! Build tools, such as alex, happy and hspec-discover: gic builds them for Wasm, and runs them in the sandbox.
//!
//! A tool can read the folder of the package that uses it and its own data files, and can write only in a
//! temporary folder. It sees none of the environment but for the place of the cache.

use super::build::{Built, gic};
use super::components::{for_driver, unit};
use super::shortened;
use super::workspace::{Workspace, report};
use crate::files::{self, Mode};
use crate::session::{Failure, Session};
use gic_driver::{File, Hash, Host, Options, Report, Root, Settings};
use gic_packages::{Component, Origin, Source, Tool};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::rc::Rc;
use tempfile::TempDir;

/// Test suites often use it without naming it in `build-tool-depends`.
const USUAL_PREPROCESSOR: &str = "hspec-discover";
const SHOWN_LINES: usize = 20;

pub struct Tools<'a> {
    workspace: &'a Workspace,
    /// A tool that is still being built has no program.
    known: Vec<(Tool, Option<Rc<Program>>)>,
}

struct Program {
    built: Built,
    /// Of its code, if its data files cannot change either.
    identity: Option<Hash>,
    _folder: TempDir,
}

/// One run of a tool on one file.
struct Job<'a> {
    tool: Tool,
    component: &'a Component,
    input: &'a Path,
    /// From the paths of the input and of the output.
    arguments: &'a dyn Fn(OsString, OsString) -> Vec<OsString>,
}

impl<'a> Tools<'a> {
    pub fn new(workspace: &'a Workspace) -> Tools<'a> {
        Tools { workspace, known: Vec::new() }
    }

    /// What a tool makes of a module's source, if it needs one.
    pub fn preprocess(
        &mut self,
        session: &Session,
        component: &Component,
        source: &Source,
    ) -> Result<Option<File>, Failure> {
        let (input, bytes) = match source {
            Source::Generated(_) => return Ok(None),
            Source::Haskell(path) => (path, self.filter(session, component, path)?),
            Source::Preprocessed { path, tool, arguments } => {
                (path, Some(self.generate(session, component, path, Tool::clone(tool), arguments)?))
            }
        };
        // The output is plain Haskell, whatever the input was.
        let mut path = shortened(input, &self.workspace.folder);
        if path.extension().is_none_or(|extension| extension != "hs") {
            path.add_extension("hs");
        }
        Ok(bytes.map(|bytes| File { path: path.display().to_string(), bytes }))
    }

    /// Runs alex or happy.
    fn generate(
        &mut self,
        session: &Session,
        component: &Component,
        input: &Path,
        tool: Tool,
        flags: &[String],
    ) -> Result<Vec<u8>, Failure> {
        let source = Hash::of_bytes(&session.disk.packages.inputs.file(input)?.bytes);
        let program = self.program(session, &tool)?;
        let place = shortened(input, &component.folder).display().to_string();
        let key = program.identity.map(|identity| Hash::key("tool", &(identity, flags, place, source)));
        if let Some(output) = key.and_then(|key| session.disk.load(key)) {
            return Ok(output);
        }
        let arguments =
            &|input, output| flags.iter().map(OsString::from).chain(["-o".into(), output, input]).collect();
        let output = self.run(session, &program, &Job { tool, component, input, arguments })?;
        key.into_iter().for_each(|key| session.disk.store(key, &output));
        Ok(output)
    }

    /// Obeys `-F -pgmF`. Such a tool may look at the files around its input, so its output is not cached.
    fn filter(
        &mut self,
        session: &Session,
        component: &Component,
        input: &Path,
    ) -> Result<Option<Vec<u8>>, Failure> {
        let inputs = &session.disk.packages.inputs;
        let source = inputs.file(&shortened(input, &self.workspace.folder))?;
        let Some((name, flags)) = preprocessor(component, &String::from_utf8_lossy(&source.bytes)) else {
            return Ok(None);
        };
        let tool = named_tool(component, &name, &source.path)?;
        inputs.watch(input.parent().unwrap_or(input));
        let arguments = &|input: OsString, output| {
            [input.clone(), input, output].into_iter().chain(flags.iter().map(OsString::from)).collect()
        };
        let program = self.program(session, &tool)?;
        Ok(Some(self.run(session, &program, &Job { tool, component, input, arguments })?))
    }

    fn program(&mut self, session: &Session, tool: &Tool) -> Result<Rc<Program>, Failure> {
        if let Some((_, program)) = self.known.iter().find(|(other, _)| other == tool) {
            let title = format!("the build tool `{}` is needed to build itself", tool.executable);
            return Ok(program.clone().ok_or_else(|| Report::error("build-tool", title))?);
        }
        let place = self.known.len();
        self.known.push((tool.clone(), None));
        let program = self.build(session, tool).map_err(|Failure(mut reports)| {
            let title = format!("cannot build the tool `{}:{}`", tool.package, tool.executable);
            reports.push(Report::error("build-tool", title));
            reports
        })?;
        Ok(self.known[place].1.insert(Rc::new(program)).clone())
    }

    fn build(&mut self, outer: &Session, tool: &Tool) -> Result<Program, Failure> {
        let (workspace, mut session) = (self.workspace, Session::new(outer.common)?);
        session.options = Options::default();
        session.disk.packages.inputs = outer.disk.packages.inputs.clone();
        let plan = workspace.with_planner(&session, |planner| planner.plan_tool(tool))?;
        let root = plan[plan.roots[0]].clone();
        let is_fixed = plan.components.iter().all(|it| it.origin == Origin::Repository);
        session.options.components = for_driver(&plan, None, &workspace.folder)?;
        session.install_sources(workspace, plan, self)?;
        let project = session.discover(Root::Units(vec![unit(&root)]));
        let wasm = session.compile(&project)?.link_wasm(&Settings::default())?;
        let folder = files::scratch()?;
        let path = folder.path().join(format!("{}.wasm", tool.executable));
        files::write(&path, &wasm, Mode::Data)?;
        let built = Built::new(&session, &root, path);
        built.data_folders.iter().filter(|_| !is_fixed).for_each(|it| session.disk.packages.inputs.watch(it));
        Ok(Program { built, identity: is_fixed.then(|| Hash::of_bytes(&wasm)), _folder: folder })
    }

    fn run(&self, session: &Session, program: &Program, job: &Job) -> Result<Vec<u8>, Report> {
        session.disk.enter(&job.tool.executable, "run a build tool");
        let scratch = files::scratch()?;
        let output = scratch.path().join("Output.hs");
        let arguments = (job.arguments)(reachable(job, scratch.path())?.into(), output.clone().into());
        let mut command = gic(false)?;
        command.arg("run").arg(&program.built.path).args(["--read-dir", ".", "--dir"]).arg(scratch.path());
        command.args(program.built.data_flags()).arg("--").args(arguments);
        let ran = command.current_dir(&job.component.folder).stdin(Stdio::null()).output();
        session.disk.leave();
        let ran = ran.map_err(|error| files::failure("run", &program.built.path, &error))?;
        let fault = match std::fs::read(output) {
            Ok(bytes) if ran.status.success() => return Ok(bytes),
            Err(_) if ran.status.success() => "it wrote no module".to_owned(),
            _ => ran.status.to_string(),
        };
        let input = shortened(job.input, &self.workspace.folder);
        let title = format!("`{}` failed on {} ({fault})", job.tool.executable, input.display());
        let said = String::from_utf8_lossy(&[ran.stderr, ran.stdout].concat()).into_owned();
        let said = said.trim().lines().take(SHOWN_LINES).collect::<Vec<_>>().join("\n");
        let notes = [said, format!("this is in the package `{}`", job.component.package)];
        Err(notes
            .into_iter()
            .filter(|it| !it.is_empty())
            .fold(Report::error("build-tool", title), Report::note))
    }
}

/// The path by which a tool can read its input: that of a copy, if it is outside the package's folder.
fn reachable(Job { input, component, .. }: &Job, scratch: &Path) -> Result<PathBuf, Report> {
    let real = |path: &Path| path.canonicalize().map_err(|error| files::failure("read", path, &error));
    if let Ok(inside) = real(input)?.strip_prefix(real(&component.folder)?) {
        return Ok(inside.to_owned());
    }
    let copy = scratch.join("input").join(input.file_name().unwrap_or_default());
    files::write(&copy, &files::read(input)?.bytes, Mode::Data).map(|()| copy)
}

/// The program of `-F -pgmF` and the arguments of `-optF`, from the component and then the module's pragmas.
fn preprocessor(component: &Component, source: &str) -> Option<(String, Vec<String>)> {
    let options = &component.options;
    let (mut name, mut arguments) = options.preprocessor.clone().unwrap_or_default();
    let mut is_on = options.preprocessor.is_some();
    let pragmas = gic_syntax::ghc_options(source.trim_start_matches('\u{feff}'));
    let mut flags = options.ghc_options.iter().map(String::as_str).chain(pragmas);
    while let Some(flag) = flags.next() {
        let mut value = |prefix: &str| match flag.strip_prefix(prefix)? {
            "" => flags.next().map(str::to_owned),
            joined => Some(joined.strip_prefix('=').unwrap_or(joined).to_owned()),
        };
        name = value("-pgmF").unwrap_or(name);
        arguments.extend(value("-optF"));
        is_on |= flag == "-F";
    }
    is_on.then_some((name, arguments))
}

fn named_tool(component: &Component, name: &str, path: &str) -> Result<Tool, Report> {
    if let Some(tool) = component.tools.iter().find(|tool| tool.executable == name) {
        return Ok(tool.clone());
    } else if name == USUAL_PREPROCESSOR {
        let (package, range) = (name.parse().map_err(report)?, ">=0".parse().map_err(report)?);
        return Ok(Tool { package, executable: name.to_owned(), range });
    }
    Err(Report::error(
        "build-tool",
        format!("{path} needs the preprocessor `{name}`, which is no build tool"),
    )
    .note(format!("this is in the package `{}`", component.package))
    .note("gic runs only programs that it has built, and only in the sandbox")
    .hint(format!("name its package, as in `build-tool-depends: PACKAGE:{name}`")))
}
