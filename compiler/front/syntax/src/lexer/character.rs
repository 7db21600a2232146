//! The classes of characters, and what to say about one that fits none.

use crate::SyntaxError;
use crate::source::invalid_byte;
use gic_base::{Diagnostic, Span};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Lower,
    Upper,
    /// May be in a name, but not first.
    Inner,
    Symbol,
    Space,
    Other,
}

pub fn classify(character: char) -> Class {
    use GeneralCategory::*;
    match character {
        'a'..='z' | '_' => Class::Lower,
        'A'..='Z' => Class::Upper,
        '0'..='9' | '\'' => Class::Inner,
        '!' | '#'..='&' | '*' | '+' | '-'..='/' | ':' | '<'..='@' | '\\' | '^' | '|' | '~' => Class::Symbol,
        '\0'..='\x7F' => Class::Other,
        _ => match character.general_category() {
            LowercaseLetter | OtherLetter => Class::Lower,
            UppercaseLetter | TitlecaseLetter => Class::Upper,
            ModifierLetter | NonspacingMark | SpacingMark | DecimalNumber | LetterNumber | OtherNumber => {
                Class::Inner
            }
            ConnectorPunctuation | DashPunctuation | OtherPunctuation => Class::Symbol,
            MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol => Class::Symbol,
            SpaceSeparator => Class::Space,
            _ => Class::Other,
        },
    }
}

/// The error for the character at `offset`.
pub fn stray(text: &str, offset: usize) -> SyntaxError {
    let character = text[offset..].chars().next().unwrap_or_default();
    let span = Span::new(offset, offset + character.len_utf8());
    let error = |title: String| Diagnostic::error("invalid-character", span, title);
    let code = format!("U+{:04X}", character as u32);
    let typographic = |plain: char| {
        error(format!("typographic quote `{character}` ({code}) in the source"))
            .hint(format!("write a plain `{plain}`; word processors and web pages often replace it"))
    };
    Box::new(match (character, invalid_byte(character)) {
        (_, Some(byte)) => {
            Diagnostic::error("invalid-encoding", span, format!("the byte 0x{byte:02X} is not valid UTF-8"))
                .note("other encodings, such as Latin-1, are tolerated only in comments")
                .hint("save the file as UTF-8")
        }
        ('“' | '”' | '„' | '‟' | '«' | '»', _) => typographic('"'),
        ('\x1B', _) => error(format!("an escape character ({code}) in the source"))
            .hint("this looks like a terminal's colour code: copy the text without colours"),
        ('‘' | '’' | '‚' | '‛', _) => typographic('\''),
        _ if matches!(character.general_category(), GeneralCategory::Control | GeneralCategory::Format) => {
            error(format!("invisible character {code} in the source")).hint("delete it")
        }
        _ => error(format!("the character `{character}` ({code}) cannot start a name or an operator")),
    })
}
