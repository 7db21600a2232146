//! Kind and type inference, and elaboration to Core.
//!
//! [`check`] takes a resolved module, such as `double x = x + x`, and gives its [`Interface`]
//! (`double :: Num a => a -> a`) and its Core (`double = \@a d x -> (+) @a d x x`).
//!
//! - `declare` checks the kinds of types, classes and instances, and enters them in the environment.
//! - `infer` walks the bindings. It unifies as it goes, and collects the constraints that must wait.
//!   Each rule gives a closure that writes its Core later, when every type is known.
//! - `solve` finds dictionaries for the constraints, and applies the defaulting rules.
//! - `portability` warns of what is accepted here and refused by GHC.
//! - `elaborate` has what the closures share: final types, and the placing of dictionaries.

mod checker;
mod declare;
mod describe;
mod elaborate;
mod environment;
mod foreign;
mod infer;
mod interface;
mod kinds;
mod module;
mod portability;
mod print;
mod report;
mod scope;
mod signature;
mod solve;
mod types;
mod unify;

pub use environment::Environment;
pub use interface::Interface;

use gic_base::{Diagnostic, ModuleId, SourceFile};
use gic_resolve::Resolved;
use gic_syntax::ast;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The module's name in the names of its entities.
    pub name: ModuleId,
    pub entry: Entry,
    /// Whether to look for warnings.
    pub warnings: bool,
}

/// Whether to define [`gic_core::ENTRY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Never,
    /// If there is a `main` that can be run, or else a `result` that can be run or printed.
    IfPresent,
    Required,
}

#[derive(Clone, Debug)]
pub struct Checked {
    pub interface: Interface,
    pub core: gic_core::Module,
    pub warnings: Vec<Diagnostic>,
}

/// `imports` has every module that this one imports, however indirectly. Errors come in source order.
pub fn check(
    module: &ast::Module,
    resolved: &Resolved,
    file: &SourceFile,
    options: Options,
    imports: &[&Interface],
) -> Result<Checked, Vec<Diagnostic>> {
    checker::Checker::new(module, resolved, file, options, imports).module(module)
}
