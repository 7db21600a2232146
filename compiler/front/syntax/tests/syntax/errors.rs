//! The messages for programs that are refused.

use crate::complaints;
use insta::assert_snapshot;

#[test]
fn lexical() {
    assert_snapshot!(complaints(&[
        "f = \"open\ng = 1",
        "f = “quoted”",
        "f = \"half”",
        "f = ‘a’",
        "f = 'ab'",
        "f = \"\\q\"",
        "f = \"\\1114112\"",
        "f = \"a\\  b\"",
        "f = 1e999999999999",
        "f =\u{200B} 1",
        "f = 1 {- {- -}",
    ]));
}

#[test]
fn extensions() {
    assert_snapshot!(complaints(&[
        "{-# LANGUAGE GADTs, TemplateHaskell, LamdaCase #-}",
        "{-# OPTIONS_GHC -Wall -XTypeFamilies #-}",
        "#if 1\n#endif",
        "f ∷ Int",
        "f (n + 1) = n",
        "main = when True do\n  pure ()",
        "class C a where\n  type T a",
        "f :: Vector 3",
        "f :: Proxy '[Int]",
    ]));
}

#[test]
fn layout() {
    assert_snapshot!(complaints(&[
        "f = a\n  where\n    a = 1\n   b = 2",
        "f = a\n  where\n    a = 1\n     b = 2",
        "f = (a,\ng = 1",
        "f = [a, b)",
        "f = a +\ng = 1",
        "f = if a then b\ng = 1",
        "f = let a = 1\ng = 1",
        "f = do\ng = 1",
        "f = do\n  let a = 1\n  in a",
        "f = do { a",
        "  f = 1\ng = 2",
    ]));
}

#[test]
fn slips() {
    assert_snapshot!(complaints(&[
        "main = do\n  x = 1\n  print x",
        "main =\n  x <- getLine",
        "main = do\n  x <- getLine",
        "f x = case x of\n  1 = 2",
        "f x = case x of\n  1 => 2",
        "f x | x -> 1",
        "f x = | x = 1",
        "f x = if x = 1 then 2 else 3",
        "f type = 1",
        "f : Int",
        "f x :: Int",
        "print 1",
        "f (g x) = 1",
        "f (a ++ b) = 1",
        "M.f = 1",
        "import data.List",
        "f = 1\nimport M",
        "f = [a, b | c]",
        "f = [False..]",
    ]));
}

#[test]
fn declarations() {
    assert_snapshot!(complaints(&[
        "data t = A",
        "data T Int = A",
        "data T = a | B Int -> Int",
        "newtype N = A | B",
        "newtype N = N Int Int",
        "newtype N = N !Int",
        "instance a",
        "infixl 10 +",
        "default ()\ndefault ()",
        "foreign import stdcall f :: Int",
        "foreign import f :: Int",
    ]));
}

#[test]
fn each_declaration_gets_its_own_error() {
    assert_snapshot!(complaints(&["a = )\n  ) (\nb = 1\nc = (\nd = if\n  where\ne = 2\nf (1 + g) = 3"]));
}
