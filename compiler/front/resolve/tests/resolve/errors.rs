//! The messages for programs that are refused, and the warnings.

use crate::{accepted, attempt};
use insta::assert_snapshot;

fn report(programs: &[&str], messages: fn(&str) -> String) -> String {
    let quoted = |program: &str| program.lines().map(|line| format!("| {line}\n")).collect::<String>();
    programs.iter().map(|program| quoted(program) + &messages(program) + "\n").collect()
}

fn errors(program: &str) -> String {
    attempt(program).err().unwrap_or_else(|| panic!("accepted: {program}"))
}

#[test]
fn missing_names() {
    assert_snapshot!(report(
        &[
            "f value = lenght vaule != true",
            "f = (insert, Map.insert, Circle)",
            "import qualified Data.Map as M\nf = (insert, M.insrt)",
            "import Shapes (Shape)\nimport Prelude hiding (map)\nf = (Box, width, map)",
            "f :: Just -> Mabye\nf = (Maybe, [f False..1], Just.f)",
            "{-# LANGUAGE DataKinds #-}\ntype T = Maybe True",
            "data T = A b int",
            "import Data.Map\nmap = 1\nf = (map, lookup)",
            "f = (_, x@f, f !f, (f -> f))",
            "f :: _ -> !Int\nf = f",
        ],
        errors
    ));
}

#[test]
fn imports_and_exports() {
    assert_snapshot!(report(
        &[
            "import Data.Map (size, inserts, Map (Bin))\nimport Shapes (Box, Shape (Circel))",
            "module M (f, T (B), module N) where\ndata T = A",
            "module M (map, N.map) where\nimport qualified Data.Map as N",
        ],
        errors
    ));
}

#[test]
fn definitions() {
    assert_snapshot!(report(
        &[
            "f 1 = 1\ng = 2\nf 2 = 2",
            "f 1 = 1\nf 1 2 = 2",
            "f = a where { a = 1; (a, b) = f }",
            "f x (x : _) = 1",
            "data T a a = A | A\nclass T",
            "count :: Int\ncount :: Int\ncuont = 1\ninfix 1 +",
            "!x = 1",
            "type A = [B]\ntype B = A",
            "class D a => C a\nclass C a => D a",
            "instance Show Int where\n  shwo = 1\n  (a, b) = 1",
            "import Prelude (Show, Int)\ninstance Show Int where show = 1",
            "class C a where\n  m :: a\n  default m :: a\n  n = 1",
        ],
        errors
    ));
}

#[test]
fn records() {
    assert_snapshot!(report(
        &[
            "import Shapes\nf Box {widht = w} = Circle {radius = 1, radius = 2}",
            "import Shapes\ndata T = T {x :: Int}\nf s = (s {x = 1, width = 2}, s {map = 1}, s {}, s {..})",
            "data T = A {x, x :: Int}\ndata U = B {x :: Int}",
        ],
        errors
    ));
}

#[test]
fn fixities() {
    assert_snapshot!(report(&["f = 1 == 2 == 3", "f = 1 * - 2", "f = (* 1 + 2)", "f = (1 : [] ++)"], errors));
}

#[test]
fn unused() {
    assert_snapshot!(report(
        &[
            "import Shapes\nimport Data.Map (insert, Map)\nimport Data.Map ()\nimport Prelude hiding (absent)\nmain = insert",
            "main = f\nf = 1\ng = h\nh = g\n_i = j\nj = 1\ninstance Show Int where show = k\nk = 1",
            "main = let { a = a; (b, c) = main; (d, _e) = main; !f = main } in b",
        ],
        |program| accepted(program).warnings
    ));
}
