//! The state of the type checker for one module.

use crate::elaborate::Output;
use crate::infer::{Generalized, Variables};
use crate::kinds::Kinds;
use crate::report::Report;
use crate::scope::Scopes;
use crate::solve::{Dictionary, Wanted};
use crate::types::Type;
use crate::unify::Metas;
use crate::{Environment, Interface, Options};
use gic_base::{Name, SourceFile, Symbol, Table};
use gic_core::{Expr, Var};
use gic_resolve::Resolved;
use gic_syntax::{Extension, Extensions, ast};

pub struct Checker<'a> {
    pub environment: Environment<'a>,
    pub resolved: &'a Resolved,
    pub file: &'a SourceFile,
    pub options: Options,
    pub extensions: Extensions,
    /// Whether the module is under `Gic`, where the library keeps what the compiler refers to.
    pub internal: bool,
    /// Whether the code being checked was written by the compiler.
    pub derived: bool,
    /// The supply of Core's variables and labels too.
    pub locals: ast::Locals,

    pub kinds: Kinds,
    /// What each type variable of the source stands for, by its number.
    pub type_variables: Table<u32, Type>,
    /// The number of the next bound variable in the current declaration.
    pub next_bound: u32,
    pub variables: Variables,
    /// The groups of bindings whose types were inferred.
    pub generalized: Vec<Generalized>,

    pub metas: Metas,
    pub scopes: Scopes,
    pub dictionaries: Vec<Dictionary>,
    /// The constraints that are not solved yet.
    pub wanted: Vec<Wanted>,

    pub report: Report,
    pub output: Output,
}

/// Writes a piece of Core once all constraints are solved. It never runs if there were errors.
pub type Later<T> = Box<dyn FnOnce(&mut Checker) -> T>;

/// An elaborated expression.
pub type Term = Later<Expr>;

pub fn later<T>(write: impl FnOnce(&mut Checker) -> T + 'static) -> Later<T> {
    Box::new(write)
}

pub fn ready<T: 'static>(value: T) -> Later<T> {
    later(|_| value)
}

/// Stands for an expression whose error has been reported.
pub fn rejected() -> Term {
    ready(Expr::tuple(Vec::new()))
}

impl<'a> Checker<'a> {
    pub fn new(
        module: &ast::Module,
        resolved: &'a Resolved,
        file: &'a SourceFile,
        options: Options,
        imports: &[&'a Interface],
    ) -> Checker<'a> {
        let mut environment = Environment::new(imports);
        environment.own.name = options.name;
        Checker {
            environment,
            resolved,
            file,
            options,
            extensions: module.extensions,
            internal: options.name.symbol().starts_with("Gic."),
            derived: false,
            locals: module.locals.clone(),
            kinds: Kinds::default(),
            type_variables: Table::default(),
            next_bound: 0,
            variables: Variables::default(),
            generalized: Vec::new(),
            metas: Metas::default(),
            scopes: Scopes::new(),
            dictionaries: Vec::new(),
            wanted: Vec::new(),
            report: Report::default(),
            output: Output::default(),
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn fresh_variable(&mut self, name: impl Into<Symbol>) -> Var {
        let local = self.locals.fresh(name);
        Var { name: local.name, id: local.id }
    }

    pub fn own_name(&self, text: impl Into<Symbol>) -> Name {
        Name::new(self.options.name, text)
    }

    pub fn run_all<T>(&mut self, pieces: Vec<Later<T>>) -> Vec<T> {
        pieces.into_iter().map(|piece| piece(self)).collect()
    }
}
