//! What is in scope at the prompt. Each input is a module that imports the earlier ones. An expression also
//! gets a module with a `main`, and that program goes on with the heap of the one before.

use super::commands::print;
use super::input::{self, Context, Import, Input, Use};
use super::runner::{Runner, keeps_values};
use super::settings::Settings;
use crate::arguments::{Repl, misuse};
use crate::session::{Failure, Session};
use gic_base::{INPUT_MODULE, Set, input_number};
use gic_driver::{Entry, Host, Project, Report, Root, Scope, Target};
use std::cell::Cell;
use std::path::{Path, PathBuf};

pub struct Dialogue<'a> {
    arguments: &'a Repl,
    session: Session<'a>,
    pub settings: Settings,
    /// The imports that were typed, which outlast a load.
    typed_imports: Vec<Import>,
    inputs: Cell<usize>,
    state: State,
}

/// What a load forgets.
#[derive(Default)]
struct State {
    /// The file that was last named, even if it had errors.
    file: Option<PathBuf>,
    /// The imports of the loaded module, and that module.
    loaded_imports: Vec<Import>,
    module: Option<String>,
    /// The inputs that have declared something.
    declarations: Vec<usize>,
    it: Option<Evaluation>,
    /// The inputs whose values can be reached only while they are `it`.
    passing: Set<usize>,
    /// The main module that made the heap. Each imports the one before, and so all the code that the heap names.
    last_run: Option<usize>,
    runner: Runner,
}

/// The numbers of an expression's two modules. The second defines `main`, and may define `it`.
#[derive(Clone, Copy)]
struct Evaluation {
    expression: usize,
    main: usize,
    usage: Use,
}

impl<'a> Dialogue<'a> {
    /// Also gives the file to load first.
    pub fn new(arguments: &'a Repl) -> Result<(Dialogue<'a>, Option<PathBuf>), Failure> {
        let mut session = Session::new(&arguments.common)?;
        if session.options.target == Target::Wasm32 && !arguments.runtime.link.is_empty() {
            misuse("--link needs --target native");
        }
        let files = crate::project::enter_prompt(&mut session, arguments.file.as_deref())?;
        let first = files.map_or(arguments.file.clone(), |files| files.into_iter().next());
        let settings = Settings::new(&arguments.common.source_folders);
        let (typed_imports, inputs, state) = Default::default();
        let mut dialogue = Dialogue { arguments, session, settings, typed_imports, inputs, state };
        dialogue.unload();
        Ok((dialogue, first))
    }

    /// Forgets all definitions and values, and gives the name of the file's module.
    pub fn load(&mut self, path: &Path) -> Result<String, Failure> {
        self.unload();
        self.state.file = Some(path.to_owned());
        let Root::Source(file, _) = self.session.root(path, Entry::Optional)? else { unreachable!() };

        let header = input::header(&self.session.disk, &self.session.options, &file);
        let (name, imports) = header.unwrap_or_default();
        self.session.options.open = Some(name.clone());
        let project = self.session.discover(Root::Source(file.clone(), Entry::Optional));
        self.session.conclude(&project, project.check().then_some(()))?;
        self.session.disk.hold(&name, file);
        self.state.loaded_imports = imports.into_iter().chain([Import::whole(&name)]).collect();
        self.state.module = Some(name.clone());
        Ok(name)
    }

    pub fn unload(&mut self) {
        let Session { disk, options, .. } = &mut self.session;
        disk.source_folders =
            [PathBuf::new()].into_iter().chain(self.settings.source_folders.clone()).collect();
        disk.hold_sources();
        (options.open, self.state) = Default::default();
        self.settings.apply_pending(options);
        // The folder of an imported module may no longer be searched.
        let mut imports = std::mem::take(&mut self.typed_imports);
        imports.retain(|import| {
            let input = Input::declarations(&self.context(&[]), &import.line);
            self.project(&input).outline().is_some()
        });
        self.typed_imports = imports;
    }

    pub fn loaded_file(&self) -> Option<PathBuf> {
        self.state.file.clone()
    }

    pub fn loaded_module(&self) -> Option<&str> {
        self.state.module.as_deref()
    }

