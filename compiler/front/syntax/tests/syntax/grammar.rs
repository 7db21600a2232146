//! Programs that are accepted.

use crate::{parsed, prepared, shape};
use gic_syntax::ast::*;
use gic_syntax::parse_header;

fn assert_same(pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        assert_eq!(shape(left), shape(right), "{left}");
    }
}

#[test]
fn the_comparison_tells_trees_apart() {
    assert_ne!(shape("f = do { a; b }"), shape("f = do { a b }"));
    assert_ne!(shape("f = 1"), shape("f = 2"));
}

#[test]
fn indentation_stands_for_braces() {
    assert_same(&[
        ("f = do\n  a\n    b\n  c\ng = 1", "{ f = do { a b; c }; g = 1 }"),
        ("f = a where\ng = 1", "{ f = a where {}; g = 1 }"),
        ("f = a where\n\tb = 1\n        c = 2\n  \td = 3", "f = a where { b = 1; c = 2; d = 3 }"),
        ("f = do\n  if a\n  then b\n  else c", "f = do { if a then b else c }"),
        ("f = do\n  a $ do\n  b\n  c", "f = do { a $ do { b; c } }"),
        ("f = R { a = 1\n, b = 2 }", "f = R { a = 1, b = 2 }"),
        ("f = do a {- \n -} b\n{- c -}c", "f = do { a b; c }"),
        ("f = do \"é\\\n\\\" a\n       b", "f = do { \"é\" a; b }"),
        ("é = do a\n       b", "é = do { a; b }"),
        (
            "f = if | a -> if | b -> 1\n                 | c -> 2\n       | d -> 3",
            "f = if { | a -> if { | b -> 1 | c -> 2 } | d -> 3 }",
        ),
        ("f = \\case A -> 1\n          B -> 2", "f = \\case { A -> 1; B -> 2 }"),
        ("module M where\n  f = 1\n  g = 2", "module M where { f = 1; g = 2 }"),
        ("", "{}"),
    ]);
}

#[test]
fn a_block_closes_at_a_token_that_cannot_continue_it() {
    assert_same(&[
        ("f = let a = 1 in a", "f = let { a = 1 } in a"),
        ("f = (do do case a of b -> c, d)", "f = (do { do { case a of { b -> c } } }, d)"),
        ("f = [a | let a = 1, b]", "f = [a | let { a = 1 }, b]"),
        ("f | let a = 1 = a", "f | let { a = 1 } = a"),
        ("f = R { a = do b }", "f = R { a = do { b } }"),
        ("f = let { a = do b } in a", "f = let { a = do { b } } in a"),
        ("f = if do a then do b else do c", "f = if do { a } then do { b } else do { c }"),
        ("f = do\n  a\n  where a = 1", "f = do { a } where { a = 1 }"),
        ("f = do\n  a\n  <|> b", "f = do { a } <|> b"),
        ("data T where\n  A :: T\n  deriving Eq", "data T where { A :: T } deriving Eq"),
    ]);
}

#[test]
fn spellings_that_mean_the_same() {
    assert_same(&[
        ("f = (0x1F, 0O17, 0b11, 1_000, 007)", "f = (31, 15, 3, 1000, 7)"),
        ("f = (1.5e1, 0x1.8p-1, 1E+2)", "f = (15e0, 0.75000, 1e2)"),
        ("f = (1.e, 0x, 1e, [1..2])", "f = (1 . e, 0 x, 1 e, [1 .. 2])"),
        (r#"f = "\SOH\SO\&H\^A\x41\o101\DEL\SP\t""#, r#"f = "\1\14\72\1AA\127 \9""#),
        ("f = a --- comment\n  --| b {- {- -} -}", "f = a --| b"),
        ("{-# LANGUAGE UnicodeSyntax #-} f ∷ ∀ a. C a ⇒ a → ★", "f :: forall a. C a => a -> *"),
        ("import M qualified as N", "import safe qualified M as N"),
        ("f, g :: T\nh = {-# SCC h #-} 1\n{-# RULES \"r\" f = g #-}", "f, g :: T; h = 1"),
        ("{-# inline CONLIKE [~1] (+) #-}", "{-# INLINE + #-}"),
        ("data T = A {-# UNPACK #-}!Int", "data T = A !Int"),
        ("{-# LANGUAGE StrictData #-} data T = A Int ~Int", "data T = A !Int Int"),
        ("(f a) b = 1; (g) a = 1", "f a b = 1; g a = 1"),
        ("f (g -> h -> x) = x", "f (g -> (h -> x)) = x"),
        ("f\u{A0}a = 1", "f a = 1"),
    ]);
}

#[test]
fn spacing_tells_operators_from_marks() {
    let defined = |text: &str| match &parsed("Main.hs", text.as_bytes()).unwrap().bindings.unresolved[0] {
        Declaration::Clause(name, clause) => format!("{name}/{}", clause.patterns.len()),
        other => panic!("{other:?}"),
    };
    let programs =
        ["f !a = 1", "f ! a = 1", "f!a = 1", "f ~a b@c = 1", "(a:b) ∘ c = 1", "a `as` b = 1", "a - b = 1"];
    assert_eq!(programs.map(defined), ["f/1", "!/2", "!/2", "f/2", "∘/2", "as/2", "-/2"]);
}

#[test]
fn fractions_are_exact() {
    let fraction = |mantissa: i32, exponent| Fraction { mantissa: mantissa.into(), exponent };
    assert_eq!(fraction(-1250, -3).ratio(), ((-5).into(), 4.into()));
    assert_eq!(fraction(0, -3).ratio(), (0.into(), 1.into()));
    assert_eq!(fraction(12, 2).ratio(), (1200.into(), 1.into()));
    assert_eq!((fraction(1, -1).to_f64(), fraction(1, 400).to_f64()), (0.1, f64::INFINITY));
}

#[test]
fn the_header_is_read_without_the_body() {
    let imports = |text: &str| {
        let header = parse_header(&prepared("Main.hs", text.as_bytes()).unwrap()).unwrap();
        header.imports.iter().map(|import| import.module.as_str()).collect::<Vec<_>>()
    };
    assert_eq!(
        imports("module M (f) where\nimport A\nimport B.C (x,\n  y)\nf = ) \"open"),
        ["A", "B.C", "Prelude"]
    );
    assert_eq!(imports("{ import Prelude ();; f = ("), ["Prelude"]);
    assert_eq!(imports("module M where { import A }"), ["A", "Prelude"]);
    assert_eq!(imports("{-# LANGUAGE NoImplicitPrelude #-}\nimport A"), ["A"]);
}
