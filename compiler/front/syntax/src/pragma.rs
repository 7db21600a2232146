//! The inside of pragmas, and the extensions that those at the top of a file ask for.

use crate::Extensions;
use crate::lexer::comment_length;
use gic_base::{Diagnostic, Span};

/// What `-fglasgow-exts` turns on, as far as gic has it.
const GLASGOW_EXTENSIONS: &str = "ExistentialQuantification FlexibleContexts FlexibleInstances \
    ForeignFunctionInterface FunctionalDependencies GeneralizedNewtypeDeriving KindSignatures MagicHash \
    RankNTypes ScopedTypeVariables StandaloneDeriving UnicodeSyntax";

/// A pragma's name, in capitals, and the rest of it. Nothing for a plain comment.
pub fn split(comment: &str) -> Option<(String, &str)> {
    let inside = comment.strip_prefix("{-#")?.strip_suffix("#-}")?.trim_start();
    let length =
        inside.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(inside.len());
    Some((inside[..length].to_ascii_uppercase(), &inside[length..]))
}

/// The place of `part`, which is a slice of `text`.
pub fn span_within(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    Span::new(start, start + part.len())
}

/// Skips white space, line comments and lines that start with `#`.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with("--") && !text.starts_with('#') {
            return text;
        }
        text = text.trim_start_matches(|character| !matches!(character, '\n' | '\r'));
    }
}

/// Obeys the `LANGUAGE` and `OPTIONS_GHC` pragmas before the first token.
pub fn apply_header(text: &str, extensions: &mut Extensions) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut apply = |name: &str, written: &str| {
        if let Err(refusal) = extensions.apply(name) {
            let mut error =
                Diagnostic::error("unsupported-extension", span_within(text, written), refusal.message);
            error.hints.extend(refusal.hint);
            errors.push(error);
        }
    };
    let mut rest = skip_blanks(text);
    while let Some(length) = rest.starts_with("{-").then(|| comment_length(rest)).flatten() {
        match split(&rest[..length]) {
            Some((name, inside)) if name == "LANGUAGE" => names(inside).for_each(|name| apply(name, name)),
            Some((name, inside)) if name == "OPTIONS_GHC" || name == "OPTIONS" => {
                for flag in inside.split_whitespace() {
                    match flag {
                        "-cpp" => apply("CPP", flag),
                        "-fglasgow-exts" => GLASGOW_EXTENSIONS.split(' ').for_each(|name| apply(name, flag)),
                        _ => flag.strip_prefix("-X").into_iter().for_each(|name| apply(name, flag)),
                    }
                }
            }
            _ => {}
        }
        rest = skip_blanks(&rest[length..]);
    }
    errors
}

/// The flags of the `OPTIONS_GHC` pragmas before the first token.
pub fn ghc_options(text: &str) -> Vec<&str> {
    let (mut flags, mut rest) = (Vec::new(), skip_blanks(text));
    while let Some(length) = rest.starts_with("{-").then(|| comment_length(rest)).flatten() {
        let pragma = split(&rest[..length]).filter(|(name, _)| name == "OPTIONS_GHC" || name == "OPTIONS");
        flags.extend(pragma.into_iter().flat_map(|(_, inside)| inside.split_whitespace()));
        rest = skip_blanks(&rest[length..]);
    }
    flags
}

/// The names in a list that has commas, and perhaps comments.
fn names(mut list: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            list = skip_blanks(list);
            if list.starts_with("{-") {
                list = &list[comment_length(list)?..];
            } else if let Some(rest) = list.strip_prefix(',') {
                list = rest;
            } else {
                let length =
                    list.find(|next: char| next == ',' || next.is_whitespace()).unwrap_or(list.len());
                let name;
                (name, list) = list.split_at(length);
                return (!name.is_empty()).then_some(name);
            }
        }
    })
}
