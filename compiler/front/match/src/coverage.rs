//! Finds the values that no clause matches, and the clauses that no value reaches.
//!
//! Each guarded value becomes a row of tests on places in the arguments. The search splits the
//! possible values on the first row's next test, until a row matches or none is left.
//!
//! ```text
//! f (Just True) = …      missing: `Just False`
//! f Nothing     = …
//! f Nothing     = …      redundant
//! ```

mod example;
mod lower;
mod search;

use crate::Clause;
use gic_base::{Diagnostic, Span};
use gic_core::{DataTypes, Equations, Type};

/// How many missing patterns are shown.
const EXAMPLES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    /// Examples of what is not matched, each with a pattern for every value. Where no value is
    /// matched, and guards may all fail, the one example is empty.
    pub missing: Vec<String>,
    /// Whether more is missing than the examples show.
    pub more: bool,
    /// The clauses that are never chosen.
    pub redundant: Vec<Span>,
    /// The guarded values that are never chosen, in the other clauses.
    pub redundant_guards: Vec<Span>,
    /// Whether the search ran out of work. Then `missing` may lack examples, and nothing is called
    /// redundant.
    pub abandoned: bool,
}

/// Checks clauses against values of these types. `equations` are those that hold around the match.
pub fn coverage(
    types: &dyn DataTypes,
    equations: &[(Type, Type)],
    values: &[Type],
    clauses: &[Clause],
) -> Coverage {
    let mut assumed = Equations::default();
    if !equations.iter().all(|(left, right)| assumed.assume(left, right)) {
        return Coverage::default();
    }
    let table = lower::lower(types, values.len(), clauses);
    let mut search = search::Search::new(types, &table, values.len());
    match values {
        [ty] if clauses.is_empty() => search.empty_case(ty, &assumed),
        _ => search.explore(&(0..table.rows.len()).collect::<Vec<_>>(), &assumed),
    }

    let missing = search.missing.iter().take(EXAMPLES).cloned().collect();
    let more = search.missing.len() > EXAMPLES;
    let mut coverage = Coverage { missing, more, abandoned: search.abandoned, ..Coverage::default() };
    let mut reached = &search.reached[..];
    for clause in clauses.iter().filter(|_| !search.abandoned) {
        let own;
        (own, reached) = reached.split_at(clause.body.guarded.len());
        if own.contains(&true) {
            let guarded = clause.body.guarded.iter().zip(own);
            coverage
                .redundant_guards
                .extend(guarded.filter(|(_, reached)| !**reached).map(|(guarded, _)| guarded.span));
        } else {
            coverage.redundant.push(clause.span);
        }
    }
    coverage
}

impl Coverage {
    /// `what` names the match at `span`, as in "`f`" or "this `case`".
    pub fn warnings(&self, span: Span, what: &str) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.missing.iter().any(String::is_empty) {
            let warning = Diagnostic::warning(
                "incomplete-patterns",
                span,
                format!("the guards of {what} may all fail"),
            );
            warnings.push(warning.hint("end them with `otherwise`"));
        } else if self.missing.iter().any(|example| example.split(' ').all(|pattern| pattern == "_")) {
            let title = format!("the patterns of {what} are incomplete");
            let warning = Diagnostic::warning("incomplete-patterns", span, title);
            warnings.push(
                warning.label("every clause may fail").hint("end with `otherwise`, or with a wildcard"),
            );
        } else if !self.missing.is_empty() {
            let examples: Vec<String> = self.missing.iter().map(|example| format!("`{example}`")).collect();
            let label =
                format!("not matched: {}{}", examples.join(", "), if self.more { " and more" } else { "" });
            let title = format!("the patterns of {what} are incomplete");
            warnings.push(Diagnostic::warning("incomplete-patterns", span, title).label(label));
        } else if self.abandoned {
            let title = format!("the patterns of {what} are too complex to check for coverage");
            warnings.push(Diagnostic::warning("unchecked-patterns", span, title));
        }
        for (spans, part) in [(&self.redundant, "clause"), (&self.redundant_guards, "guard")] {
            warnings.extend(spans.iter().map(|&span| {
                Diagnostic::warning("redundant-pattern", span, format!("a {part} of {what} is redundant"))
                    .label("no value gets this far and matches")
            }));
        }
        warnings
    }
}
