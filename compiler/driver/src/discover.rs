//! Follows imports from the root, and gives the graph of modules. It reads only their headers.
//!
//! The user's imports find the user's modules first and then the library's. The library's imports
//! find only the library. So a user's `Data.Tree` and the library's can be in one program, where
//! the user's has the identity `Data.Tree'`.

use crate::interface::Precompiled;
use crate::library::is_internal;
use crate::project::{Module, Origin, Results, Text};
use crate::{Entry, File, Found, Host, Library, Options, Project, Report, Root, source_paths};
use gic_base::{Diagnostic, Map, ModuleId, Set, Span, Symbol, Table, known};
use gic_syntax::ast::Header;
use std::sync::Arc;

/// A module's name, and whether it is the library's.
type Key = (Symbol, bool);

#[derive(Clone, Copy)]
enum Outcome {
    Ready(usize),
    /// It or one of its imports has a fault, which has been reported.
    Broken,
    Missing,
    /// Its imports are still being followed, so to meet it again closes a cycle.
    Open,
}

pub(crate) struct Search<'a> {
    pub project: Project<'a>,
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
        let (outcome, entry) = match root {
            Root::Source(file, entry) => (search.source(file, None, false), entry),
            Root::Compiled(name) => {
                let outcome = search.own(Symbol::from(&name));
                if let Outcome::Missing = outcome {
                    search.missing_object(&name, format!("cannot find the compiled module `{name}`"));
                }
                (outcome, Entry::Required)
            }
        };
        host.leave();
        let root = if let Outcome::Ready(index) = outcome { Some(index) } else { None };
        Project { root, entry, ..search.project }
    }
}

