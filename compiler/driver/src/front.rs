//! The front end's job: a module's source to its exports, its types and its Core.
//!
//! The result depends on the source, and on the exports and types of all the modules below it. Core is
//! not cached: it is large, and is needed again only if the back end has no result either.

use crate::hash::Section;
use crate::project::{Module, Origin, Text, lock};
use crate::{Hash, Project, Report, Stage};
use gic_base::{Diagnostic, ModuleId, Span, Symbol};
use gic_resolve::{Modules, Namespace};
use gic_syntax::ast::{Export, Import};
use gic_types::{Checked, Environment};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The front end's part of a module's interface.
#[derive(Serialize, Deserialize)]
pub(crate) struct Front {
    pub exports: Section<Arc<gic_resolve::Interface>>,
    pub types: Section<gic_types::Interface>,
    /// Whether it can be the main module of a program.
    pub has_entry: bool,
}

impl Front {
    pub fn hash(&self) -> Hash {
        Hash::of(&(self.exports.hash, self.types.hash))
    }
}

/// What `main` or `result` means in a module.
#[derive(Clone, Copy, Serialize)]
enum Role {
    /// Nothing special.
    Imported,
    /// The entry, if its type allows.
    MaybeMain,
    Main,
}

impl Project<'_> {
    /// It does nothing if an import has errors.
    pub(crate) fn run_front(&self, index: usize) {
        let module = &self.modules[index];
        if module.dependencies.iter().any(|&other| self.modules[other].results.front.get().is_none()) {
            return;
        }
        match &module.origin {
            Origin::Source(text) => self.check_source(index, text),
            Origin::Precompiled(precompiled) => self.adopt_front(module, precompiled),
        }
        if self.mains.contains(&index) && module.results.front.get().is_some_and(|front| !front.has_entry) {
            self.report(module, missing_entry(module));
        }
    }

    fn check_source(&self, index: usize, text: &Text) {
        let module = &self.modules[index];
        let file = &text.source.file;
        let identity = |&other: &usize| self.modules[other].identity;
        let inputs = Hash::of(&(
            (
                module.identity,
                &file.name,
                Hash::of_bytes(file.text.as_bytes()),
                text.source.extensions,
                self.role(index),
                self.is_open(module),
            ),
            module.imports.values().map(identity).collect::<Vec<_>>(),
            self.assumed(module),
        ));
        module.results.inputs.get_or_init(|| inputs);
        let warnings = self.options_of(module).warnings.are_wanted();
        let emits = self.root == Some(index)
            && self.options.emit == Some(Stage::Core)
            && !self.options.transforms_core();
        let key = Hash::key("front", &(inputs, warnings, self.verifies(module)));
        let made = self.cached(
            key,
            self.is_shared(module),
            |_| !emits,
            || {
                let (exports, Checked { interface, core, warnings }) =
                    self.elaborate(index, text, warnings)?;
                if emits {
                    self.emitted.get_or_init(|| core.to_string());
                }
                if self.verifies(module) {
                    self.verify(module, &interface, &core);
                }
                let has_entry =
                    core.definitions.iter().any(|definition| definition.name.text == gic_core::ENTRY);
                *lock(&module.results.core) = Some(core);
                Ok((
                    Front {
                        exports: Section::new(Arc::new(exports)),
                        types: Section::new(interface),
                        has_entry,
                    },
                    warnings,
                ))
            },
        );
        let diagnostics = made.map(|(front, warnings)| {
            module.results.front.get_or_init(|| Arc::new(front));
            self.options_of(module).warnings.clone().judge(&file.text, warnings)
        });
        self.report(module, text.reports(diagnostics.unwrap_or_else(|errors| errors)));
    }

    /// The identity of each module below this one, and the hash of its exports and types.
    pub(crate) fn assumed(&self, module: &Module) -> Vec<(ModuleId, Hash)> {
        let below = module.transitive.iter().map(|&other| &self.modules[other]);
        below.map(|other| (other.identity, other.front().hash())).collect()
    }

    /// The Core of a module whose front end's result came from the cache.
    pub(crate) fn core_again(&self, index: usize, text: &Text) -> gic_core::Module {
        self.elaborate(index, text, false).expect("it had no errors when it was cached").1.core
    }

    /// The syntax of a module that has no errors, with its names resolved.
    pub(crate) fn tree_again(&self, module: &Module, text: &Text) -> Option<gic_syntax::ast::Module> {
        let mut tree = gic_syntax::parse(&text.source).ok()?;
        gic_resolve::resolve(&mut tree, module.identity, &Imports { project: self, module }).ok()?;
        Some(tree)
    }

    fn is_open(&self, module: &Module) -> bool {
        module.home == self.options.root_home() && self.options.open.as_deref() == Some(&module.name)
    }

    /// The type of a value that the root module exports, once it has been checked.
    pub fn signature(&self, value: &str) -> Option<String> {
        self.modules[self.root?].results.front.get()?.types.get().signature(value.into())
    }

    fn role(&self, index: usize) -> Role {
        // An input at the prompt must have the same code whether it runs or is imported.
        if gic_base::input_number(self.modules[index].identity).is_some() {
            return Role::MaybeMain;
        }
        match self.root == Some(index) {
            _ if self.mains.contains(&index) => Role::Main,
            false => Role::Imported,
            true if self.modules[index].name == "Main" => Role::Main,
            true => Role::MaybeMain,
        }
    }

    /// A module that has errors gets a second chance in its other readings.
    fn elaborate(
        &self,
        index: usize,
        text: &Text,
        warnings: bool,
    ) -> Result<(gic_resolve::Interface, Checked), Vec<Diagnostic>> {
        self.elaborate_reading(index, &text.source, warnings).or_else(|errors| {
            let accepted = text.source.fallbacks().find_map(|fallback| {
                let (exports, mut checked) =
                    self.elaborate_reading(index, &fallback.source, warnings).ok()?;
                checked.warnings.extend(errors.first().filter(|_| warnings).map(|it| fallback.warning(it)));
                checked.warnings.sort_by_key(|warning| warning.primary.span);
                Some((exports, checked))
            });
            accepted.ok_or(errors)
        })
    }

    fn elaborate_reading(
        &self,
        index: usize,
        source: &gic_syntax::Source,
        warnings: bool,
    ) -> Result<(gic_resolve::Interface, Checked), Vec<Diagnostic>> {
        let module = &self.modules[index];
        self.host.enter(&module.name, "parse");
        let mut tree = gic_syntax::parse(source)?;
        if self.is_open(module) {
            tree.header.exports = Some(vec![Export::Module(Span::default(), module.name)]);
        }
        self.host.enter(&module.name, "resolve");
        let resolved = gic_resolve::resolve(&mut tree, module.identity, &Imports { project: self, module })?;
        self.host.enter(&module.name, "check types");
        let entry = match self.role(index) {
            Role::Main if resolved.main.or(resolved.result).is_some() => gic_types::Entry::Required,
            Role::Main | Role::MaybeMain => gic_types::Entry::IfPresent,
            Role::Imported => gic_types::Entry::Never,
        };
        let options = gic_types::Options { name: module.identity, entry, warnings };
        let mut checked =
            gic_types::check(&tree, &resolved, &source.file, options, &self.types_below(module))?;
        checked.warnings.extend(resolved.warnings);
        checked.warnings.retain(|_| warnings);
        checked.warnings.sort_by_key(|warning| warning.primary.span);
        Ok((resolved.interface, checked))
    }

    pub(crate) fn types_below(&self, module: &Module) -> Vec<&gic_types::Interface> {
        module.transitive.iter().map(|&other| self.modules[other].front().types.get()).collect()
    }

    fn verify(&self, module: &Module, own: &gic_types::Interface, core: &gic_core::Module) {
        self.host.enter(&module.name, "verify Core");
        let mut interfaces = self.types_below(module);
        interfaces.push(own);
        if let Err(violations) = gic_core::check(core, &Environment::new(&interfaces)) {
            panic!(
                "ill-typed Core{}",
                violations.iter().map(|violation| format!("\n{violation}")).collect::<String>()
            );
        }
    }
}

