//! Follows imports from the roots, and gives the graph of modules. It reads only their headers.
//!
//! A loose `Data.Tree` and the library's can be in one program, where the former has the identity
//! `Data.Tree'`. The identity of a component's module has its unit.

use crate::component::Chosen;
use crate::interface::Precompiled;
use crate::project::{Imports, Module, Origin, Results, Text};
use crate::{Entry, File, Found, Home, Host, Library, Options, Project, Report, Root, source_paths};
use gic_base::{Diagnostic, ModuleId, Set, Span, Symbol, Table, UnitId, input_number, known};
use gic_syntax::ast::Header;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What a module is found by.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Key {
    pub home: Home,
    pub name: Symbol,
}

impl Key {
    pub fn library(name: Symbol) -> Key {
        Key { home: Home::Library, name }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Ready(usize),
    /// It or one of its imports has a fault, which has been reported.
    Broken,
    Missing,
    /// Its imports are still being followed, so to meet it again closes a cycle.
    Open,
}

pub(crate) struct Search<'a> {
    pub project: Project<'a>,
    /// Of the root, if that is a file.
    pub root_path: Option<String>,
    outcomes: Table<Key, Outcome>,
    /// The open modules, from the root.
    path: Vec<Key>,
}

impl<'a> Project<'a> {
    /// Faults in headers and imports are in `reports`, and make `check` and `compile` fail.
    pub fn discover(
        host: &'a dyn Host,
        library: &'a Library,
        options: &'a Options,
        root: Root,
    ) -> Project<'a> {
        host.enter("", "find modules");
        let mut search = Search::new(Project::empty(host, library, options));
        let named = |name: String| Key { home: options.root_home(), name: name.into() };
        let (root, entry) = match root {
            Root::Source(file, entry) => {
                search.root_path = Some(file.path.clone());
                (search.source(file, options.root_home(), None).index(), entry)
            }
            Root::Compiled(name) => (search.demand(named(name)), Entry::Required),
            Root::Module(name, entry) => (search.demand(named(name)), entry),
            Root::Units(units) => (search.units(&units), Entry::Required),
        };
        host.leave();
        let mut project = Project { root, ..search.project };
        project.mains.extend(root.filter(|_| entry == Entry::Required));
        project
    }
}

impl Outcome {
    fn index(self) -> Option<usize> {
        if let Outcome::Ready(index) = self { Some(index) } else { None }
    }
}

