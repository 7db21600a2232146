//! What is in scope at the prompt. Each input is a module that imports the earlier ones, and an
//! expression is built and run as a program of its own.

use super::input::{self, Input};
use crate::arguments::Repl;
use crate::files::{self, Mode};
use crate::session::{self, Failure, Session};
use gic_driver::{Entry, File, Project, Report, Root, Target};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The ways to run the value `@`, in order of preference, each with whether it is then `it`.
const RUNNERS: [(&str, bool); 4] = [
    ("main = @ :: P.IO ()", false),
    ("main = @ P.>>= P.print", false),
    ("main = @ P.>> P.return () :: P.IO ()", false),
    ("main = P.print @", true),
];

pub struct Dialogue<'a> {
    arguments: &'a Repl,
    session: Session<'a>,
    /// The file that was last named, even if it had errors.
    loaded: Option<PathBuf>,
    /// The imports of the loaded module and of each input's.
    scope: Vec<String>,
    /// The imports that were typed, which outlast a load.
    typed_imports: Vec<String>,
    /// The import of the module that defines `it`.
    it: Option<String>,
    inputs: usize,
}

impl<'a> Dialogue<'a> {
    /// Also gives the file to load first.
    pub fn new(arguments: &'a Repl) -> Result<(Dialogue<'a>, Option<PathBuf>), Failure> {
        let (mut session, scope, typed_imports) = (Session::new(&arguments.common)?, Vec::new(), Vec::new());
        let files = crate::project::enter_prompt(&mut session, arguments.file.as_deref())?;
        let first = files.map_or(arguments.file.clone(), |files| files.into_iter().next());
        let mut dialogue =
            Dialogue { arguments, session, loaded: None, scope, typed_imports, it: None, inputs: 0 };
        dialogue.unload();
        Ok((dialogue, first))
    }

    /// Forgets all definitions, and gives the name of the file's module.
    pub fn load(&mut self, path: &Path) -> Result<String, Failure> {
        self.unload();
        self.loaded = Some(path.to_owned());
        let Root::Source(file, _) = self.session.root(path, Entry::Optional)? else { unreachable!() };

        let header = input::header(&self.session.disk, &self.session.options, &file);
        let (name, imports) = header.unwrap_or_default();
        self.session.options.open = Some(name.clone());
        let project = self.session.discover(Root::Source(file.clone(), Entry::Optional));
        self.session.conclude(&project, project.check().then_some(()))?;
        self.session.disk.hold(&name, file);
        self.scope = imports.into_iter().chain([format!("import {name}")]).collect();
        Ok(name)
    }

    pub fn unload(&mut self) {
        let disk = &mut self.session.disk;
        disk.source_folders =
            [PathBuf::new()].into_iter().chain(self.arguments.common.source_folders.clone()).collect();
        disk.hold_sources();
        (self.scope, self.it, self.loaded, self.session.options.open) = (Vec::new(), None, None, None);
        // The folder of an imported module may no longer be searched.
        let mut imports = std::mem::take(&mut self.typed_imports);
        imports.retain(|import| {
            let input = Input::declarations(0, &[], import);
            self.project(input.file(), Entry::Optional).outline().is_some()
        });
        self.typed_imports = imports;
    }

    pub fn loaded(&self) -> Option<PathBuf> {
        self.loaded.clone()
    }

