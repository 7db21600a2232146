//! A package's description: what its `.cabal` file says, with the conditionals still in it.

mod fields;
mod old_layout;
mod read;
mod tree;

pub use fields::{Dependency, Mixin, Reexport, Renaming, Setting};
pub use tree::{Entry, Tree};

use crate::syntax::{Dialect, decode, outline};
use crate::{ComponentKind, ComponentName, Error, PackageId, PackageName, Result};
use gic_base::{Diagnostic, SourceFile, Span};
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub struct Description {
    pub file: Arc<SourceFile>,
    pub id: PackageId,
    pub build_type: BuildType,
    /// The `data-dir`, if the package has that or `data-files`.
    pub data_folder: Option<String>,
    /// The fields of `PackageInfo_NAME`.
    pub synopsis: String,
    pub copyright: String,
    pub homepage: String,
    pub flags: Vec<Flag>,
    pub stanzas: Vec<Stanza>,
    pub warnings: Vec<Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildType {
    Simple,
    /// An old file that names none. Its `Setup.hs` decides.
    Unstated,
    /// Its name, and where the file asks for it.
    Other(&'static str, Span),
}

#[derive(Debug)]
pub struct Flag {
    /// In lower case.
    pub name: String,
    pub default: bool,
    /// The solver must not change it.
    pub manual: bool,
}

/// The section of a component.
#[derive(Debug)]
pub struct Stanza {
    pub name: ComponentName,
    pub span: Span,
    pub tree: Tree,
}

pub fn library_name(name: &PackageName) -> ComponentName {
    ComponentName { kind: ComponentKind::Library, name: name.to_string() }
}

impl Description {
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Description> {
        let file = decode(path, bytes);
        let items = outline(&file.text, 0..file.text.len(), Dialect::Package);
        items.and_then(|items| read::package(&file, items)).map_err(|error| error.within(&file))
    }

    pub fn stanza(&self, name: &ComponentName) -> Option<&Stanza> {
        self.stanzas.iter().find(|stanza| stanza.name == *name)
    }

    /// An error at a place in this file. What comes from the command line has an empty span.
    pub fn error(&self, code: &str, span: Span, title: impl Into<String>) -> Error {
        let error = Error::from(Diagnostic::error(code, span, title));
        if span == Span::default() { error } else { error.within(&self.file) }
    }
}