impl<'a> Search<'a> {
    pub fn new(project: Project<'a>) -> Search<'a> {
        Search { project, root_path: None, outcomes: Table::default(), path: Vec::new() }
    }

    /// Adds all the modules of these components. Gives the main one, if just one is a program.
    fn units(&mut self, units: &[UnitId]) -> Option<usize> {
        for unit in units {
            let (component, home) = (&self.project.options.components[unit], Home::Unit(*unit));
            component.modules.iter().for_each(|&name| _ = self.demand(Key { home, name }));
            let main = component.main.and_then(|name| self.demand(Key { home, name }));
            self.project.mains.extend(main);
        }
        self.project.mains.first().copied().filter(|_| self.project.mains.len() == 1)
    }

    fn demand(&mut self, key: Key) -> Option<usize> {
        let outcome = self.visit(key);
        if let Outcome::Missing = outcome {
            self.missing_object(key, format!("cannot find the compiled module `{}`", key.name));
        }
        outcome.index()
    }

    /// Adds a module and all that it imports, unless that has been done.
    pub fn visit(&mut self, key: Key) -> Outcome {
        if let Some(&outcome) = self.outcomes.get(&key) {
            return outcome;
        }
        let Project { host, library, .. } = self.project;
        let found = match key.home {
            Home::Library => Ok(library.file(&key.name).map(Found::Source)),
            Home::Loose => host.find(&key.name),
            Home::Unit(unit) => host.find_in(unit, &key.name),
        };
        let outcome = match found {
            Ok(Some(Found::Source(file))) => self.source(file, key.home, Some(key.name)),
            Ok(Some(Found::Compiled(file))) => self.precompiled(file, key),
            Ok(None) => Outcome::Missing,
            Err(report) => self.fault(key.home, [report]),
        };
        self.outcomes.insert(key, outcome);
        outcome
    }

    fn fault(&mut self, home: Home, reports: impl IntoIterator<Item = Report>) -> Outcome {
        let options = self.project.options;
        self.project.faults.extend(reports.into_iter().map(|report| options.attribute(home, report)));
        Outcome::Broken
    }

    /// `expected` is the name by which it was imported.
    fn source(&mut self, file: File, home: Home, expected: Option<Symbol>) -> Outcome {
        let options = self.project.options.of_module(home, expected);
        let (text, header) = match read_header(self.project.host, file, options, expected) {
            Ok(read) => read,
            Err(reports) => return self.fault(home, reports),
        };
        if let Some(expected) = expected.filter(|&expected| expected != header.name) {
            return self.fault(home, text.reports(vec![misnamed(&header, expected)]));
        }
        let key = Key { home, name: header.name };
        self.open(key);
        let (mut imports, mut errors, mut complete) = (Imports::default(), Vec::new(), true);
        for import in &header.imports {
            match self.meaning(key, import).map(|meant| (meant, self.visit(meant))) {
                Ok((_, Outcome::Ready(index))) => _ = imports.insert((import.package, import.module), index),
                Ok((meant, Outcome::Open)) => errors.push(
                    Diagnostic::error("import-cycle", import.module_span, self.cycle(meant))
                        .label("this import closes the cycle")
                        .hint("move what these modules share into a module of its own"),
                ),
                Ok(_) => complete = false,
                Err(error) => errors.push(*error),
            }
        }
        let mut dependencies: Set<usize> = imports.values().copied().collect();
        let implied = (home != Home::Library).then(|| implied_modules(&text.source.file.text));
        for name in implied.unwrap_or_default() {
            match self.visit(Key::library(name)) {
                Outcome::Ready(index) => drop(dependencies.insert(index)),
                Outcome::Missing => errors.push(self.project.library.missing(&name, Span::default(), &[])),
                Outcome::Broken | Outcome::Open => complete = false,
            }
        }
        complete &= errors.is_empty();
        self.fault(home, text.reports(errors));
        self.close(complete, Origin::Source(text), imports, dependencies.into_iter().collect())
    }

    fn precompiled(&mut self, file: File, key: Key) -> Outcome {
        let precompiled = match Precompiled::read_for(file, key, self.project.options) {
            Ok(precompiled) => precompiled,
            Err(report) => return self.fault(key.home, [report]),
        };
        self.open(key);
        let (mut dependencies, mut complete) = (Vec::new(), true);
        for &wanted in &precompiled.contents.dependencies {
            let outcome = self.visit(wanted);
            complete &= matches!(outcome, Outcome::Ready(_));
            match outcome {
                Outcome::Ready(index) => dependencies.push(index),
                Outcome::Broken => {}
                Outcome::Missing => {
                    let (other, name) = (wanted.name, key.name);
                    let title = format!("cannot find the compiled module `{other}`, which `{name}` imports");
                    self.missing_object(wanted, title);
                }
                Outcome::Open => {
                    let report = Report::error("import-cycle", self.cycle(wanted));
                    self.fault(
                        key.home,
                        [report.hint("some of their objects are stale: compile them again")],
                    );
                }
            }
        }
        self.close(complete, Origin::Precompiled(precompiled), Imports::default(), dependencies)
    }

    pub fn is_at_prompt(&self) -> bool {
        self.path.first().is_some_and(|root| input_number(root.name.as_str().into()).is_some())
    }

    fn open(&mut self, key: Key) {
        self.outcomes.insert(key, Outcome::Open);
        self.path.push(key);
    }

    /// Adds the innermost open module to the project, if all its dependencies are there.
    fn close(
        &mut self,
        complete: bool,
        origin: Origin,
        imports: Imports,
        dependencies: Vec<usize>,
    ) -> Outcome {
        let Key { home, name } = self.path.pop().expect("it was opened");
        if !complete {
            return Outcome::Broken;
        }
        let Project { modules, by_identity, library, .. } = &mut self.project;
        let mut reached = vec![false; modules.len()];
        for &direct in &dependencies {
            if !reached[direct] {
                modules[direct].transitive.iter().chain([&direct]).for_each(|&other| reached[other] = true);
            }
        }
        let mut transitive: Vec<usize> = (0..modules.len()).filter(|&other| reached[other]).collect();
        transitive.sort_unstable_by_key(|&other| modules[other].identity);
        let shadows = home == Home::Loose && library.source(&name).is_some();
        let identity =
            ModuleId::new(home.unit(), &if shadows { format!("{name}'") } else { name.to_string() });
        if let Some(other) = by_identity.insert(identity, modules.len()) {
            let title =
                format!("the modules `{name}` and `{}` cannot be in one program", modules[other].name);
            return self.fault(home, [Report::error("duplicate-module", title).hint("rename one of them")]);
        }
        let results = Results::default();
        modules.push(Module { name, identity, home, origin, imports, dependencies, transitive, results });
        Outcome::Ready(modules.len() - 1)
    }

    fn cycle(&self, start: Key) -> String {
        let members = self.path.iter().skip_while(|&&key| key != start).skip(1);
        let rest: String = members.map(|key| format!("`{}`, which imports ", key.name)).collect();
        match rest.is_empty() {
            true => format!("the module `{}` imports itself", start.name),
            false => format!("the imports form a cycle: `{0}` imports {rest}`{0}`", start.name),
        }
    }

    fn missing_object(&mut self, Key { home, name }: Key, title: String) {
        let host = self.project.host;
        let searched = home.unit().map_or_else(|| host.searched(&name), |unit| host.searched_in(unit, &name));
        let report = searched.into_iter().fold(Report::error("missing-module", title), Report::note);
        self.fault(home, [report.hint("compile it with `gic compile`, and name its folder with -L")]);
    }
}

/// The path at which imports would find this file, as in `Data/Stack.hs`, if its header is sound.
pub fn path_in_hierarchy(host: &dyn Host, options: &Options, file: &File) -> Option<String> {
    Some(prepared_source(host, options, file)?.file.name)
}

/// The text of one of the user's files as it is parsed, if its header is sound.
pub fn prepared_source(host: &dyn Host, options: &Options, file: &File) -> Option<gic_syntax::Source> {
    let options = options.of_module(options.root_home(), None);
    Some(read_header(host, file.clone(), options, None).ok()?.0.source)
}

fn read_header(
    host: &dyn Host,
    file: File,
    options: Chosen,
    expected: Option<Symbol>,
) -> Result<(Text, Header), Vec<Report>> {
    let File { path, bytes } = file;
    let mut includes = Vec::new();
    let mut include = |folder: Option<&str>, relative: &str| {
        let file = match folder {
            None => host.read_beside(&path, relative),
            Some(folder) => host.read_beside("", &format!("{folder}{relative}")),
        };
        let file = file.ok()?;
        includes.push(file.path);
        Some(file.bytes)
    };
    let prepared = gic_syntax::prepare_with(
        short_name(&path, expected),
        &bytes,
        options.extensions,
        options.cpp,
        &mut include,
    );
    let source = prepared.map_err(|rejected| {
        let file = Arc::new(rejected.file);
        rejected.errors.into_iter().map(|error| Report::new(&path, &file, error)).collect::<Vec<_>>()
    })?;
    let mut text = Text { path, source, name_span: Span::default(), includes };
    let header = gic_syntax::parse_header(&text.source).map_err(|errors| text.reports(errors))?;
    text.name_span = header.span.unwrap_or_default();
    text.source.file.name = short_name(&text.path, Some(header.name));
    Ok((text, header))
}

/// The library modules that a user's module depends on without importing them.
fn implied_modules(source: &str) -> Vec<Symbol> {
    let known = known::all().into_iter().map(|name| name.module.name());
    // Only the header has been parsed. A false alarm costs a little time, and changes no output.
    let foreign = [("ccall", "Gic.Foreign"), ("javascript", "Gic.JavaScript")].into_iter();
    let foreign =
        foreign.filter(|(word, _)| source.contains("foreign") && source.contains(word)).map(|it| it.1);
    std::iter::once("Prelude")
        .chain(foreign)
        .map(Symbol::from)
        .chain(known)
        .collect::<Set<_>>()
        .into_iter()
        .collect()
}

/// A file's path below its search folder, so that objects do not depend on where they are built.
fn short_name(path: &str, module: Option<Symbol>) -> String {
    let file_name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let mut by_module = module.into_iter().flat_map(|module| source_paths(&module));
    by_module
        .find(|short| short.rsplit('/').next() == Some(file_name))
        .unwrap_or_else(|| file_name.to_owned())
}

fn misnamed(header: &Header, expected: Symbol) -> Diagnostic {
    let title = format!("this file is imported as `{expected}`, but holds the module `{}`", header.name);
    let error = Diagnostic::error("module-name-mismatch", header.span.unwrap_or_default(), title);
    match header.span {
        Some(_) => error.label(format!("expected `{expected}`")).hint("rename the module, or move the file"),
        None => error.hint(format!("start the file with `module {expected} where`")),
    }
}