    /// Looks for modules in one more folder.
    pub fn search(&mut self, folder: PathBuf) {
        self.session.disk.source_folders.push(folder.clone());
        self.settings.source_folders.push(folder);
    }

    /// Modules that could be imported, with at least those whose names are the start and one more word.
    pub fn modules(&self, start: &str) -> Vec<String> {
        let Session { disk, options, .. } = &self.session;
        let offered: Vec<String> = match options.unit.map(|unit| &options.components[&unit]) {
            Some(it) => it.imports.keys().chain(&it.modules).map(ToString::to_string).collect(),
            None => self.session.library().public_modules().map(str::to_owned).collect(),
        };
        offered.into_iter().chain(disk.neighbours(start)).chain(self.state.module.clone()).collect()
    }

    pub fn import_lines(&self) -> Vec<String> {
        self.typed_imports.iter().chain(&self.state.loaded_imports).map(|it| it.line.clone()).collect()
    }

    /// Drops the imports of the modules that are not `kept`, and adds others.
    pub fn change_imports(&mut self, added: &[&str], kept: impl Fn(&str) -> bool) -> Result<(), Failure> {
        let added: Vec<_> = added.iter().map(|module| Import::whole(module)).collect();
        let lines: Vec<_> = added.iter().map(|import| import.line.as_str()).collect();
        self.check(&Input::declarations(&self.context(&[]), &lines.join("\n")))?;
        self.typed_imports.retain(|import| kept(&import.module));
        self.state.loaded_imports.retain(|import| kept(&import.module));
        self.add_imports(added);
        Ok(())
    }

    fn add_imports(&mut self, imports: Vec<Import>) {
        self.typed_imports.retain(|old| !imports.contains(old));
        self.typed_imports.extend(imports);
    }

    /// Asks about the names in scope, after these imports too.
    pub fn in_scope<T>(&self, imports: &[String], ask: impl FnOnce(&Scope) -> T) -> Result<T, Failure> {
        let project =
            self.check(&Input::declarations(&self.context(&self.imports()), &imports.join("\n")))?;
        Ok(ask(&project.scope().ok_or_else(Failure::default)?))
    }

    pub fn infer_type(&self, typed: &str) -> Result<String, Failure> {
        let expression = Input::expression(&self.context(&self.imports()), typed);
        Ok(self.check(&expression)?.signature(&expression.value()).unwrap_or_default())
    }

    pub fn infer_kind(&self, typed: &str) -> Result<String, Failure> {
        let synonym = Input::synonym(&self.context(&self.imports()), typed);
        Ok(self.check(&synonym)?.kind(input::SYNONYM).unwrap_or_default())
    }

    /// Takes imports, declarations, an expression, or a pattern with `<-` and an action.
    pub fn enter(&mut self, typed: &str) -> Result<(), Failure> {
        if let Some(it) = self.state.it.filter(|_| input::mentions(typed, "it")) {
            self.state.passing.retain(|&number| number != it.expression && number != it.main);
        }
        let (context, extensions) = (self.context(&self.imports()), self.session.options.extensions);
        let (expression, declarations) =
            (Input::expression(&context, typed), Input::declarations(&context, typed));
        let arrow = |at: usize| {
            ["<-", "←"].into_iter().find(|it| typed.get(at..).is_some_and(|rest| rest.starts_with(it)))
        };
        match (expression.parse(extensions), declarations.parse(extensions)) {
            (Ok(1), _) => self.evaluate(&expression),
            (Err(first), Err(second)) if let Some(arrow) = arrow(first.max(second)) => {
                self.bind(&context, typed, first.max(second), arrow)
            }
            (Err(first), Err(second)) if second <= first => self.check(&expression).map(drop),
            // Also `f :: Int; f = 1`, which starts like an expression.
            _ => {
                self.check(&declarations)?;
                let alone = Input::declarations(&self.context(&[]), typed).file();
                let header = input::header(&self.session.disk, &self.session.options, &alone);
                self.add_imports(header.unwrap_or_default().1);
                self.declare(&declarations)
            }
        }
    }

    /// For a new module.
    fn context(&self, imports: &[String]) -> Context {
        self.inputs.set(self.inputs.get() + 1);
        Context {
            number: self.inputs.get(),
            extensions: self.settings.extensions.clone(),
            imports: imports.to_vec(),
        }
    }

