//! Text to tokens, each with its column.
//!
//! `f !x = M.g x -- note` gives `Variable Bang Variable Equals Variable Variable End`.
//!
//! logos finds the lexemes, as far as they are ASCII. Names and operators are then extended over the rest
//! of Unicode by general category, which keeps the generated automaton small.

mod character;
pub mod literal;

use crate::pragma;
use crate::token::{Kind, Token};
use crate::{Extension, Extensions, SyntaxError};
use character::{Class, classify, stray};
use gic_base::{Diagnostic, Span};
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\x0B\x0C]+")]
enum Lexeme {
    #[regex(r"[\n\r]")]
    Newline,
    #[token("{-")]
    Comment,
    #[regex(r"[a-z_][a-zA-Z0-9_']*")]
    Lower,
    #[regex(r"[A-Z][a-zA-Z0-9_']*")]
    Upper,
    #[regex(r"[!#$%&*+./<=>?@\\^|~:\-]+")]
    Symbols,
    #[regex(r"[0-9](_*[0-9])*(\.[0-9](_*[0-9])*)?(_*[eE][+\-]?[0-9](_*[0-9])*)?")]
    #[regex(r"0[xX](_*[0-9a-fA-F])+(\.[0-9a-fA-F](_*[0-9a-fA-F])*)?(_*[pP][+\-]?[0-9](_*[0-9])*)?")]
    #[regex(r"0[oO](_*[0-7])+")]
    #[regex(r"0[bB](_*[01])+")]
    Number,
    #[regex(r#"["']"#)]
    Quote,
    #[token("(", |_| Kind::LeftParenthesis)]
    #[token(")", |_| Kind::RightParenthesis)]
    #[token("[", |_| Kind::LeftBracket)]
    #[token("]", |_| Kind::RightBracket)]
    #[token("{", |_| Kind::LeftBrace)]
    #[token("}", |_| Kind::RightBrace)]
    #[token(",", |_| Kind::Comma)]
    #[token(";", |_| Kind::Semicolon)]
    #[token("`", |_| Kind::Backtick)]
    Special(Kind),
    #[regex(r"[^\x00-\x7F]")]
    Wide,
}

/// Gives `End` for ever at the end of the text.
pub struct Lexer<'a> {
    lexemes: logos::Lexer<'a, Lexeme>,
    text: &'a str,
    extensions: Extensions,
    /// An offset that has been passed, and its column.
    measured: (usize, u32),
    starts_line: bool,
    /// The column of an `SCC` pragma, which layout counts as the start of the next token.
    annotation: Option<u32>,
    previous_end: usize,
}

