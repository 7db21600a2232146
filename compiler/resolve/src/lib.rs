//! Imports, exports, scopes and fixity.
//!
//! [`resolve`] rewrites a parsed module in place. `gic_syntax::ast` says what holds afterwards.

mod interface;

pub use interface::{Entity, EntityKind, Interface, Namespace};

use gic_base::{Diagnostic, Name, Set, Span, Symbol};
use gic_syntax::ast::Module;
use std::sync::Arc;

/// What the resolver asks of the driver.
pub trait Modules {
    /// The exports of a module that the header imports.
    fn interface(&self, module: Symbol) -> Option<Arc<Interface>>;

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

/// Gives all the errors that it finds, in source order. After one, the module is of no further use.
pub fn resolve(_module: &mut Module, _modules: &dyn Modules) -> Result<Resolved, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error("scope", Span::default(), "the resolver is not written yet")])
}