impl<'a> Search<'a> {
    pub fn new(project: Project<'a>) -> Search<'a> {
        Search { project, outcomes: Table::default(), path: Vec::new() }
    }

    pub fn add_library_module(&mut self, name: Symbol) {
        self.library(name);
    }

    fn library(&mut self, name: Symbol) -> Outcome {
        self.once((name, true), |search| match search.project.library.source(&name) {
            Some(bytes) => {
                let [path, _] = source_paths(&name);
                search.source(
                    File { path: format!("<library>/{path}"), bytes: bytes.to_vec() },
                    Some(name),
                    true,
                )
            }
            None => Outcome::Missing,
        })
    }

    fn own(&mut self, name: Symbol) -> Outcome {
        self.once((name, false), |search| match search.project.host.find(&name) {
            Ok(Some(Found::Source(file))) => search.source(file, Some(name), false),
            Ok(Some(Found::Compiled(file))) => search.precompiled(file, name),
            Ok(None) => Outcome::Missing,
            Err(report) => search.fault([report]),
        })
    }

    fn once(&mut self, key: Key, find: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if let Some(&outcome) = self.outcomes.get(&key) {
            return outcome;
        }
        let outcome = find(self);
        self.outcomes.insert(key, outcome);
        outcome
    }

    fn fault(&mut self, reports: impl IntoIterator<Item = Report>) -> Outcome {
        self.project.faults.extend(reports);
        Outcome::Broken
    }

    /// `expected` is the name by which it was imported.
    fn source(&mut self, file: File, expected: Option<Symbol>, in_library: bool) -> Outcome {
        let options = if in_library { &Options::default() } else { self.project.options };
        let (text, header) = match read_header(self.project.host, file, options, expected) {
            Ok(read) => read,
            Err(reports) => return self.fault(reports),
        };
        let name = header.name;
        if let Some(expected) = expected.filter(|&expected| expected != name) {
            return self.fault(text.reports(vec![misnamed(&header, expected)]));
        }
        self.open((name, in_library));
        let (mut imports, mut errors, mut complete) = (Map::default(), Vec::new(), true);
        for import in &header.imports {
            let (wanted, span) = (import.module, import.module_span);
            let mut key = (wanted, in_library);
            let mut outcome = if in_library { self.library(wanted) } else { self.own(wanted) };
            // A module that shadows the library's, and imports its own name, means the library's.
            let shadowed = wanted == name && self.project.library.source(&wanted).is_some();
            if !in_library && !is_internal(&wanted) && (shadowed || matches!(outcome, Outcome::Missing)) {
                (key, outcome) = ((wanted, true), self.library(wanted));
            }
            match outcome {
                Outcome::Ready(index) => drop(imports.insert(wanted, index)),
                Outcome::Broken => complete = false,
                Outcome::Missing => errors.push(self.missing_import(wanted, span)),
                Outcome::Open => errors.push(
                    Diagnostic::error("import-cycle", span, self.cycle(key))
                        .label("this import closes the cycle")
                        .hint("move what these modules share into a module of its own"),
                ),
            }
        }
        let mut dependencies: Set<usize> = imports.values().copied().collect();
        for implied in if in_library { Vec::new() } else { implied_modules(&text.source.file.text) } {
            match self.library(implied) {
                Outcome::Ready(index) => drop(dependencies.insert(index)),
                Outcome::Missing => errors.push(self.missing_import(implied, Span::default())),
                Outcome::Broken | Outcome::Open => complete = false,
            }
        }
        complete &= errors.is_empty();
        self.fault(text.reports(errors));
        self.close(complete, Origin::Source(text), imports, dependencies.into_iter().collect())
    }

    fn precompiled(&mut self, file: File, name: Symbol) -> Outcome {
        let precompiled = match Precompiled::read_for(file, name, self.project.options) {
            Ok(precompiled) => precompiled,
            Err(report) => return self.fault([report]),
        };
        self.open((name, false));
        let (mut dependencies, mut complete) = (Vec::new(), true);
        for &(wanted, in_library) in &precompiled.contents.dependencies {
            let outcome = if in_library { self.library(wanted) } else { self.own(wanted) };
            complete &= matches!(outcome, Outcome::Ready(_));
            match outcome {
                Outcome::Ready(index) => dependencies.push(index),
                Outcome::Broken => {}
                Outcome::Missing => {
                    let title = format!("cannot find the compiled module `{wanted}`, which `{name}` imports");
                    self.missing_object(&wanted, title);
                }
                Outcome::Open => {
                    let report = Report::error("import-cycle", self.cycle((wanted, in_library)));
                    self.fault([report.hint("some of their objects are stale: compile them again")]);
                }
            }
        }
        self.close(complete, Origin::Precompiled(precompiled), Map::default(), dependencies)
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
        imports: Map<Symbol, usize>,
        dependencies: Vec<usize>,
    ) -> Outcome {
        let (name, in_library) = self.path.pop().expect("it was opened");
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
        let shadows = !in_library && library.source(&name).is_some();
        let identity = ModuleId::new(None, &if shadows { format!("{name}'") } else { name.to_string() });
        if let Some(other) = by_identity.insert(identity, modules.len()) {
            let title =
                format!("the modules `{name}` and `{}` cannot be in one program", modules[other].name);
            return self.fault([Report::error("duplicate-module", title).hint("rename one of them")]);
        }
        let results = Results::default();
        modules.push(Module {
            name,
            identity,
            in_library,
            origin,
            imports,
            dependencies,
            transitive,
            results,
        });
        Outcome::Ready(modules.len() - 1)
    }

    fn cycle(&self, start: Key) -> String {
        let members: Vec<_> =
            self.path.iter().skip_while(|&&key| key != start).map(|(name, _)| name).collect();
        let rest: String = members[1..].iter().map(|name| format!("`{name}`, which imports ")).collect();
        match rest.is_empty() {
            true => format!("the module `{}` imports itself", start.0),
            false => format!("the imports form a cycle: `{0}` imports {rest}`{0}`", start.0),
        }
    }

    fn missing_import(&self, name: Symbol, span: Span) -> Diagnostic {
        let Project { host, library, .. } = self.project;
        let error = library.missing(&name, span, &host.neighbours(&name));
        host.searched(&name)
            .filter(|_| error.code == "missing-module")
            .into_iter()
            .fold(error, Diagnostic::note)
    }

    fn missing_object(&mut self, name: &str, title: String) {
        let report = self
            .project
            .host
            .searched(name)
            .into_iter()
            .fold(Report::error("missing-module", title), Report::note);
        self.fault([report.hint("compile it with `gic compile`, and name its folder with -L")]);
    }
}

/// The path at which imports would find this file, as in `Data/Stack.hs`, if its header is sound.
pub fn path_in_hierarchy(host: &dyn Host, options: &Options, file: &File) -> Option<String> {
    Some(prepared_source(host, options, file)?.file.name)
}

/// The text of one of the user's files as it is parsed, if its header is sound.
pub fn prepared_source(host: &dyn Host, options: &Options, file: &File) -> Option<gic_syntax::Source> {
    Some(read_header(host, file.clone(), options, None).ok()?.0.source)
}

fn read_header(
    host: &dyn Host,
    file: File,
    options: &Options,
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
        &options.cpp,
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
