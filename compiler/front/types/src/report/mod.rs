//! Collects errors and warnings, and words those of unification and of constraint solving.

mod division;
mod mismatch;
mod unsolved;

use crate::checker::Checker;
use crate::solve::{Equation, Origin, Reason};
use crate::types::Type;
use crate::unify::TYPE_SIZE_LIMIT;
use gic_base::{Diagnostic, Name, Set, Span, Symbol, Table};

#[derive(Default)]
pub struct Report {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The number of the top-level declaration that is being checked.
    pub owner: u32,
    /// The declarations with errors. Their unsolved constraints are likely to be consequences.
    failed: Set<u32>,
    /// The function whose argument was last begun.
    pub callee: Option<Callee>,
    pub instance_spans: Table<Name, Span>,
    /// For each declaration, the first equation that was solved by force.
    pub guesses: Table<u32, Equation>,
    /// The uses of `/`, outer ones first.
    divisions: Vec<division::Division>,
    /// The error for a type that grew too large. Nothing that follows it can be trusted.
    too_large: Option<Diagnostic>,
}

pub struct Callee {
    pub name: Symbol,
    pub ty: Type,
    pub position: usize,
    pub argument: Span,
}

/// `1 field`, `2 fields`.
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

fn needed_by(origin: Origin) -> String {
    match origin.reason {
        Reason::Use(name) => format!("needed by this use of `{name}`"),
        Reason::Literal => "needed by this literal".to_owned(),
        Reason::Syntax(what) => format!("needed by {what}"),
        Reason::Deriving => "needed by this derived instance".to_owned(),
        Reason::Expression | Reason::Pattern | Reason::Statement => "needed here".to_owned(),
    }
}

impl Checker<'_> {
    pub fn error(&mut self, error: Diagnostic) {
        self.error_in(self.report.owner, error);
    }

    fn error_in(&mut self, owner: u32, error: Diagnostic) {
        if !self.metas.overflowed() {
            self.report.failed.insert(owner);
            self.report.errors.push(error);
        }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if self.options.warnings {
            self.report.warnings.push(warning);
        }
    }

    pub fn stop_on_errors(&mut self) -> Result<(), Vec<Diagnostic>> {
        self.check_size(Span::default());
        let mut errors = std::mem::take(&mut self.report.errors);
        errors.extend(self.report.too_large.clone());
        errors.sort_by_key(|error| error.primary.span.start);
        let mut seen = Set::default();
        errors.retain(|error| seen.insert((error.primary.span, error.title.clone())));
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Blames this place if a type has just grown past the limit. Gives whether one ever has.
    pub fn check_size(&mut self, span: Span) -> bool {
        if self.metas.overflowed() && self.report.too_large.is_none() {
            let error = Diagnostic::error("limit", span, "a type here is too large");
            self.report.too_large =
                Some(error.note(format!("the limit on the size of a type is {TYPE_SIZE_LIMIT} nodes")));
        }
        self.metas.overflowed()
    }

    /// On one line, and cut short if it is long.
    pub fn source_text(&self, span: Span) -> String {
        let text = self.file.text.get(span.start as usize..span.end as usize).unwrap_or_default();
        let text = text.split_whitespace().take(40).collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(80) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}
