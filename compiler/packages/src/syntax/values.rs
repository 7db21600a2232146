//! Parsers of the plain kinds of value: words, lists and truth values.

use super::{Parsed, Scanner, syntax_error};

/// Items with white space or commas between them.
pub fn list<'a, T>(
    scanner: &mut Scanner<'a>,
    mut item: impl FnMut(&mut Scanner<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    while !scanner.is_done() {
        if !scanner.eat(",") {
            items.push(item(scanner)?);
        }
    }
    Ok(items)
}

/// Items with commas between them, and perhaps before and after.
pub fn comma_list<'a, T>(
    scanner: &mut Scanner<'a>,
    mut item: impl FnMut(&mut Scanner<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    list(scanner, |scanner| {
        let value = item(scanner)?;
        if scanner.is_done() || scanner.rest().starts_with(',') {
            Ok(value)
        } else {
            Err(scanner.expected("`,`"))
        }
    })
}

/// Words for a command line, in which a comma is a character like any other.
pub fn options(scanner: &mut Scanner) -> Parsed<Vec<String>> {
    let mut words = Vec::new();
    while !scanner.is_done() {
        words.push(quoted_or(scanner, |next| !next.is_whitespace())?);
    }
    Ok(words)
}

pub fn token(scanner: &mut Scanner) -> Parsed<String> {
    quoted_or(scanner, |next| !next.is_whitespace() && next != ',')
}

fn quoted_or(scanner: &mut Scanner, accepts: fn(char) -> bool) -> Parsed<String> {
    match scanner.rest().starts_with('"') {
        true => string(scanner),
        false => scanner.word("a word", accepts, |word| Some(word.to_owned())),
    }
}

fn string(scanner: &mut Scanner) -> Parsed<String> {
    let (mut text, mut characters) = (String::new(), scanner.rest().char_indices().skip(1).peekable());
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => {
                scanner.advance(at + 1);
                return Ok(text);
            }
            '\n' => break,
            '\\' => text.extend(match characters.next().map(|(_, escaped)| escaped) {
                Some('n') => Some('\n'),
                Some('t') => Some('\t'),
                Some('&') => None,
                Some(first @ '0'..='9') => {
                    let rest = std::iter::from_fn(|| characters.next_if(|(_, next)| next.is_ascii_digit()));
                    let digits: String = std::iter::once(first).chain(rest.map(|(_, digit)| digit)).collect();
                    digits.parse().ok().and_then(char::from_u32)
                }
                other => other,
            }),
            _ => text.push(character),
        }
    }
    Err(syntax_error(scanner.next_span(), "this string is not closed"))
}

/// Old files put quotes around names.
pub fn maybe_quoted<'a, T>(
    scanner: &mut Scanner<'a>,
    item: impl FnOnce(&mut Scanner<'a>) -> Parsed<T>,
) -> Parsed<T> {
    let is_quoted = scanner.eat("\"");
    let value = item(scanner)?;
    if is_quoted {
        scanner.expect("\"")?;
    }
    Ok(value)
}

/// One of some words, in any case.
pub fn keyword<T: Copy>(scanner: &mut Scanner, choices: &[(&str, T)]) -> Parsed<T> {
    let names: Vec<_> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
    scanner.word(
        &names.join(" or "),
        |next| next.is_alphanumeric() || "-.".contains(next),
        |word| choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, value)| value),
    )
}

pub fn boolean(scanner: &mut Scanner) -> Parsed<bool> {
    keyword(scanner, &[("True", true), ("False", false)])
}

/// Takes a word if it is next.
pub fn eat_word(scanner: &mut Scanner, word: &str) -> bool {
    scanner.peek_while(char::is_alphanumeric) == word && scanner.eat(word)
}

pub fn is_module_name(text: &str) -> bool {
    text.split('.').all(|part| {
        part.starts_with(char::is_uppercase)
            && part.chars().all(|next| next.is_alphanumeric() || "_'".contains(next))
    })
}

pub fn module_name(scanner: &mut Scanner) -> Parsed<String> {
    maybe_quoted(scanner, |scanner| {
        let accepts = |next: char| !next.is_whitespace() && !",()\"".contains(next);
        scanner.word("a module's name", accepts, |word| is_module_name(word).then(|| word.to_owned()))
    })
}

/// The name of a flag, a system or a compiler, in lower case.
pub fn caseless_name(scanner: &mut Scanner) -> Parsed<String> {
    let accepts = |next: char| next.is_alphanumeric() || "-_".contains(next);
    scanner.word("a name", accepts, |word| (!word.starts_with('-')).then(|| word.to_lowercase()))
}
