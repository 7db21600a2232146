//! A file's bytes to the text that is parsed, with every line where it was.

mod cpp;
mod decode;
mod literate;

pub use cpp::Cpp;
pub use decode::invalid_byte;

use crate::{Extension, Extensions, pragma};
use gic_base::{Diagnostic, SourceFile, Span};

/// Spans count bytes in 32 bits, and decoding may make a text four times as long.
const SIZE_LIMIT: usize = 256 << 20;

/// A module's text after decoding, removal of literate commentary and CPP. Every span refers to this text.
/// The lines of an included file are parted by carriage returns, which do not count in line numbers.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: SourceFile,
    pub extensions: Extensions,
}

/// Another way to read a module that has errors.
pub struct Fallback {
    pub source: Source,
    /// How it differs, so as to follow "gic accepts the module".
    difference: &'static str,
}

impl Source {
    /// The readings to try in turn if the module has errors. A program from before GHC2021 may reuse the
    /// name of an instance's type variable in a local signature, and a `0b1` that makes no sense as `0 b1`
    /// is a number even without its extension.
    pub fn fallbacks(&self) -> impl Iterator<Item = Fallback> {
        let literals = self.extensions.with_all_literals();
        let readings = [
            (self.extensions.without_default_scoping(), "with `NoScopedTypeVariables`"),
            (literals, "with `BinaryLiterals` and `HexFloatLiterals`"),
            (
                literals.and_then(Extensions::without_default_scoping),
                "with `BinaryLiterals`, `HexFloatLiterals` and `NoScopedTypeVariables`",
            ),
        ];
        readings.into_iter().filter_map(|(extensions, difference)| {
            Some(Fallback { source: Source { extensions: extensions?, ..self.clone() }, difference })
        })
    }
}

impl Fallback {
    /// The warning for a module that is accepted in this reading, and has `error` in the proper one.
    pub fn warning(&self, error: &Diagnostic) -> Diagnostic {
        Diagnostic::ghc_refuses(error.primary.span, format!("this module: {}", error.title))
            .note(format!("gic accepts the module by reading it {}", self.difference))
            .hint("say so in a `LANGUAGE` pragma")
    }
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
    include: &mut dyn FnMut(&str) -> Option<Vec<u8>>,
) -> Result<Source, Rejected> {
    prepare_with(name, bytes, extensions, &Cpp::default(), &mut |_, path| include(path))
}

/// Like [`prepare`], with `-D` and `-I`. `include` is also told if the path is below a folder of `-I`.
pub fn prepare_with(
    name: String,
    bytes: &[u8],
    extensions: Extensions,
    settings: &Cpp,
    include: &mut cpp::Include,
) -> Result<Source, Rejected> {
    let reject = |text: String, errors| Rejected { file: SourceFile::new(name.clone(), text), errors };
    if bytes.len() > SIZE_LIMIT {
        let title = format!("the file is larger than gic's limit of {} MB", SIZE_LIMIT >> 20);
        return Err(reject(String::new(), vec![Diagnostic::error("size-limit", Span::default(), title)]));
    }
    let mut text = decode::decode(bytes);
    if name.to_ascii_lowercase().ends_with(".lhs") {
        let code = |keep_directives| literate::code(&text, keep_directives);
        text = match code(false)
            .and_then(|plain| if uses_cpp(&plain, extensions) { code(true) } else { Ok(plain) })
        {
            Ok(code) => code,
            Err(error) => return Err(reject(text, vec![*error])),
        };
    }
    if uses_cpp(&text, extensions) {
        text = match cpp::preprocess(&name, &text, settings, include) {
            Ok(expanded) => expanded,
            Err(error) => return Err(reject(text, vec![*error])),
        };
    }
    let mut extensions = extensions;
    let errors = pragma::apply_header(&text, &mut extensions);
    if !errors.is_empty() {
        return Err(reject(text, errors));
    }
    Ok(Source { file: SourceFile::new(name, text), extensions })
}

/// Other pragmas may be under an `#if`, so their errors wait until after CPP.
fn uses_cpp(text: &str, mut extensions: Extensions) -> bool {
    pragma::apply_header(text, &mut extensions);
    extensions.has(Extension::Cpp)
}
