//! The values of numbers, characters and strings.

use super::character::stray;
use crate::SyntaxError;
use crate::ast::{Fraction, Literal};
use crate::source::invalid_byte;
use gic_base::{Diagnostic, Span};
use num_bigint::BigInt;

/// Beyond this, the exact value of a literal would take too long to compute.
const EXPONENT_LIMIT: i64 = 100_000;

/// The names of the codes from 0 to 32.
const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

fn error(start: usize, end: usize, title: &str) -> Diagnostic {
    Diagnostic::error("invalid-literal", Span::new(start, end), title)
}

/// The value of a literal that the lexer has accepted.
pub fn value(text: &str, start: usize, end: usize) -> Result<Literal, SyntaxError> {
    let quote = text.as_bytes()[start];
    if !matches!(quote, b'"' | b'\'') {
        return number(&text[start..end]).ok_or_else(|| {
            let note = format!("gic's limit on exponents is {EXPONENT_LIMIT}");
            error(start, end, "this number's exponent is too large").note(note).into()
        });
    }
    let mut codes = Vec::new();
    quoted(text, start, &mut |code| codes.push(code))?;
    Ok(if quote == b'"' { Literal::String(codes) } else { Literal::Char(codes[0]) })
}

fn number(text: &str) -> Option<Literal> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (radix, text) = match text.get(..2) {
        Some("0x") => (16, &text[2..]),
        Some("0o") => (8, &text[2..]),
        Some("0b") => (2, &text[2..]),
        _ => (10, &text[..]),
    };
    let (digits, exponent) = text.split_once(if radix == 16 { 'p' } else { 'e' }).unwrap_or((text, ""));
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let mantissa = BigInt::parse_bytes([whole, places].concat().as_bytes(), radix)?;
    if places.is_empty() && exponent.is_empty() {
        return Some(Literal::Integer(mantissa));
    }
    let exponent = if exponent.is_empty() { 0 } else { i64::from(exponent.parse::<i32>().ok()?) };
    let exponent = exponent - places.len() as i64 * if radix == 16 { 4 } else { 1 };
    if exponent.abs() > EXPONENT_LIMIT {
        return None;
    }
    let exponent = exponent as i32;
    Some(Literal::Fraction(match radix {
        10 => Fraction { mantissa, exponent },
        _ if exponent >= 0 => Fraction { mantissa: mantissa << exponent, exponent: 0 },
        _ => Fraction { mantissa: mantissa * BigInt::from(5).pow(exponent.unsigned_abs()), exponent },
    }))
}

/// Reads the string or character whose quote is at `start`, and gives the offset of its end.
pub fn quoted(text: &str, start: usize, emit: &mut dyn FnMut(u32)) -> Result<usize, SyntaxError> {
    if text.as_bytes()[start] == b'\'' { character(text, start, emit) } else { string(text, start, emit) }
}

fn character(text: &str, start: usize, emit: &mut dyn FnMut(u32)) -> Result<usize, SyntaxError> {
    let rest = &text[start + 1..];
    if !rest.is_empty() && !rest.starts_with(['\'', '\n', '\r']) {
        let (code, end) = element(text, start + 1)?;
        if text[end..].starts_with('\'') {
            emit(code);
            return Ok(end + 1);
        } else if text[end..].starts_with('’') {
            return Err(stray(text, end));
        }
    }
    let error =
        error(start, start + 1, "malformed character literal").label("one character and a `'` should follow");
    let error = error.hint("strings take double quotes, and the quote itself is written `'\\''`");
    let promoted = rest.starts_with(|next: char| next.is_uppercase() || "[(:".contains(next));
    Err(Box::new(if promoted {
        error.note("gic does not support the promoted constructors of `DataKinds`")
    } else {
        error
    }))
}

fn string(text: &str, start: usize, emit: &mut dyn FnMut(u32)) -> Result<usize, SyntaxError> {
    let mut at = start + 1;
    loop {
        match &text.as_bytes()[at..] {
            [b'"', ..] => return Ok(at + 1),
            [] | [b'\n' | b'\r', ..] => {
                let error =
                    error(start, at, "unterminated string").label("the line ends before the closing `\"`");
                return Err(Box::new(if text[start..at].contains(['“', '”']) {
                    error.hint("a typographic quote does not end a string: write a plain `\"`")
                } else {
                    error.hint("to continue a string, end the line with `\\` and start the next with `\\`")
                }));
            }
            [b'\\', b'&', ..] => at += 2,
            [b'\\', b' ' | b'\t'..=b'\r', ..] => {
                let rest = text[at + 1..].trim_start();
                if !rest.starts_with('\\') {
                    return Err(error(at, at + 1, "a gap in a string must end with `\\`").into());
                }
                at = text.len() - rest.len() + 1;
            }
            _ => {
                let (code, end) = element(text, at)?;
                emit(code);
                at = end;
            }
        }
    }
}

/// The character or escape at `at`, and the offset of its end.
fn element(text: &str, at: usize) -> Result<(u32, usize), SyntaxError> {
    let first = text[at..].chars().next().unwrap_or_default();
    if invalid_byte(first).is_some() {
        return Err(stray(text, at));
    } else if first != '\\' {
        return Ok((first as u32, at + first.len_utf8()));
    }
    let rest = &text[at + 1..];
    let numeric = |skipped: usize, radix: u32| {
        let digits = &rest[skipped..];
        let length = digits.find(|digit: char| !digit.is_digit(radix)).unwrap_or(digits.len());
        let end = at + 1 + skipped + length;
        match u32::from_str_radix(&digits[..length], radix) {
            Ok(code @ ..=0x10FFFF) => Ok((code, end)),
            _ => Err(error(at, end, "this escape is beyond the last character, `\\1114111`").into()),
        }
    };
    let single = |code: u8| Ok((u32::from(code), at + 2));
    match *rest.as_bytes() {
        [b'a', ..] => single(7),
        [b'b', ..] => single(8),
        [b't', ..] => single(9),
        [b'n', ..] => single(10),
        [b'v', ..] => single(11),
        [b'f', ..] => single(12),
        [b'r', ..] => single(13),
        [code @ (b'\\' | b'"' | b'\''), ..] => single(code),
        [b'^', code @ b'@'..=b'_', ..] => Ok((u32::from(code - b'@'), at + 3)),
        [b'0'..=b'9', ..] => numeric(0, 10),
        [b'o' | b'O', b'0'..=b'7', ..] => numeric(1, 8),
        [b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => numeric(1, 16),
        _ => {
            // `SOH` comes before `SO`, so the longer name wins.
            let mut names = CONTROL_NAMES.split(' ').zip(0..).chain([("DEL", 127)]);
            let found = names.find(|(name, _)| rest.starts_with(name));
            found.map(|(name, code)| (code, at + 1 + name.len())).ok_or_else(|| {
                let end = at + 1 + rest.chars().next().map_or(0, char::len_utf8);
                let error = error(at, end, &format!("unknown escape `{}`", text[at..end].trim_end()));
                error.hint("a backslash itself is written `\\\\`").into()
            })
        }
    }
}
