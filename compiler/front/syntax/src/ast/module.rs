//! Modules, imports and exports. The names in import and export lists stay as written.

use super::{
    Bindings, Defaults, Foreign, Ident, Instance, Locals, StandaloneDeriving, Type, TypeDeclaration,
};
use crate::Extensions;
use gic_base::{Diagnostic, Span, Symbol};

#[derive(Clone, Debug)]
pub struct Module {
    pub header: Header,
    pub extensions: Extensions,
    /// In source order.
    pub types: Vec<TypeDeclaration>,
    /// Set by resolution: the strongly connected components of `types`, as indices, in dependency order.
    /// Within one, the synonyms come first, each after those that it mentions. No synonym is cyclic.
    pub type_groups: Vec<Vec<usize>>,
    /// `type T :: kind`. Resolution moves each to its declaration.
    pub unresolved: Vec<(Ident, Type)>,
    pub instances: Vec<Instance>,
    pub derivings: Vec<StandaloneDeriving>,
    pub defaults: Option<Defaults>,
    pub foreigns: Vec<Foreign>,
    pub bindings: Bindings,
    pub locals: Locals,
    /// Of syntax that GHC refuses. Resolution moves them among its own.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Header {
    /// `Main` if there is no `module` line.
    pub name: Symbol,
    /// Of the name, if there is a `module` line.
    pub span: Option<Span>,
    pub exports: Option<Vec<Export>>,
    /// With the implicit import of `Prelude` last, where there is one.
    pub imports: Vec<Import>,
}

#[derive(Clone, Debug)]
pub enum Export {
    Item(Item),
    Module(Span, Symbol),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub span: Span,
    pub module: Symbol,
    pub module_span: Span,
    /// As in `import "text" Data.Text`.
    pub package: Option<Symbol>,
    pub qualified: bool,
    pub alias: Option<Symbol>,
    /// Whether `items` lists what to leave out.
    pub hiding: bool,
    pub items: Option<Vec<Item>>,
    /// The import of `Prelude` that nobody wrote. Its spans are empty.
    pub implicit: bool,
}

/// An entry of an import or export list.
#[derive(Clone, Debug)]
pub enum Item {
    Value(Ident),
    /// A type or a class: `T`, `T(A, b)`, or with `all`, `T(..)`.
    Type {
        name: Ident,
        all: bool,
        children: Vec<Ident>,
        /// Whether it is a name alone, which in a `hiding` list means a constructor too.
        bare: bool,
    },
}

impl Module {
    /// With no declarations.
    pub fn new(header: Header, extensions: Extensions) -> Module {
        Module {
            header,
            extensions,
            types: Vec::new(),
            type_groups: Vec::new(),
            unresolved: Vec::new(),
            instances: Vec::new(),
            derivings: Vec::new(),
            defaults: None,
            foreigns: Vec::new(),
            bindings: Bindings::default(),
            locals: Locals::default(),
            warnings: Vec::new(),
        }
    }
}
