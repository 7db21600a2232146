//! Imports, exports, scopes and fixity.
//!
//! [`resolve`] rewrites a parsed module in place. `gic_syntax::ast` says what holds afterwards.

mod bindings;
mod classes;
mod clauses;
mod data;
mod exports;
mod expression;
mod fixity;
mod globals;
mod imports;
mod interface;
mod missing;
mod module;
mod names;
mod order;
mod pattern;
mod prompt;
mod records;
mod scope;
mod sequence;
mod types;
mod unused;

pub use interface::{Entity, EntityKind, Interface, Namespace};
pub use prompt::imported_names;

use gic_base::{Diagnostic, ModuleId, Name, Set, Span, Symbol, Table};
use gic_syntax::ast::{Ident, Import, Module, NESTING_LIMIT};
use gic_syntax::{Extension, Extensions};
use globals::Globals;
use scope::Scope;
use std::sync::Arc;

/// What the resolver asks of the driver.
pub trait Modules {
    /// The exports of a module that the header imports.
    fn interface(&self, import: &Import) -> Option<Arc<Interface>>;

    /// The modules that a user could import to get this name, best first. Asked only after an error.
    fn exporters(&self, namespace: Namespace, text: Symbol) -> Vec<Symbol>;
}

#[derive(Clone, Debug)]
pub struct Resolved {
    pub interface: Interface,
    /// This module's own values that it exports.
    pub exported: Set<Name>,
    /// What an unqualified `main` means at the top level, if anything. It may be imported.
    pub main: Option<Name>,
    /// Likewise for `result`.
    pub result: Option<Name>,
    /// The constructors and fields that are in scope under some name, for `Coercible` and `HasField`.
    pub visible: Set<Name>,
    /// Unused imports and bindings, for `-W`.
    pub warnings: Vec<Diagnostic>,
}

/// The state of the walk over a module. Each file adds the methods for one kind of syntax.
struct Resolver<'a> {
    modules: &'a dyn Modules,
    extensions: Extensions,
    globals: Globals,
    scope: Scope,
    /// The blocks of bindings that are being resolved, outermost first.
    blocks: Vec<bindings::Uses>,
    /// Where each of the module's top-level variables is bound.
    owners: Table<Symbol, scope::Owner>,
    /// The module's own types that have been mentioned since this was last cleared.
    mentioned: Vec<Symbol>,
    /// The variables of each local binding that is of no use unless one of them is.
    local_bindings: Vec<Vec<Ident>>,
    /// The left operands of the definitions of `-`, each with the place of the whole left side.
    subtractions: Vec<Ident>,
    depth: usize,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

/// Resolves a module whose entities are to be named by `identity`. That may differ from the name in its
/// header, when two modules of a program have one name, and replaces it there.
///
/// Gives all the errors that it finds, in source order. After one, the module is of no further use.
pub fn resolve(
    module: &mut Module,
    identity: ModuleId,
    modules: &dyn Modules,
) -> Result<Resolved, Vec<Diagnostic>> {
    let mut resolver = Resolver::new(module, identity, modules);
    module.warnings.clear();
    let uses = resolver.module(module);
    let entry = |text: &str| resolver.globals.entry_point(text.into());
    let (main, result) = (entry("main"), entry("result"));
    let interface = resolver.exports(&module.header, main.or(result));
    if !resolver.errors.is_empty() {
        return Err(in_source_order(resolver.errors));
    }
    resolver.check_main_export(&module.header, main, &interface);
    let exported = interface.values.values().map(|entity| entity.name).filter(|name| name.module == identity);
    let exported: Set<Name> = exported.collect();
    resolver.warn_of_unused(&module.header, &uses, exported.iter().copied().chain(main.or(result)));
    module.header.name = identity.name();
    module.locals = resolver.scope.locals;
    let (visible, warnings) =
        (resolver.globals.constructors_and_fields(), in_source_order(resolver.warnings));
    Ok(Resolved { interface, exported, main, result, visible, warnings })
}

/// A signature of several names is resolved once for each, so its errors repeat.
fn in_source_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    diagnostics.dedup_by(|a, b| a.primary.span == b.primary.span && a.title == b.title);
    diagnostics
}

impl<'a> Resolver<'a> {
    /// With the module's imports in scope.
    fn new(module: &Module, identity: ModuleId, modules: &'a dyn Modules) -> Resolver<'a> {
        let mut resolver = Resolver {
            modules,
            extensions: module.extensions,
            globals: Globals::new(module.header.name, identity),
            scope: Scope::default(),
            blocks: Vec::new(),
            owners: Table::default(),
            mentioned: Vec::new(),
            local_bindings: Vec::new(),
            subtractions: Vec::new(),
            depth: 0,
            errors: Vec::new(),
            warnings: module.warnings.clone(),
        };
        for import in &module.header.imports {
            resolver.import(import);
        }
        resolver
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// Runs `inside` one level deeper in the tree, unless that is too deep.
    fn nested(&mut self, span: Span, inside: impl FnOnce(&mut Self)) {
        if self.depth < NESTING_LIMIT {
            self.depth += 1;
            inside(self);
            self.depth -= 1;
        } else {
            self.too_deep(span);
        }
    }

    fn too_deep(&mut self, span: Span) {
        let error = gic_syntax::too_deep(Span { end: span.start, ..span });
        if self.errors.last().is_none_or(|last| last.code != error.code) {
            self.report(error);
        }
    }

    /// Runs `inside`, and then forgets the locals that it has brought into scope.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.mark();
        let result = inside(self);
        self.scope.restore(mark);
        result
    }
}

/// The error for a name that is given twice where once is allowed.
fn duplicate(title: String, first: Span, second: Span) -> Diagnostic {
    let (first, second) = (first.min(second), first.max(second));
    Diagnostic::error("duplicate-definition", second, title).also(first, "the first is here")
}
