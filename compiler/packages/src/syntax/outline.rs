//! Splits a file into fields and sections, by indentation or by braces. Values stay text.
//!
//! ```text
//! library                      Section "library"
//!   if os(wasi) { x: 1 }         Section "if" "os(wasi)", with Field "x" "1"
//! ```

use super::{DEPTH_LIMIT, Parsed, Scanner, syntax_error};
use gic_base::{Diagnostic, SourceFile, Span};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Item {
    /// In lower case.
    pub name: String,
    /// That of the name.
    pub span: Span,
    pub body: Body,
}

impl Item {
    /// The warning that it has no effect.
    pub fn ignored(&self, why: &str) -> crate::Error {
        Diagnostic::warning("cabal-ignored", self.span, format!("`{}` is ignored: {why}", self.name)).into()
    }
}

/// The last field of that name.
pub fn field<'a>(items: &'a [Item], name: &str) -> Option<&'a Value> {
    items.iter().rev().find_map(|item| match &item.body {
        Body::Field(value) if item.name == name => Some(value),
        _ => None,
    })
}

#[derive(Clone, Debug)]
pub enum Body {
    Field(Value),
    Section { arguments: Value, items: Vec<Item> },
}

/// A stretch of the file, with spaces in place of its comments.
#[derive(Clone, Debug, Default)]
pub struct Value {
    text: String,
    start: usize,
}

impl Value {
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn span(&self) -> Span {
        let end = self.start + self.text.trim_end().len();
        Span::new(end - self.text().len(), end)
    }

