//! Checks small modules against the real library. Every accepted module's Core is checked too.
//!
//! GHC 9.0.2, with the extensions of GHC2021, accepts each case in `cases/accepted.txt`. It refuses each in
//! `cases/rejected.txt`, first at the line that ends in `-- error`.

#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "the tests read the library, on a thread with a large stack"
)]

mod support;

use gic_types::Entry;
use std::sync::{LazyLock, Mutex, PoisonError};
use support::{Accepted, Session};

fn check_as(source: &str, entry: Entry) -> Result<Accepted, String> {
    static SESSION: LazyLock<Mutex<Session>> = LazyLock::new(|| Mutex::new(Session::new()));
    let work = || {
        SESSION.lock().unwrap_or_else(PoisonError::into_inner).check(
            "Test.hs".to_owned(),
            source.as_bytes(),
            entry,
        )
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn accept(source: &str) -> Accepted {
    check_as(source, Entry::IfPresent).unwrap_or_else(|errors| panic!("{source}\n{errors}"))
}

fn reject(source: &str) -> String {
    check_as(source, Entry::IfPresent).err().unwrap_or_else(|| panic!("this was accepted:\n{source}"))
}

fn has_entry(source: &str) -> bool {
    accept(source).checked.core.definitions.iter().any(|definition| definition.name.text == gic_core::ENTRY)
}

#[test]
fn accepts_what_ghc_accepts() {
    for case in include_str!("cases/accepted.txt").split("\n---\n") {
        accept(case);
    }
}

#[test]
fn rejects_at_the_line_that_ghc_blames() {
    let mut all = String::new();
    for case in include_str!("cases/rejected.txt").split("\n---\n") {
        let (errors, line) =
            (reject(case), case.lines().position(|line| line.ends_with("-- error")).unwrap() + 1);
        assert!(errors.starts_with(&format!("Test.hs:{line}:")), "{case}\n{errors}");
        all += &format!("{}\n\n{errors}\n---\n", case.trim_end());
    }
    insta::assert_snapshot!(all);
}

#[test]
fn reports_independent_errors_together() {
    insta::assert_snapshot!(reject(
        "a :: Int\na = 'a'\nb :: String\nb = show id\nc :: Bool\nc = not 'c' && null (show not)\n"
    ));
}

#[test]
fn infers_principal_types() {
    let source = "module Test where
import Control.Monad.State
data Tree f a = Leaf | Node { label :: a, children :: f (Tree f a) }
data Tagged t a = Tagged [a] deriving (Eq, Ord)
type Table k = [(k, String)]
class Monad m => Supply s m | m -> s where fresh :: m s
compose f g x = f (g x)
member x (y : ys) = x == y || x < y && member x ys
limit = 10
nothing = []
bump n = modify (+ n) >> gets show
name :: Table k -> String
name = snd . head
first table = name table
evens (x : xs) = x : odds xs
odds (_ : xs) = evens xs
";
    insta::assert_snapshot!(accept(source).checked.interface);
}

#[test]
fn an_interface_ignores_bodies_and_private_definitions() {
    let bytes = |private: &str, body: &str| {
        let source = format!(
            "module Test (T (..), f, g) where\n{private}\ndata T a = T a deriving Show\n\
             f :: Show a => a -> String\nf x = {body}\ng x y = (y, x + 1)\n"
        );
        postcard::to_stdvec(&accept(&source).checked.interface).unwrap()
    };
    assert_eq!(bytes("", "show x"), bytes("h y = [y, y]", "let k z = show (h z) in k x ++ k 'a'"));
}

#[test]
fn elaborates_to_plain_core() {
    let source = "module Test (total, shown, odds) where
square x = x * x
total :: Int -> Int
total n = go n 0 where
  go 0 sum = sum
  go k sum = go (k - 1) (sum + square k)
shown :: Show a => a -> String
shown x = show [x] ++ show [x, x]
odds :: [Double] -> [(Double, Float)]
odds xs = [(x, -0.1) | x <- xs, x > 1]
class Size a where { size :: a -> Word; size _ = 1 }
instance Size a => Size (Maybe a)
";
    insta::assert_snapshot!(accept(source).checked.core);
}

/// GHC has these from 9.2 on.
#[test]
fn selects_fields_through_has_field() {
    let prelude = "{-# LANGUAGE OverloadedRecordDot #-}
data Person a = Person { name :: String, pet :: a }
newtype Pet = Pet { age :: Int }
";
    let source = format!(
        "{prelude}older p = p.pet.age + 1\nages = map (.pet.age) [Person \"a\" (Pet 1)]\nx = older (Person \"\" (Pet 2))\n"
    );
    let interface = accept(&format!("{source}main = print (x, ages)")).checked.core.to_string();
    assert!(interface.contains("ages :: [Int]"), "{interface}");
    assert!(reject(&format!("{prelude}x = (Pet 1).name\n")).contains("the type `Pet` has no field `name`"));
}

/// GHC accepts the first up to 8.10, and the second from 9.0 on too.
#[test]
fn accepts_deep_and_simple_subsumption() {
    accept(
        "f :: Int -> forall a. Show a => a -> String\nf _ = show\ng :: Int -> Bool -> String\ng = f\n\
         h :: ((forall a. a -> a) -> Int) -> Int\nh k = k id\ni :: (Int -> Int) -> Int\ni k = k 1\nj = h i\nl = map f [1]\n\
         m = zipWith ($) l \"a\"\n",
    );
    accept("f :: (forall a. a -> a) -> Int\nf k = k 1\ng :: (forall a. a -> a) -> Int\ng = f\n");
}

#[test]
fn warns_of_what_is_missing() {
    let source = "data R = R { a :: Int, b :: Int }\nclass C t where { m, n, _o :: t; n = m }\ninstance C R\n\
                  r = R { a = 1 }\nf (Just x) = x\n";
    insta::assert_snapshot!(accept(source).warnings);
}

#[test]
fn finds_the_entry_point() {
    assert!(has_entry("main = return 'a'"));
    assert!(has_entry("result = 1 + 2"));
    assert!(has_entry("module Other where\nmain :: Monad m => m ()\nmain = return ()"));
    assert!(!has_entry("module Other where\nmain :: Int\nmain = 1"));
    assert!(!has_entry("module Other where\nresult x = x"));
    assert!(reject("main :: Int\nmain = 1").contains("expected `IO t0`, but found `Int`"));
    assert!(check_as("x = 1", Entry::Required).err().unwrap().contains("has no `main`"));
}

#[test]
fn refuses_huge_types() {
    let lines = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let functions = "f0 x = (x, x)\n".to_owned() + &lines(10, |n| format!("f{} x = f{n} (f{n} x)\n", n + 1));
    let synonyms = "type T0 = Int\n".to_owned() + &lines(60, |n| format!("type T{} = (T{n}, T{n})\n", n + 1));
    let identities = format!("main = print ({}1)", "id ".repeat(60));
    for source in [functions, synonyms, identities] {
        assert!(reject(&source).contains("a type here is too large"), "{source}");
    }
}

#[test]
fn checks_long_sequences() {
    let list = (0..20_000).map(|n| n.to_string()).collect::<Vec<_>>().join(",");
    let source = format!("xs = [{list}]\nmain = do\n{}", "  print xs\n".repeat(5_000));
    assert!(has_entry(&source));
}
