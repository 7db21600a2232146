//! Errors, with the file that they point into.

use gic_base::{Diagnostic, Severity, SourceFile, Span};
use std::fmt;
use std::sync::Arc;

pub type Result<T> = std::result::Result<T, Error>;

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Error {
    pub diagnostic: Box<Diagnostic>,
    /// The file of the diagnostic's spans, named by its path. Without one they mean nothing.
    pub file: Option<Arc<SourceFile>>,
}

impl Error {
    /// An error that has no place. `code` is its kind, in kebab case.
    pub fn new(code: &str, title: impl Into<String>) -> Error {
        Diagnostic::error(code, Span::default(), title).into()
    }

    pub fn note(mut self, text: impl Into<String>) -> Error {
        self.diagnostic.notes.push(text.into());
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Error {
        self.diagnostic.hints.push(text.into());
        self
    }

    /// The same as a warning.
    pub(crate) fn lenient(mut self) -> Error {
        self.diagnostic.severity = Severity::Warning;
        self
    }

    /// Whether the solver found that there is no solution.
    pub(crate) fn is_conflict(&self) -> bool {
        self.diagnostic.code == "dependency-conflict"
    }

    /// Its place and its title.
    pub(crate) fn summary(&self) -> String {
        let Some(file) = &self.file else { return self.diagnostic.title.clone() };
        let (line, column) = file.position(self.diagnostic.primary.span.start);
        format!("{}:{line}:{column}: {}", file.name, self.diagnostic.title)
    }

    /// Gives it a place in the file that is being read, unless it has one.
    pub(crate) fn at(mut self, span: Span) -> Error {
        if self.file.is_none() {
            self.diagnostic.primary.span = span;
        }
        self
    }

    /// Says which file the spans are in, unless that is known.
    pub(crate) fn within(mut self, file: &Arc<SourceFile>) -> Error {
        self.file.get_or_insert_with(|| file.clone());
        self
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error { diagnostic: Box::new(diagnostic), file: None }
    }
}

/// The plain form, without an excerpt.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.summary())?;
        self.diagnostic.notes.iter().try_for_each(|note| write!(out, "\n  note: {note}"))?;
        self.diagnostic.hints.iter().try_for_each(|hint| write!(out, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Error {}
