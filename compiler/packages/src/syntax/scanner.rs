//! A cursor over the value of a field, from which the parsers of values are made.

use gic_base::{Diagnostic, Span};

pub type Parsed<T> = Result<T, crate::Error>;

/// How deeply parentheses, sections and imports may nest.
pub const DEPTH_LIMIT: usize = 64;

pub struct Scanner<'a> {
    rest: &'a str,
    /// The offset in the file at which the text ends.
    end: usize,
    depth: usize,
}

pub fn syntax_error(span: Span, title: impl Into<String>) -> crate::Error {
    Diagnostic::error("cabal-syntax", span, title).into()
}

impl<'a> Scanner<'a> {
    /// `start` is the text's offset in its file.
    pub fn new(text: &'a str, start: usize) -> Scanner<'a> {
        Scanner { rest: text.trim_start(), end: start + text.len(), depth: 0 }
    }

    /// Runs a parser that must take all of the text.
    pub fn whole<T>(mut self, parser: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let value = parser(&mut self)?;
        if self.is_done() { Ok(value) } else { Err(self.expected("the end of the value")) }
    }

    /// What is left. It never starts with white space.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    /// Takes some bytes, and the white space after them.
    pub fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// The longest run of such characters, which stays to be taken.
    pub fn peek_while(&self, accepts: impl Fn(char) -> bool) -> &'a str {
        &self.rest[..self.rest.find(|next| !accepts(next)).unwrap_or(self.rest.len())]
    }

    /// Takes the longest run of such characters, if `read` makes something of it.
    pub fn word<T>(
        &mut self,
        what: &str,
        accepts: impl Fn(char) -> bool,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Parsed<T> {
        let word = self.peek_while(accepts);
        let value = Some(word).filter(|word| !word.is_empty()).and_then(read);
        let value = value.ok_or_else(|| self.expected(what))?;
        self.advance(word.len());
        Ok(value)
    }

    /// One or more items with a separator between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Also tells where the parser's text is.
    pub fn spanned<T>(&mut self, parser: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, Span)> {
        let (start, before) = (self.offset(), self.rest);
        let value = parser(self)?;
        Ok((value, Span::new(start, start + before[..self.offset() - start].trim_end().len())))
    }

    /// Runs a parser that may call itself.
    pub fn nested<T>(&mut self, parser: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEPTH_LIMIT {
            return Err(syntax_error(self.next_span(), format!("this is nested over {DEPTH_LIMIT} deep")));
        }
        self.depth += 1;
        let value = parser(self);
        self.depth -= 1;
        value
    }

    fn next_word(&self) -> &'a str {
        match self.peek_while(|next| !next.is_whitespace() && next != ',') {
            "" => &self.rest[..self.rest.len().min(1)],
            word => word,
        }
    }

    pub fn next_span(&self) -> Span {
        Span::new(self.offset(), self.offset() + self.next_word().len())
    }

    pub fn expected(&self, what: &str) -> crate::Error {
        let found = match self.next_word() {
            "" => "the value ends".to_owned(),
            word => format!("found `{}`", word.chars().take(60).collect::<String>()),
        };
        let error = syntax_error(self.next_span(), format!("expected {what}, but {found}"));
        if self.rest.starts_with("--") { error.hint("a comment needs a line of its own") } else { error }
    }
}
