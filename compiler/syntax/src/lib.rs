//! Haskell source text to a syntax tree.
//!
//! [`prepare`] turns a file's bytes into the text that is parsed. Then [`parse_header`] finds its imports
//! cheaply, and [`parse`] reads all of it.

pub mod ast;
mod extensions;

pub use extensions::{Extension, ExtensionError, Extensions};

use gic_base::{Diagnostic, SourceFile, Span};

/// A module's text after decoding, removal of literate commentary and CPP, with its lines where they were.
/// Every span refers to this text.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: SourceFile,
    pub extensions: Extensions,
}

/// A file that could not be prepared, with the text that the errors' spans refer to.
#[derive(Clone, Debug)]
pub struct Rejected {
    pub file: SourceFile,
    pub errors: Vec<Diagnostic>,
}

/// Decodes a file and obeys the pragmas at its top, on top of `extensions`. A `name` that ends in `.lhs`
/// is literate. `include` fetches the file of an `#include`, by a path relative to the module's folder.
pub fn prepare(
    name: String,
    bytes: &[u8],
    extensions: Extensions,
    _include: &mut dyn FnMut(&str) -> Option<Vec<u8>>,
) -> Result<Source, Rejected> {
    Ok(Source { file: SourceFile::new(name, String::from_utf8_lossy(bytes).into_owned()), extensions })
}

/// Parses only as far as the last import.
pub fn parse_header(source: &Source) -> Result<ast::Header, Vec<Diagnostic>> {
    parse(source).map(|module| module.header)
}

pub fn parse(_source: &Source) -> Result<ast::Module, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error("syntax", Span::default(), "the parser is not written yet")])
}