    /// Takes imports, declarations or an expression.
    pub fn enter(&mut self, typed: &str) -> Result<(), Failure> {
        let (number, imports, extensions) = (self.number(), self.imports(), self.session.options.extensions);
        let expression = Input::expression(number, &imports, typed);
        let reached = match expression.parse(extensions) {
            Ok(1) => return self.evaluate(&expression),
            // As in `f :: Int; f = 1`, which starts like an expression.
            Ok(_) => None,
            Err(place) => Some(place),
        };
        let declarations = Input::declarations(number, &imports, typed);
        if let Some(reached) =
            reached.filter(|&reached| declarations.parse(extensions).is_err_and(|other| other <= reached))
        {
            if typed.get(reached..).is_some_and(|rest| rest.starts_with("<-")) {
                let report = Report::error("unsupported", "`<-` binds a variable only inside a `do` block");
                return Err(report
                    .hint("each input runs as a program of its own, and keeps no result")
                    .into());
            }
            return self.check(&expression).map(drop);
        }
        self.check(&declarations)?;
        let alone = Input::declarations(number, &[], typed).file();
        let header = input::header(&self.session.disk, &self.session.options, &alone);
        self.typed_imports.extend(header.unwrap_or_default().1);
        self.session.disk.hold(&declarations.module, declarations.file());
        self.scope.push(format!("import {}", declarations.module));
        Ok(())
    }

    pub fn type_of(&mut self, typed: &str) -> Result<String, Failure> {
        let expression = Input::expression(self.number(), &self.imports(), typed);
        Ok(self.check(&expression)?.signature(&expression.value).unwrap_or_default())
    }

    fn number(&mut self) -> usize {
        self.inputs += 1;
        self.inputs
    }

    fn imports(&self) -> Vec<String> {
        self.typed_imports.iter().chain(&self.scope).chain(&self.it).cloned().collect()
    }

    fn project(&self, file: File, entry: Entry) -> Project<'_> {
        self.session.discover(Root::Source(file, entry))
    }

    fn errors(&self, project: &Project, input: &Input) -> Failure {
        self.session.disk.monitor.clear();
        Failure(project.reports().into_iter().filter(Report::is_error).map(|it| input.locate(it)).collect())
    }

    fn check(&self, input: &Input) -> Result<Project<'_>, Failure> {
        let project = self.project(input.file(), Entry::Optional);
        if project.check() {
            self.session.disk.monitor.clear();
            Ok(project)
        } else {
            Err(self.errors(&project, input))
        }
    }

    fn evaluate(&mut self, expression: &Input) -> Result<(), Failure> {
        self.check(expression)?;
        self.session.disk.hold(&expression.module, expression.file());
        let (number, value) = (self.number(), &expression.value);
        let imports = [format!("import {}", expression.module), "import qualified Prelude as P".to_owned()];
        let mut failure = Failure::default();
        for (runner, names_it) in RUNNERS {
            let runner = Input::declarations(number, &imports, &runner.replace('@', value));
            let project = self.project(runner.file(), Entry::Required);
            let Some(program) = project.compile(false) else {
                failure = self.errors(&project, expression);
                continue;
            };
            let linked = self.session.link(&program, &self.arguments.runtime, None)?;
            self.session.disk.monitor.clear();
            if self.run(&linked)? && names_it {
                let it = Input::declarations(number, &imports, &format!("it = {value}"));
                self.session.disk.hold(&it.module, it.file());
                self.it = Some(format!("import {}", it.module));
            }
            return Ok(());
        }
        Err(failure)
    }

    /// Runs a program in a process of its own, which Ctrl-C can end. Says whether it succeeded.
    fn run(&self, program: &[u8]) -> Result<bool, Failure> {
        let (folder, wasm) = (files::scratch()?, self.session.options.target == Target::Wasm32);
        let path = folder.path().join(if wasm { "repl.wasm" } else { "repl" });
        files::write(&path, program, Mode::Executable)?;
        let failure = |error| files::failure("run", &path, &error);
        let mut command =
            Command::new(if wasm { std::env::current_exe().map_err(failure)? } else { path.clone() });
        if wasm {
            command.arg("run").arg(&path);
            command.args(self.arguments.folders.iter().flat_map(|folder| [Path::new("--dir"), folder]));
            let data = self.session.disk.packages.data_folders();
            command.args(data.iter().flat_map(|folder| [Path::new("--read-dir"), folder]));
        }
        let status = command.status().map_err(failure)?;
        if status.code().is_none() {
            let report = Report::error("interrupted", format!("the program was stopped ({status})"));
            session::show(&[report], self.arguments.common.message_format);
        }
        Ok(status.success())
    }
}