    pub fn parse<'a, T>(&'a self, parser: impl FnOnce(&mut Scanner<'a>) -> Parsed<T>) -> Parsed<T> {
        Scanner::new(self.text.trim_end(), self.start).whole(parser)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Package,
    /// A value may start with a brace, as the pattern `{a,b}/*.cabal` does.
    Project,
}

/// Takes UTF-8, or UTF-16 with a byte-order mark, and any line ends. Old files have Latin-1 in
/// their authors' names, so a stray byte is no error.
pub fn decode(path: &Path, bytes: &[u8]) -> Arc<SourceFile> {
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    Arc::new(SourceFile::new(path.display().to_string(), text.replace("\r\n", "\n").replace('\r', "\n")))
}

/// The items in a range of a file's text.
pub fn outline(text: &str, range: Range<usize>, dialect: Dialect) -> Parsed<Vec<Item>> {
    let is_stray = |next: char| next.is_ascii_control() && !next.is_whitespace();
    if let Some(at) = text[range.clone()].find(is_stray).map(|at| range.start + at) {
        let title = format!("the control character {:#04x} cannot be in this file", text.as_bytes()[at]);
        return Err(syntax_error(Span::new(at, at + 1), title));
    }
    let mut reader =
        Reader { text: &text[..range.end], start: range.start, at: range.start, dialect, depth: 0 };
    let items = reader.items(0)?;
    if reader.rest().is_empty() { Ok(items) } else { Err(reader.error("this `}` closes nothing")) }
}

struct Reader<'a> {
    text: &'a str,
    start: usize,
    at: usize,
    dialect: Dialect,
    depth: usize,
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("--")
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !accepts(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_line(&mut self) {
        self.skip_while(|next| next != '\n');
    }

    fn skip_comments(&mut self) {
        self.skip_while(char::is_whitespace);
        while self.rest().starts_with("--") {
            self.skip_line();
            self.skip_while(char::is_whitespace);
        }
    }

    fn eat(&mut self, character: char) -> bool {
        let found = self.rest().starts_with(character);
        self.at += usize::from(found);
        found
    }

    fn error(&self, title: &str) -> crate::Error {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        syntax_error(Span::new(self.at, self.at + length), title)
    }

    /// The column, if nothing is before this place on its line. A tab counts as one, as in Cabal.
    fn indentation(&self) -> Option<usize> {
        let before = self.text[self.start..self.at].trim_end_matches(is_blank);
        let is_first = before.is_empty() || before.ends_with('\n');
        is_first.then(|| self.text[..self.at].chars().rev().take_while(|&next| next != '\n').count())
    }

    /// Stops at a line that is indented less than `least`, or at a closing brace.
    fn items(&mut self, least: usize) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            self.skip_comments();
            let indentation = self.indentation();
            if self.rest().is_empty()
                || self.rest().starts_with('}')
                || indentation.is_some_and(|it| it < least)
            {
                return Ok(items);
            }
            items.push(self.item(indentation)?);
        }
    }

    fn item(&mut self, indentation: Option<usize>) -> Parsed<Item> {
        let start = self.at;
        let name = self.skip_while(|next| next.is_alphanumeric() || "-_.'".contains(next)).to_lowercase();
        if name.is_empty() {
            let error = self.error("expected the name of a field or a section");
            return Err(error.note("a value's further lines must be indented more than its field's name"));
        }
        let span = Span::new(start, self.at);
        self.skip_while(is_blank);
        let body = match self.eat(':') {
            true => Body::Field(self.value(indentation)?),
            false => Body::Section { arguments: self.arguments()?, items: self.section(span, indentation)? },
        };
        Ok(Item { name, span, body })
    }

    fn value(&mut self, indentation: Option<usize>) -> Parsed<Value> {
        let start = self.at;
        let after_brace = self.rest().trim_start_matches(is_blank).strip_prefix('{');
        let is_pattern = after_brace.is_none_or(|rest| !rest.starts_with(char::is_whitespace));
        if (self.dialect == Dialect::Package || !is_pattern)
            && let Some(brace) = self.opening_brace()
        {
            self.skip_while(|next| !matches!(next, '{' | '}'));
            let value = self.value_between(brace + 1, self.at);
            return self.closing_brace(brace).map(|()| value);
        }
        let Some(indentation) = indentation else {
            self.skip_while(|next| !matches!(next, '{' | '}' | '\n'));
            return Ok(self.value_between(start, self.at));
        };
        loop {
            self.skip_line();
            let end = self.at;
            self.skip_comments();
            if self.rest().is_empty() || self.indentation().is_none_or(|next| next <= indentation) {
                return Ok(self.value_between(start, end));
            }
        }
    }

    fn value_between(&self, start: usize, end: usize) -> Value {
        let mut lines = self.text[start..end].split_inclusive('\n');
        let mut text = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            match is_comment(line) {
                true => text.extend(std::iter::repeat_n(' ', line.len() - 1).chain(['\n'])),
                false => text.push_str(line),
            }
        }
        Value { text, start }
    }

    fn arguments(&mut self) -> Parsed<Value> {
        let start = self.at;
        loop {
            self.skip_while(is_blank);
            let rest = self.rest();
            if rest.is_empty() || rest.starts_with(['\n', '{', '}']) || rest.starts_with("--") {
                return Ok(self.value_between(start, self.at));
            }
            if rest.starts_with(':') {
                let error = self.error("a section's heading cannot have a `:`");
                return Err(error.note("a field's name is one word, and starts its line"));
            }
            if !self.eat(')') {
                self.skip_while(|next| !next.is_whitespace() && !"{}:)".contains(next));
            }
        }
    }

    fn section(&mut self, name: Span, indentation: Option<usize>) -> Parsed<Vec<Item>> {
        if self.depth == DEPTH_LIMIT {
            return Err(syntax_error(name, format!("sections are nested over {DEPTH_LIMIT} deep")));
        }
        self.depth += 1;
        let items = match (self.opening_brace(), indentation) {
            (Some(brace), _) => self.items(0).and_then(|items| self.closing_brace(brace).map(|()| items)),
            (None, Some(indentation)) => self.items(indentation + 1),
            (None, None) => Err(syntax_error(name, "a section that does not start its line needs braces")),
        };
        self.depth -= 1;
        items
    }

    /// Takes the next token if it is a brace, and tells where it was.
    fn opening_brace(&mut self) -> Option<usize> {
        let before = self.at;
        self.skip_comments();
        if self.eat('{') {
            return Some(self.at - 1);
        }
        self.at = before;
        None
    }

    fn closing_brace(&mut self, opening: usize) -> Parsed<()> {
        let unclosed = || syntax_error(Span::new(opening, opening + 1), "this `{` is not closed");
        if self.eat('}') { Ok(()) } else { Err(unclosed()) }
    }
}
