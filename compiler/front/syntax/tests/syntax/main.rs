//! Tests of the way from bytes to a syntax tree.

mod errors;
mod grammar;
mod preprocessor;
mod source;

use gic_base::{Diagnostic, SourceFile};
use gic_syntax::{Extensions, Source, ast, parse, prepare};

/// What `#include` can find.
const HEADERS: [(&str, &str); 4] = [
    ("one.h", "#define ONE 1\na = 1\nb = 2\n"),
    ("folder/outer.h", "#include \"inner.h\"\n"),
    ("folder/inner.h", "\n#error inner\n"),
    ("cycle.h", "#include \"cycle.h\"\n"),
];

fn render(file: &SourceFile, errors: &[Diagnostic]) -> String {
    let mut text = String::new();
    for error in errors {
        let (line, column) = file.position(error.primary.span.start);
        text += &format!("{line}:{column}: {}\n", error.title);
        for label in
            [&error.primary].into_iter().chain(&error.secondary).filter(|label| !label.message.is_empty())
        {
            let (line, column) = file.position(label.span.start);
            text += &format!("    at {line}:{column}: {}\n", label.message);
        }
        text.extend(error.notes.iter().map(|note| format!("    note: {note}\n")));
        text.extend(error.hints.iter().map(|hint| format!("    hint: {hint}\n")));
    }
    text
}

fn prepared(name: &str, bytes: &[u8]) -> Result<Source, String> {
    let mut include =
        |path: &str| HEADERS.iter().find(|(name, _)| *name == path).map(|(_, text)| text.as_bytes().to_vec());
    prepare(name.to_owned(), bytes, Extensions::default(), &mut include)
        .map_err(|rejected| render(&rejected.file, &rejected.errors))
}

fn parsed(name: &str, bytes: &[u8]) -> Result<ast::Module, String> {
    let source = prepared(name, bytes)?;
    parse(&source).map_err(|errors| render(&source.file, &errors))
}

/// A module's declarations, printed without their spans.
fn shape_of(name: &str, bytes: &[u8]) -> String {
    let module =
        parsed(name, bytes).unwrap_or_else(|errors| panic!("{}\n{errors}", String::from_utf8_lossy(bytes)));
    let text =
        format!("{:?}", ast::Module { extensions: Extensions::default(), warnings: Vec::new(), ..module });
    text.split("Span {")
        .enumerate()
        .map(|(index, piece)| piece.split_once('}').filter(|_| index > 0).map_or(piece, |(_, rest)| rest))
        .collect()
}

fn shape(text: &str) -> String {
    shape_of("Main.hs", text.as_bytes())
}

/// Each program with its errors, for a snapshot.
fn complaints(programs: &[&str]) -> String {
    let complaint = |program: &&str| {
        let errors =
            parsed("Main.hs", program.as_bytes()).err().unwrap_or_else(|| panic!("accepted: {program}"));
        format!(
            "{}\n{errors}\n",
            program.lines().map(|line| format!("| {line}")).collect::<Vec<_>>().join("\n")
        )
    };
    programs.iter().map(complaint).collect()
}
