//! The layout rule: feeds tokens to the parser, adding the braces and semicolons that indentation implies.
//!
//! `let x = 1 in x` is fed as `let { x = 1 } in x`. A block closes when a line is indented less, or when
//! the parser cannot use the next token but could once the block had closed.
//!
//! After a syntax error it skips to the next top-level declaration.

use crate::ast::NESTING_LIMIT;
use crate::automaton::{Automaton, Tables};
use crate::build::Builder;
use crate::token::{Kind, Token};
use crate::unexpected::{self, ErrorContext};
use crate::{Extension, SyntaxError};
use gic_base::{Diagnostic, Span};
use lalrpop_util::ParseError;
use lalrpop_util::state_machine::{ParseResult, TokenTriple};
use std::iter::{repeat_n, successors};

/// After this many errors the rest of the file is probably not Haskell.
const ERROR_LIMIT: usize = 20;

#[derive(Clone, Copy)]
enum Context {
    /// A block, by its first token. The guards of a multi-way `if` are not `separated`.
    Indented {
        first: Token,
        separated: bool,
    },
    BracedBlock,
    Record,
}

struct Layout<'a, T: Tables> {
    build: &'a Builder<'a>,
    automaton: Automaton<T>,
    contexts: Vec<Context>,
    /// The last written token that the parser took.
    previous: Token,
    /// The keyword whose block starts at the next token. A file without a header starts after `Module`.
    keyword: Option<Kind>,
    /// The first token of the current line, and of the last block that its indentation closed.
    line: (Token, Option<Token>),
    /// The height of the parser's stack at the start of the current top-level declaration.
    restart: usize,
    at_declaration: bool,
    /// Whether the parser last took a semicolon that layout inserted.
    separated: bool,
    result: Option<T::Success>,
}

/// Stands in for lalrpop's own driver: see `build.rs`.
pub fn drive<T: Tables>(
    build: &Builder,
    tables: T,
    tokens: impl Iterator<Item = Result<TokenTriple<T>, ParseError<(), Token, SyntaxError>>>,
) -> ParseResult<T> {
    let start = Token::new(Kind::End, Span::default());
    let mut layout = Layout {
        build,
        automaton: Automaton::new(tables),
        contexts: Vec::new(),
        previous: start,
        keyword: Some(Kind::Module),
        line: (start, None),
        restart: 0,
        at_declaration: false,
        separated: false,
        result: None,
    };
    let mut skipping_to = None;
    for token in tokens {
        let (_, token, _) = token?;
        if skipping_to.is_some_and(|column| !token.starts_line || token.column > column) {
            continue;
        }
        skipping_to = None;
        if let Err(error) = layout.token(token) {
            let resumable =
                token.kind != Kind::End && build.error_count() < ERROR_LIMIT && !build.header_only;
            let (true, Some(&Context::Indented { first, .. })) = (resumable, layout.contexts.first()) else {
                return Err(ParseError::User { error });
            };
            build.report(*error);
            layout.contexts.truncate(1);
            layout.automaton.unwind(layout.restart);
            layout.keyword = None;
            // The token that showed the error may itself start the next declaration.
            if !(token.starts_line && token.column == first.column && layout.token(token).is_ok()) {
                skipping_to = Some(first.column);
            }
        }
        if let Some(result) = layout.result {
            return Ok(result);
        }
    }
    unreachable!("the lexer ends with `End`, which gives a result or an error")
}