    fn imports(&self) -> Vec<String> {
        let declarations =
            self.state.declarations.iter().map(|number| format!("import {INPUT_MODULE}{number}"));
        let it = self.state.it.map(|it| format!("import {INPUT_MODULE}{} (it)", it.main));
        self.import_lines().into_iter().chain(declarations).chain(it).collect()
    }

    fn project(&self, input: &Input) -> Project<'_> {
        self.session.discover(Root::Source(input.file(), Entry::Optional))
    }

    fn check(&self, input: &Input) -> Result<Project<'_>, Failure> {
        let project = self.project(input);
        let is_right = project.check();
        self.session.disk.monitor.clear();
        if is_right { Ok(project) } else { Err(errors(&project, input)) }
    }

    fn hold(&self, input: &Input) {
        self.session.disk.hold(&input.module(), input.file());
    }

    /// Brings a module that has been checked into scope.
    fn declare(&mut self, input: &Input) -> Result<(), Failure> {
        self.hold(input);
        self.state.declarations.push(input.number);
        if self.settings.types {
            print(self.in_scope(&[], |scope| scope.variables(&input.module()))?)?;
        }
        Ok(())
    }

    fn evaluate(&mut self, expression: &Input) -> Result<(), Failure> {
        let (evaluation, succeeded) = self.run(expression, &Use::IN_ORDER)?;
        self.state.passing.extend([evaluation.expression, evaluation.main]);
        let has_value =
            evaluation.usage == Use::Print || evaluation.usage != Use::Run && keeps_values(&self.session);
        if succeeded && has_value {
            self.state.it = Some(evaluation);
            if self.settings.types {
                print(self.in_scope(&[], |scope| {
                    scope.variables(&format!("{INPUT_MODULE}{}", evaluation.main))
                })?)?;
            }
        }
        Ok(())
    }

    /// The pattern ends at `end`, where `arrow` is.
    fn bind(&mut self, context: &Context, typed: &str, end: usize, arrow: &str) -> Result<(), Failure> {
        if !keeps_values(&self.session) {
            let report =
                Report::error("unsupported", "`<-` cannot keep a result under --defunc or --classes");
            return Err(report.hint("use it inside a `do` block").into());
        }
        let action = Input::matched_action(context, typed, end, end + arrow.len());
        let (evaluation, succeeded) = self.run(&action, &[Use::Keep])?;
        if !succeeded {
            return Ok(());
        }
        let variables = Input::pattern(&self.context(&self.imports()), typed, end, evaluation.main);
        self.check(&variables)?;
        self.declare(&variables)
    }

    /// Runs an expression in the first of the ways that its type allows. Says whether it succeeded.
    fn run(&mut self, expression: &Input, usages: &[Use]) -> Result<(Evaluation, bool), Failure> {
        self.check(expression)?;
        self.hold(expression);
        let earlier = self.state.last_run.map(|number| format!("import {INPUT_MODULE}{number} ()"));
        let (context, mut failure) = (self.context(earlier.as_slice()), Failure::default());
        let State { it, passing, runner, last_run, .. } = &mut self.state;
        let is_it = |number| it.is_some_and(|it| it.expression == number || it.main == number);
        runner
            .heap
            .forget(|module| input_number(module).is_some_and(|it| passing.contains(&it) && !is_it(it)));
        for &usage in usages {
            let main = Input::main(&context, expression, usage, &self.settings);
            let project = self.session.discover(Root::Source(main.file(), Entry::Required));
            let Some(program) = project.compile(false) else {
                self.session.disk.monitor.clear();
                failure = errors(&project, expression);
                continue;
            };
            let outcome = runner.run(&self.session, self.arguments, &program)?;
            self.session.disk.hold(&main.module(), main.file());
            *last_run = Some(main.number).filter(|_| outcome.kept).or(*last_run);
            return Ok((
                Evaluation { expression: expression.number, main: main.number, usage },
                outcome.succeeded,
            ));
        }
        Err(failure)
    }
}

fn errors(project: &Project, input: &Input) -> Failure {
    Failure(project.reports().into_iter().filter(Report::is_error).map(|it| input.locate(it)).collect())
}
