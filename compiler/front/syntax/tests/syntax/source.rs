//! Files as people save them.

use crate::{parsed, prepared, shape, shape_of};
use gic_syntax::{Extension, Extensions};

const CLEAN: &str = "f = do\n  \"é😀\\\n  \\\"\n  g\n";

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let marked = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 10] = [
        marked.clone().into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        format!("#!/usr/bin/env runghc\n{CLEAN}").into(),
        format!("{CLEAN}\u{1A}").into(),
        [b"-- caf\xE9\n{- \xFF -}\n", CLEAN.as_bytes()].concat(),
    ];
    for bytes in variants {
        assert_eq!(shape_of("Main.hs", &bytes), shape(CLEAN), "{bytes:?}");
    }
}

#[test]
fn an_invalid_byte_in_code_is_named() {
    for bytes in [&b"\nf = \"caf\xE9\""[..], b"\nf = (caf\xE9)"] {
        let errors = parsed("Main.hs", bytes).unwrap_err();
        assert!(errors.starts_with("2:9: the byte 0xE9 is not valid UTF-8"), "{errors}");
    }
}

#[test]
fn literate_files_keep_their_lines_and_columns() {
    let text = |literate: &str| prepared("Main.lhs", literate.as_bytes()).map(|source| source.file.text);
    assert_eq!(text("# Title\n\n> f = 1\n>\t+ 2\nwords").unwrap(), "\n\n  f = 1\n \t+ 2\n\n");
    assert_eq!(text("words\n\\begin{code}\nf = 1\n> 2\n\\end{code}\n").unwrap(), "\n\nf = 1\n> 2\n\n");
    assert_eq!(
        text("> {-# LANGUAGE CPP #-}\n#define A 1\n> f = A").unwrap(),
        "  {-# LANGUAGE CPP #-}\n\n  f = 1\n"
    );
    assert!(text("\n\\begin{code}\nf = 1").unwrap_err().starts_with("2:1: this `\\begin{code}` has no"));
    assert!(text("f = 1").unwrap_err().starts_with("1:1: this literate file has no code"));
}

#[test]
fn a_named_extension_outlasts_a_choice_of_language() {
    let mut extensions = Extensions::default();
    for name in ["GADTs", "NoNPlusKPatterns", "NoTemplateHaskell", "Haskell98"] {
        extensions.apply(name).unwrap();
    }
    use Extension::*;
    let asked = [GADTs, MonoLocalBinds, NondecreasingIndentation, NPlusKPatterns, ScopedTypeVariables];
    assert_eq!(asked.map(|extension| extensions.has(extension)), [true, true, true, false, false]);
}
