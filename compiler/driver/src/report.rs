//! Shows diagnostics: as text with the source line for people, and as JSON for editors.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use gic_base::{Diagnostic, Label, Severity, SourceFile, Span};
use serde_json::{Value, json};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// The most lines of one span that are marked. A longer span is marked on its first line only.
const MARKED_LINES: usize = 6;

/// A diagnostic, with the file that its spans refer to.
#[derive(Clone, Debug)]
pub struct Report {
    pub diagnostic: Box<Diagnostic>,
    /// The path and the text. Faults of objects and of the system have none.
    pub source: Option<(String, Arc<SourceFile>)>,
}

impl Report {
    /// An error that has no place in a source.
    pub fn error(code: &str, title: impl Into<String>) -> Report {
        Report { diagnostic: Box::new(Diagnostic::error(code, Span::default(), title)), source: None }
    }

    pub fn new(path: &str, file: &Arc<SourceFile>, diagnostic: Diagnostic) -> Report {
        Report { diagnostic: Box::new(diagnostic), source: Some((path.to_owned(), file.clone())) }
    }

    pub fn note(mut self, text: impl Into<String>) -> Report {
        self.diagnostic.notes.push(text.into());
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Report {
        self.diagnostic.hints.push(text.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    /// The text for people, without a final line break.
    pub fn render(&self, colour: bool) -> String {
        let diagnostic = &self.diagnostic;
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&diagnostic.title).id(&diagnostic.code));
        if let Some((path, file)) = &self.source {
            let labels = std::iter::once((AnnotationKind::Primary, &diagnostic.primary))
                .chain(diagnostic.secondary.iter().map(|label| (AnnotationKind::Context, label)));
            let annotations = labels.map(|(kind, label)| {
                let message = Some(label.message.as_str()).filter(|message| !message.is_empty());
                kind.span(marked_range(&file.text, label.span)).label(message)
            });
            group = group.element(Snippet::source(&file.text).path(path).annotations(annotations));
        }
        let group = group
            .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(hint)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// The form for editors, which docs/command-line.md describes.
    pub fn json(&self) -> Value {
        let diagnostic = &self.diagnostic;
        let label = |label: &Label| {
            let (_, file) = self.source.as_ref()?;
            let range = valid_range(&file.text, label.span);
            let position = |offset: usize| {
                let (line, column) = file.position(offset as u32);
                json!({ "line": line, "column": column })
            };
            Some(
                json!({ "start": position(range.start), "end": position(range.end), "message": label.message }),
            )
        };
        json!({
            "severity": match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            "code": diagnostic.code,
            "message": diagnostic.title,
            "file": self.source.as_ref().map(|(path, _)| path),
            "primary": label(&diagnostic.primary),
            "secondary": diagnostic.secondary.iter().filter_map(label).collect::<Vec<_>>(),
            "notes": diagnostic.notes,
            "hints": diagnostic.hints,
            "rendered": self.render(false),
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Report {}

/// The span, kept inside the text and off the middle of characters.
fn valid_range(text: &str, span: Span) -> Range<usize> {
    let start = text.floor_char_boundary(span.start as usize);
    start..text.ceil_char_boundary(span.end as usize).max(start)
}

fn marked_range(text: &str, span: Span) -> Range<usize> {
    let Range { start, end } = valid_range(text, span);
    let marked = text[start..end].trim_end();
    let marked = match marked.lines().nth(MARKED_LINES) {
        Some(_) => marked.lines().next().unwrap_or_default(),
        None => marked,
    };
    start..start + marked.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(text: &str, span: Span) -> Report {
        let file = Arc::new(SourceFile::new("Main.hs".into(), text.into()));
        Report::new("src/Main.hs", &file, Diagnostic::error("test", span, "title").label("here"))
    }

    #[test]
    fn columns_count_characters() {
        let report = report("x = 1\nπ = λ\n", Span::new(11, 13));
        assert!(report.render(false).contains("src/Main.hs:2:5"));
        assert_eq!(report.json()["primary"]["start"], json!({ "line": 2, "column": 5 }));
    }

    #[test]
    fn any_span_can_be_shown() {
        for text in ["", "\n", "π", "a\r\n\tπ\n\n"] {
            for start in 0..10 {
                for end in 0..10 {
                    let report = report(text, Span::new(start, end));
                    assert!(report.render(false).contains("src/Main.hs:"), "{text:?} {start} {end}");
                    assert_eq!(report.json()["file"], "src/Main.hs");
                }
            }
        }
    }

    #[test]
    fn only_the_coloured_form_has_escapes() {
        let report = report("x = 1\n", Span::new(0, 1));
        assert!(report.render(true).contains('\x1b'));
        assert!(!report.render(false).contains('\x1b'));
    }
}