impl<T: Tables> Layout<'_, T> {
    fn token(&mut self, token: Token) -> Result<(), SyntaxError> {
        if token.starts_line {
            self.line = (token, None);
        }
        let keyword = self.keyword.take().filter(|&keyword| match keyword {
            Kind::Module => token.kind != Kind::Module,
            Kind::If => matches!(token.kind, Kind::Bar | Kind::LeftBrace),
            _ => true,
        });
        match keyword {
            Some(_) if token.kind == Kind::LeftBrace => {
                self.contexts.push(Context::BracedBlock);
                self.previous = token;
                return self.punctuate(Token { kind: Kind::Open, ..token }, token);
            }
            Some(keyword) => self.open(keyword, token)?,
            None if token.starts_line => self.indent(token)?,
            None => {}
        }
        if self.build.header_only
            && self.at_declaration
            && !matches!(token.kind, Kind::Import | Kind::Semicolon)
        {
            self.close(token)?;
            return self.written(Token { kind: Kind::End, ..token });
        }
        self.written(token)
    }

    /// Starts a block at its first token.
    fn open(&mut self, keyword: Kind, token: Token) -> Result<(), SyntaxError> {
        let enclosing = match self.contexts.last() {
            Some(Context::Indented { first, .. }) => first.column,
            _ => 0,
        };
        self.contexts.push(Context::Indented { first: token, separated: keyword != Kind::If });
        self.insert(Kind::Open, token)?;
        if token.column > enclosing {
            return Ok(());
        }
        let relaxed = keyword == Kind::Do && self.build.extensions.tolerates_nondecreasing_indentation();
        if relaxed && token.column == enclosing && enclosing > 0 {
            let what = "a `do` block that is indented no further than the block around it";
            self.build.needs(Extension::NondecreasingIndentation, token.span, what);
            return Ok(());
        }
        self.close(token)?;
        self.indent(token)
    }

    /// Compares the first token of a line with the open blocks.
    fn indent(&mut self, token: Token) -> Result<(), SyntaxError> {
        while let Some(&Context::Indented { first, separated }) = self.contexts.last() {
            if token.column == first.column && separated {
                return self.insert(Kind::Semicolon, token);
            } else if token.column >= first.column {
                break;
            }
            self.close(token)?;
            self.line.1 = Some(first);
        }
        Ok(())
    }

    fn close(&mut self, cause: Token) -> Result<(), SyntaxError> {
        self.insert(Kind::Close, cause)?;
        self.contexts.pop();
        Ok(())
    }

    fn insert(&mut self, kind: Kind, cause: Token) -> Result<(), SyntaxError> {
        let end = self.previous.span.end;
        self.punctuate(Token::new(kind, Span { start: end, end }), cause)
    }

    fn punctuate(&mut self, token: Token, cause: Token) -> Result<(), SyntaxError> {
        if !self.automaton.accepts([token.kind]) {
            return Err(self.unexpected(cause, Some(token.kind)));
        }
        self.feed(token)
    }

    fn feed(&mut self, token: Token) -> Result<(), SyntaxError> {
        self.result = self.automaton.feed(token);
        self.separated = token.kind == Kind::Semicolon && !token.is_written();
        self.at_declaration =
            self.automaton.unfinished().len() == 1 && matches!(token.kind, Kind::Open | Kind::Semicolon);
        if self.at_declaration {
            self.restart = self.automaton.height();
        }
        if self.automaton.unfinished().len() > NESTING_LIMIT {
            return Err(Box::new(too_deep(self.previous.span)));
        }
        Ok(())
    }

    /// How the parser would take the token once `closed` blocks had closed.
    fn reading(&mut self, token: Token, closed: usize) -> Option<Kind> {
        let context = self.contexts[..self.contexts.len() - closed].last();
        let kind = match (token.kind, context) {
            (Kind::RightBrace, Some(Context::BracedBlock)) => Kind::Close,
            (kind, _) => kind,
        };
        let mut readings = successors(Some(kind), |kind| kind.fallback());
        readings.find(|&kind| self.automaton.accepts(repeat_n(Kind::Close, closed).chain([kind])))
    }

    /// Feeds a written token, first closing as few blocks as make it fit.
    fn written(&mut self, token: Token) -> Result<(), SyntaxError> {
        let mut closed = 0;
        let kind = loop {
            if let Some(kind) = self.reading(token, closed) {
                break kind;
            } else if matches!(token.kind, Kind::BindingPragma | Kind::OverlapPragma) {
                return Ok(());
            }
            closed += 1;
            // The module's own block closes only at the end of the file.
            let inner = self.contexts.len().checked_sub(closed).filter(|&index| index > 0);
            if !inner.is_some_and(|index| matches!(self.contexts[index], Context::Indented { .. })) {
                return Err(self.unexpected(token, None));
            }
        };
        for _ in 0..closed {
            self.close(token)?;
        }
        match kind {
            Kind::Let | Kind::Where | Kind::Do | Kind::Of | Kind::If => self.keyword = Some(kind),
            Kind::Case if self.previous.kind == Kind::Backslash => self.keyword = Some(kind),
            Kind::LeftBrace => self.contexts.push(Context::Record),
            Kind::RightBrace | Kind::Close => drop(self.contexts.pop()),
            _ => {}
        }
        self.previous = Token { kind, ..token };
        self.feed(self.previous)
    }

    fn unexpected(&mut self, found: Token, inserted: Option<Kind>) -> SyntaxError {
        let block = match self.contexts.last() {
            Some(&Context::Indented { first, .. }) => Some(first),
            _ => None,
        };
        // The grammar takes a semicolon inside an `if`, so there the fault shows one token late.
        let inside_if = self.separated && !self.automaton.accepts([Kind::Close]);
        let inserted = inserted.or(inside_if.then_some(Kind::Semicolon));
        let context = ErrorContext {
            text: self.build.text,
            found,
            inserted,
            previous: self.previous,
            line: self.line.0,
            closed: self.line.1,
            block,
            unfinished: self.automaton.unfinished().collect(),
        };
        Box::new(unexpected::describe(&context, &mut |kinds| self.automaton.accepts(kinds.iter().copied())))
    }
}

/// The error for a tree that is deeper than [`NESTING_LIMIT`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("nesting-limit", span, "this is nested too deeply")
        .note(format!("gic's limit on nesting is {NESTING_LIMIT} levels"))
        .hint("give names to some of the inner parts")
}