/// The length of the nested comment at the start of `text`, if it ends.
pub fn comment_length(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"{-" => (at, depth) = (at + 2, depth + 1),
            b"-}" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

fn is_symbol(character: char) -> bool {
    classify(character) == Class::Symbol
}

fn continues_name(character: char) -> bool {
    matches!(classify(character), Class::Lower | Class::Upper | Class::Inner)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, extensions: Extensions) -> Lexer<'a> {
        let lexemes = Lexeme::lexer(text);
        Lexer {
            lexemes,
            text,
            extensions,
            measured: (0, 1),
            starts_line: true,
            annotation: None,
            previous_end: 0,
        }
    }

    fn token(&mut self) -> Result<Token, SyntaxError> {
        loop {
            let Some(lexeme) = self.lexemes.next() else {
                let end = Span::new(self.previous_end, self.previous_end);
                return Ok(Token { starts_line: true, ..Token::new(Kind::End, end) });
            };
            let start = self.lexemes.span().start;
            let mut qualifier = 0;
            let kind = match lexeme {
                Ok(Lexeme::Newline) => {
                    (self.starts_line, self.annotation) = (true, None);
                    self.measured = (start + 1, 1);
                    None
                }
                Ok(Lexeme::Comment) => self.comment(start)?,
                Ok(Lexeme::Lower) => Some(self.word()),
                Ok(Lexeme::Upper) => Some(self.qualified(&mut qualifier)),
                Ok(Lexeme::Symbols) => self.symbols(start),
                Ok(Lexeme::Number) => Some(self.number()),
                Ok(Lexeme::Quote) => {
                    self.lexemes.bump(literal::quoted(self.text, start, &mut |_| ())? - start - 1);
                    Some(Kind::Literal)
                }
                Ok(Lexeme::Special(kind)) => Some(kind),
                Ok(Lexeme::Wide) | Err(()) => match self.text[start..].chars().next().map(classify) {
                    Some(Class::Lower) => Some(self.word()),
                    Some(Class::Upper) => Some(self.qualified(&mut qualifier)),
                    Some(Class::Symbol) => self.symbols(start),
                    Some(Class::Space) => None,
                    _ => return Err(stray(self.text, start)),
                },
            };
            if let Some(kind) = kind {
                self.previous_end = self.lexemes.span().end;
                let column = self.annotation.take().unwrap_or_else(|| self.column(start));
                let starts_line = std::mem::take(&mut self.starts_line);
                return Ok(Token {
                    kind,
                    span: Span::new(start, self.previous_end),
                    qualifier,
                    column,
                    starts_line,
                });
            }
        }
    }

    fn column(&mut self, offset: usize) -> u32 {
        let (from, column) = self.measured;
        let column = self.text.as_bytes()[from..offset].iter().fold(column, |column, byte| match byte {
            b'\n' | b'\r' => 1,
            b'\t' => column.next_multiple_of(8) + 1,
            0x80..0xC0 => column,
            _ => column + 1,
        });
        self.measured = (offset, column);
        column
    }

    fn extend(&mut self, test: impl Fn(char) -> bool) {
        self.lexemes.bump(length_while(self.lexemes.remainder(), test));
    }

    fn finish_name(&mut self) {
        self.extend(continues_name);
        if self.extensions.has(Extension::MagicHash) {
            self.extend(|character| character == '#');
        }
    }

    fn word(&mut self) -> Kind {
        self.finish_name();
        match Kind::of_word(self.lexemes.slice()) {
            Kind::Foreign if !self.extensions.has(Extension::ForeignFunctionInterface) => {
                let next = self.lexemes.remainder().trim_start();
                let declares = matches!(&next[..length_while(next, continues_name)], "import" | "export");
                if declares { Kind::Foreign } else { Kind::Variable }
            }
            kind => kind,
        }
    }

    /// Gives back the end of a number whose extension is off: `0b1` is then `0` and `b1`.
    fn number(&mut self) -> Kind {
        let (start, number) = (self.lexemes.span().start, self.lexemes.slice());
        let length = match number.get(..2) {
            Some("0b" | "0B") if !self.extensions.has(Extension::BinaryLiterals) => Some(1),
            Some("0x" | "0X") if !self.extensions.has(Extension::HexFloatLiterals) => {
                number.find(['.', 'p', 'P']).map(|end| number[..end].trim_end_matches('_').len())
            }
            _ => None,
        };
        if let Some(length) = length {
            self.lexemes = Lexeme::lexer(self.text);
            self.lexemes.bump(start + length);
        }
        Kind::Literal
    }

    /// Finishes what starts with a capital: `Just`, `Data.Map.Map`, `M.lookup` or `M.!`.
    fn qualified(&mut self, qualifier: &mut u32) -> Kind {
        loop {
            self.finish_name();
            let next = self.lexemes.remainder().strip_prefix('.').and_then(|rest| rest.chars().next());
            let Some(class @ (Class::Upper | Class::Lower | Class::Symbol)) = next.map(classify) else {
                return Kind::Constructor;
            };
            self.lexemes.bump(1);
            *qualifier = self.lexemes.slice().len() as u32;
            if class == Class::Lower {
                self.finish_name();
                return Kind::Variable;
            } else if class == Class::Symbol {
                self.extend(is_symbol);
                return Kind::Operator;
            }
        }
    }

    /// Skips a comment, or reads a pragma that the grammar knows.
    fn comment(&mut self, start: usize) -> Result<Option<Kind>, SyntaxError> {
        let Some(length) = comment_length(&self.text[start..]) else {
            let error = Diagnostic::error(
                "unterminated-comment",
                Span::new(start, start + 2),
                "unterminated comment",
            );
            return Err(error
                .label("this `{-` has no matching `-}`")
                .note("comments nest, so each `{-` inside needs its own `-}`")
                .into());
        };
        self.lexemes.bump(length - 2);
        let Some((name, _)) = pragma::split(self.lexemes.slice()) else { return Ok(None) };
        if name == "SCC" && self.annotation.is_none() {
            self.annotation = Some(self.column(start));
        }
        Ok(match name.as_str() {
            "INLINE" | "NOINLINE" | "NOTINLINE" | "OPAQUE" | "FUSE" => Some(Kind::BindingPragma),
            "OVERLAPPING" | "OVERLAPPABLE" | "OVERLAPS" | "INCOHERENT" => Some(Kind::OverlapPragma),
            _ => None,
        })
    }

    /// Reads an operator, or skips a line comment. What `!`, `~`, `@` and `.` mean depends on whether
    /// they touch their neighbours.
    fn symbols(&mut self, start: usize) -> Option<Kind> {
        self.extend(is_symbol);
        let (before, symbols, after) = (&self.text[..start], self.lexemes.slice(), self.lexemes.remainder());
        let dashes = symbols.len() > 1 && symbols.bytes().all(|byte| byte == b'-');
        if dashes || symbols.starts_with("#!") && (before.is_empty() || before.ends_with('\n')) {
            self.extend(|character| !matches!(character, '\n' | '\r'));
            return None;
        }
        let closes = before.ends_with(|last| continues_name(last) || ")]}\"".contains(last))
            && !before.ends_with("-}");
        let opens = after.starts_with(|next| continues_name(next) || "([{\"".contains(next))
            && !after.starts_with("{-");
        let prefix = opens && !closes;
        let has = |extension| self.extensions.has(extension);
        let label = || after.starts_with(|next| classify(next) == Class::Lower);
        Some(match symbols {
            "=" => Kind::Equals,
            "|" => Kind::Bar,
            "\\" => Kind::Backslash,
            ".." => Kind::DotDot,
            "::" => Kind::DoubleColon,
            "->" => Kind::TypeArrow,
            "<-" => Kind::LeftArrow,
            "=>" => Kind::DoubleArrow,
            "@" if prefix => Kind::TypeAt,
            "@" => Kind::At,
            "!" if prefix => Kind::Bang,
            "~" if prefix => Kind::Tilde,
            "." if has(Extension::OverloadedRecordDot) && label() => {
                if closes {
                    Kind::Select
                } else {
                    Kind::Project
                }
            }
            "." => Kind::Dot,
            "*" if has(Extension::StarIsType) => Kind::Star,
            "-" if prefix && has(Extension::NegativeLiterals) && after.as_bytes()[0].is_ascii_digit() => {
                self.lexemes.next();
                self.number()
            }
            "-" => Kind::Minus,
            _ if !has(Extension::UnicodeSyntax) => Kind::Operator,
            "∷" => Kind::DoubleColon,
            "→" => Kind::TypeArrow,
            "←" => Kind::LeftArrow,
            "⇒" => Kind::DoubleArrow,
            "∀" => Kind::Forall,
            "★" if has(Extension::StarIsType) => Kind::Star,
            _ => Kind::Operator,
        })
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<((), Token, ()), SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.token().map(|token| ((), token, ())))
    }
}