fn missing_entry(module: &Module) -> Vec<Report> {
    let title = format!("the module `{}` has no `main`", module.name);
    match &module.origin {
        Origin::Source(text) => text.reports(vec![
            Diagnostic::error("missing-main", text.name_span, title)
                .note("a program defines `main :: IO ()`, a `result` to print, or foreign exports")
                .hint("`gic check` and `gic compile` take any module"),
        ]),
        Origin::Precompiled(_) => {
            vec![Report::error("missing-main", title).hint("name the program's module with --main")]
        }
    }
}

pub(crate) struct Imports<'a> {
    pub project: &'a Project<'a>,
    pub module: &'a Module,
}

impl Modules for Imports<'_> {
    fn interface(&self, import: &Import) -> Option<Arc<gic_resolve::Interface>> {
        Some(
            self.project.modules[*self.module.imports.get(&(import.package, import.module))?]
                .front()
                .exports
                .get()
                .clone(),
        )
    }

    /// The user's own modules come before the library's.
    fn exporters(&self, namespace: Namespace, text: Symbol) -> Vec<Symbol> {
        let Imports { project, module } = self;
        let below = module.transitive.iter().map(|&other| &project.modules[other]);
        let imports = project.options.component(module.home).map(|component| &component.imports);
        let is_offered = |other: &Module| {
            let providers = imports.and_then(|imports| imports.get(&other.name));
            !other.in_library() && providers.is_some_and(|all| all.iter().any(|it| it.home == other.home))
        };
        let candidates = below.filter(|other| other.home == module.home || is_offered(other));
        let exporters =
            candidates.filter(|other| other.front().exports.get().names(namespace).contains_key(&text));
        let library = if module.in_library() { &[] } else { project.library_exporters(namespace, text) };
        exporters.map(|other| other.name).chain(library.iter().copied()).collect()
    }
}
