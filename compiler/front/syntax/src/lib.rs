//! Haskell source text to a syntax tree.
//!
//! [`prepare`] turns a file's bytes into the text that is parsed. Then [`parse_header`] finds its imports
//! cheaply, and [`parse`] reads all of it: `lexer` makes tokens, `layout` feeds them to the `automaton`
//! of `grammar.lalrpop`, and `build` has the grammar's actions.

pub mod ast;
mod automaton;
mod build;
mod extensions;
mod layout;
mod lexer;
mod pragma;
mod source;
mod token;
mod unexpected;

#[allow(clippy::all, unused)]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use extensions::{Extension, ExtensionError, Extensions};
pub use layout::too_deep;
pub use pragma::ghc_options;
pub use source::{Cpp, Fallback, Rejected, Source, prepare, prepare_with};
pub use unexpected::{NEGATIVE_PATTERN_HINT, PARENTHESES_HINT};

use gic_base::{Diagnostic, Span};
use lalrpop_util::ParseError;

/// An error that stops the current step.
type SyntaxError = Box<Diagnostic>;

/// Parses only as far as the last import.
pub fn parse_header(source: &Source) -> Result<ast::Header, Vec<Diagnostic>> {
    run(source, true).map(|module| module.header)
}

/// Gives all the errors that it finds, in source order.
pub fn parse(source: &Source) -> Result<ast::Module, Vec<Diagnostic>> {
    run(source, false)
}

/// The places of the tokens, before layout. It lets the lexer be tested alone.
pub fn tokens(source: &Source) -> Result<Vec<Span>, SyntaxError> {
    let tokens = lexer::Lexer::new(&source.file.text, source.extensions).map(|token| token.map(|it| it.1));
    let before_end = tokens.take_while(|token| !matches!(token, Ok(token) if token.kind == token::Kind::End));
    before_end.map(|token| token.map(|token| token.span)).collect()
}

fn run(source: &Source, header_only: bool) -> Result<ast::Module, Vec<Diagnostic>> {
    let (text, extensions) = (source.file.text.as_str(), source.extensions);
    let build = build::Builder::new(text, extensions, header_only);
    let result = grammar::ModuleParser::new().parse(&build, lexer::Lexer::new(text, extensions));
    let mut errors = build.errors.take();
    match result {
        Ok(module) if errors.is_empty() => {
            return Ok(ast::Module { warnings: build.warnings.take(), ..*module });
        }
        Ok(_) => {}
        Err(ParseError::User { error }) => errors.push(*error),
        Err(_) => unreachable!("`layout::drive` describes every error itself"),
    }
    errors.sort_by_key(|error| error.primary.span);
    errors.dedup_by_key(|error| error.primary.span.start);
    Err(errors)
}
