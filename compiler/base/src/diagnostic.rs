//! Errors and warnings as data. The driver renders them.

use crate::Span;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub span: Span,
    /// May be empty.
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The kind of fault, in kebab case, such as `type-mismatch`. Editors match on it.
    pub code: String,
    pub title: String,
    pub primary: Label,
    pub secondary: Vec<Label>,
    pub notes: Vec<String>,
    /// What the user might do about it.
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn error(code: &str, span: Span, title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            code: code.to_owned(),
            title: title.into(),
            primary: Label { span, message: String::new() },
            secondary: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub fn warning(code: &str, span: Span, title: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, title) }
    }

    /// The warning for what gic accepts and GHC does not. `what` follows "GHC refuses".
    pub fn ghc_refuses(span: Span, what: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::warning("ghc-refuses", span, format!("GHC refuses {what}"))
    }

    /// The same, for what GHC accepts only with an extension.
    pub fn needs_extension(
        span: Span,
        what: impl std::fmt::Display,
        extension: impl std::fmt::Debug,
    ) -> Diagnostic {
        Diagnostic::ghc_refuses(span, format!("{what} without the extension `{extension:?}`"))
            .hint(format!("put `{{-# LANGUAGE {extension:?} #-}}` at the top of the file"))
    }

    /// Sets the text under the primary span.
    pub fn label(mut self, message: impl Into<String>) -> Diagnostic {
        self.primary.message = message.into();
        self
    }

    pub fn also(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.secondary.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Diagnostic {
        self.hints.push(text.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
