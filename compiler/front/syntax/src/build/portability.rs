//! Warnings of syntax that gic accepts and GHC refuses, such as `\case` without `LambdaCase`.

use super::Builder;
use crate::Extension;
use crate::ast::{Declaration, Strategy};
use crate::token::Token;
use gic_base::{Diagnostic, Span};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

fn is_printable(character: char) -> bool {
    use GeneralCategory::*;
    matches!(character, ' '..='~')
        || !matches!(
            character.general_category(),
            Control | Format | LineSeparator | ParagraphSeparator | PrivateUse | Unassigned
        )
}

/// The first character of a quoted literal that should have been an escape, and its offset.
fn unprintable(literal: &str) -> Option<(usize, char)> {
    let mut characters = literal.char_indices();
    while let Some((offset, character)) = characters.next() {
        if character == '\\' {
            match characters.next()?.1 {
                '^' => _ = characters.next(),
                // A gap may hold any white space.
                next if next.is_whitespace() => _ = characters.find(|&(_, end)| end == '\\'),
                _ => {}
            }
        } else if !is_printable(character) {
            return Some((offset, character));
        }
    }
    None
}

impl Builder<'_> {
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    /// Warns of one use of an extension that is off, since one pragma mends them all.
    pub fn needs(&self, extension: Extension, span: Span, what: &str) {
        if !self.has(extension) && !self.missed.borrow().contains(&extension) {
            self.missed.borrow_mut().push(extension);
            self.warn(Diagnostic::needs_extension(span, what, extension));
        }
    }

    pub(super) fn check_literal(&self, token: Token) {
        let text = token.text(self.text);
        if !text.starts_with(['"', '\'']) {
            if text.contains('_') {
                self.needs(Extension::NumericUnderscores, token.span, "an underscore in a number");
            }
        } else if let Some((offset, character)) = unprintable(text) {
            let (start, code) = (token.span.start as usize + offset, character as u32);
            let (name, escape) = match character {
                '\t' => ("tab".to_owned(), "t".to_owned()),
                _ => (format!("character U+{code:04X}"), code.to_string()),
            };
            let span = Span::new(start, start + character.len_utf8());
            self.warn(
                Diagnostic::ghc_refuses(span, format!("a raw {name} in a literal"))
                    .label("only printable characters may stand for themselves")
                    .hint(format!("write `\\{escape}`")),
            );
        }
    }

    /// The entries of an import or export list, or with `nested`, of the list after a type in one.
    pub fn entries<T>(&self, span: Span, entries: Vec<Option<T>>, nested: bool) -> Vec<T> {
        let proper = match &entries[..] {
            [None] => true,
            [None, None] => !nested,
            [earlier @ .., last] => earlier.iter().all(Option::is_some) && (last.is_some() || !nested),
            [] => true,
        };
        if !proper {
            self.warn(Diagnostic::ghc_refuses(span, "a list with a stray comma").hint("remove the comma"));
        }
        entries.into_iter().flatten().collect()
    }

    pub(super) fn check_strategy(&self, span: Span, strategy: Option<&Strategy>) {
        match strategy {
            Some(Strategy::Via(via)) => self.needs(Extension::DerivingVia, via.span, "`via`"),
            Some(_) => self.needs(Extension::DerivingStrategies, span, "a strategy for deriving"),
            None => {}
        }
    }

    pub(super) fn check_members(&self, members: &[Declaration], in_instance: bool) {
        for member in members {
            match member {
                Declaration::DefaultSignature(..) => {
                    self.needs(Extension::DefaultSignatures, member.span(), "a default signature")
                }
                Declaration::Signature(..) if in_instance => {
                    self.needs(Extension::InstanceSigs, member.span(), "a signature in an instance")
                }
                _ => {}
            }
        }
    }
}
