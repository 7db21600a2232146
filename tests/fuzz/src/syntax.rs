//! The lexer, layout, the parser and CPP.

use gic_base::{Diagnostic, SourceFile};
use gic_driver::Report;
use gic_syntax::{Extensions, Source};
use std::sync::Arc;

/// Each error must point into the text, and be printable.
fn check_errors(file: &SourceFile, errors: Vec<Diagnostic>) {
    assert!(!errors.is_empty(), "a failure has no error");
    let shared = Arc::new(file.clone());
    for error in errors {
        let span = error.primary.span;
        assert!(
            span.start <= span.end && span.end as usize <= file.text.len(),
            "{error:?} is outside the text"
        );
        assert!(Report::new("Main.hs", &shared, error).render(false).contains("Main.hs"));
    }
}

/// Every file that it includes is the file itself.
fn prepare(name: &str, bytes: &[u8], extensions: &[&str]) -> Option<Source> {
    let mut on = Extensions::default();
    extensions.iter().for_each(|name| on.apply(name).expect("gic has it"));
    let prepared = gic_syntax::prepare(name.to_owned(), bytes, on, &mut |path| {
        (path != "absent").then(|| bytes.to_vec())
    });
    prepared.map_err(|rejected| check_errors(&rejected.file, rejected.errors)).ok()
}

/// Whatever parses has a header that parses.
fn parse(source: &Source) -> bool {
    let header = gic_syntax::parse_header(source).map_err(|errors| check_errors(&source.file, errors));
    let module = gic_syntax::parse(source).map_err(|errors| check_errors(&source.file, errors));
    if let Ok(module) = &module {
        assert_eq!(header.map(|header| header.imports.len()), Ok(module.header.imports.len()));
    }
    module.is_ok()
}

/// Tokens must be in order, and must not split a character.
pub fn lexer(bytes: &[u8]) -> bool {
    let all = ["MagicHash", "NegativeLiterals", "OverloadedRecordDot", "UnicodeSyntax"];
    let Some(source) = prepare("Main.hs", bytes, &all[..bytes.len() % 2 * all.len()]) else { return false };
    let Ok(spans) = gic_syntax::tokens(&source).map_err(|error| check_errors(&source.file, vec![*error]))
    else {
        return false;
    };
    assert!(spans.is_sorted_by(|one, next| one.end <= next.start));
    assert!(spans.iter().all(|span| source.file.text.get(span.start as usize..span.end as usize).is_some()));
    true
}

pub fn parser(bytes: &[u8]) -> bool {
    prepare("Main.hs", bytes, &[]).is_some_and(|source| parse(&source))
}

const WORDS: [&str; 32] = [
    "x",
    "=",
    "do",
    "let",
    "in",
    "where",
    "case x of",
    "->",
    "<-",
    "if x",
    "then",
    "else",
    "|",
    "\\case",
    "if |",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ";",
    ",",
    "::",
    "A",
    "class C a",
    "instance C A",
    "data A",
    "\\",
    "+",
    "module M",
    "import A",
];

/// Each byte is a word, or a line break with some indentation. So every input gets past the lexer.
pub fn layout(bytes: &[u8]) -> bool {
    let word = |&byte: &u8| match byte {
        0..192 => format!("{} ", WORDS[usize::from(byte) % WORDS.len()]),
        192..255 => format!("\n{:1$}", "", usize::from(byte - 192) % 21),
        255 => "\t".to_owned(),
    };
    let extensions = &["BlockArguments", "NoNondecreasingIndentation"][..bytes.len() % 3];
    prepare("Main.hs", bytes.iter().map(word).collect::<String>().as_bytes(), extensions)
        .is_some_and(|it| parse(&it))
}

pub fn layout_seeds() -> Vec<Vec<u8>> {
    vec![
        vec![0, 1, 2, 194, 3, 0, 1, 0, 194, 0, 8, 0, 194, 0, 193, 5, 0, 1, 0],
        vec![0, 1, 15, 6, 0, 7, 0, 16],
    ]
}

/// An input of odd length is literate.
pub fn cpp(bytes: &[u8]) -> bool {
    prepare(["Main.hs", "Main.lhs"][bytes.len() % 2], bytes, &["CPP"]).is_some()
}

pub fn cpp_seeds() -> Vec<Vec<u8>> {
    let text = "#ifndef ONCE\n#define ONCE\n#include \"self.h\"\n#define F(a, b) a ## b #a /* c */ \\\n  __LINE__\n\
                #if defined(F) && (1 << 2) % 3 ? !0 : -1\n> x = F(y, (1, \"z\"))\n#elif MIN_VERSION_base(4,0,0)\n\
                #error no\n#else\n#undef F\n#endif\n#line 3\n#endif\n";
    vec![text.into(), format!("{text}\n").into()]
}
