//! What accepted programs become.

use crate::accepted;
use gic_syntax::ast::*;

/// The resolved declarations, printed without their spans.
fn shape(text: &str) -> String {
    let Module { types, instances, bindings, .. } = accepted(text).module;
    let text = format!("{:?}", (types, instances, bindings)).replace("implicit: true", "implicit: false");
    text.split("Span {")
        .enumerate()
        .map(|(index, piece)| piece.split_once('}').filter(|_| index > 0).map_or(piece, |(_, rest)| rest))
        .collect()
}

fn assert_same(pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        assert_eq!(shape(left), shape(right), "{left}");
    }
}

#[test]
fn operators_follow_their_fixities() {
    assert_ne!(shape("f = 1 - 2 - 3"), shape("f = 1 - (2 - 3)"));
    assert_same(&[
        ("f = 1 - 2 - 3 * 4", "f = (-) ((-) 1 2) ((*) 3 4)"),
        ("f = map . map $ 1 : [] ++ []", "f = (map . map) $ (1 : ([] ++ []))"),
        ("f = - 1 * 2 + 3 == - 4", "f = ((- (1 * 2)) + 3) == (- 4)"),
        ("f = 1 + \\x -> x + 2", "f = 1 + (\\x -> (x + 2))"),
        ("f = (1 * 2 +)", "f = (+) (1 * 2)"),
        ("f (+) = 1 + 2 * 3", "f (+) = (1 + 2) * 3"),
        ("f = 1 % 2 % 3 where { infixr %; (%) = f }", "f = 1 % (2 % 3) where (%) = f"),
        ("f (Just a : -1 : b) = a", "f ((:) (Just a) ((:) (-1) b)) = a"),
        ("data a + b; infixr +; type T = Int + Int + Int", "data (+) a b; type T = (+) Int ((+) Int Int)"),
        ("import Shapes; f = (!f)", "import Shapes; f = (! f)"),
    ]);
}

#[test]
fn quantification_becomes_explicit() {
    assert_same(&[
        ("f :: Eq b => a -> b; f = f", "f :: forall b a. Eq b => a -> b; f = f"),
        (
            "f :: (forall a. a -> b) -> (c :: k); f = f",
            "f :: forall b k c. (forall a. a -> b) -> (c :: k); f = f",
        ),
        (
            "f :: forall a. a; f = g where { g :: a -> b; g = g }",
            "f :: forall a. a; f = g where { g :: forall b. a -> b; g = g }",
        ),
        (
            "f :: a; f = g where { g :: a; g = g }",
            "f :: forall a. a; f = g where { g :: forall a. a; g = g }",
        ),
        ("class C a where m :: b -> a", "class C a where m :: forall b. b -> a"),
        ("instance Eq b => Eq (a, b)", "instance forall b a. Eq b => Eq (a, b)"),
        ("data T a where A :: b -> a -> T a", "data T a where A :: forall b a. b -> a -> T a"),
        ("type T f = (f Int) Int", "type T f = f Int Int"),
        (
            "{-# LANGUAGE Haskell2010 #-} instance Eq [a] where (==) = undefined :: a",
            "instance Eq [a] where (==) = undefined :: forall a. a",
        ),
    ]);
}

#[test]
fn puns_and_wildcards_are_expanded() {
    assert_same(&[
        (
            "import Shapes; f Box {height, ..} = width",
            "import Shapes; f Box {height = height, width = width} = width",
        ),
        ("import Shapes; f width = Box {..}", "import Shapes; f width = Box {width = width}"),
        ("import Shapes (Shape (Box, width)); f Box {..} = 1", "import Shapes; f Box {width = width} = 1"),
        (
            "import qualified Shapes as S; f = let S.Circle {..} = f in radius",
            "import Shapes; f = let Circle {radius} = f in radius",
        ),
        ("import Shapes; f radius s = s {radius}", "import Shapes; f radius s = s {Shapes.radius = radius}"),
    ]);
}

#[test]
fn bindings_are_in_dependency_order() {
    let order = |text: &str| {
        let name = |binding: &Binding| match binding {
            Binding::Function(function) => function.name.to_string(),
            Binding::Pattern(binding) => {
                binding.variables.iter().map(|variable| variable.name.to_string()).collect()
            }
        };
        let part = |part: &Part| {
            part.bindings.iter().map(name).collect::<String>() + if part.recursive { "*" } else { "" }
        };
        let group = |group: &Group| {
            let parts = group.parts.iter().map(part).collect::<Vec<_>>().join(",");
            if group.recursive { format!("[{parts}]") } else { parts }
        };
        accepted(text).module.bindings.groups.iter().map(group).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(order("a = 1; b = d; c = 1; d = 1; e = e"), "a d b c [e*]");
    assert_eq!(order("f :: Int; f = g; g = h; h = f g; (x, y) = f"), "[gh*,f] xy");
    assert_eq!(order("a = let c = b in 1; b a = a"), "b a");
}

#[test]
fn types_are_in_dependency_order() {
    let text = "data A = A S; type S = T; type T = (A, B); data B; class C a where m :: a -> B";
    assert_eq!(accepted(text).module.type_groups, [vec![3], vec![2, 1, 0], vec![4]]);
}

#[test]
fn exports() {
    let exports = |text: &str| {
        let interface = accepted(text).resolved.interface;
        interface
            .types
            .values()
            .chain(interface.values.values())
            .map(|entity| entity.name.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(exports("module M where data T = B | A; f = 1"), "M.T M.A M.B M.f");
    assert_eq!(
        exports("module M (T (A), Eq (..), x) where data T = B {x :: T} | A"),
        "Prelude.Eq M.T Prelude.== M.A M.x"
    );
    assert_eq!(exports("module M (Shape (..)) where import Shapes (Shape (Box))"), "Shapes.Shape Shapes.Box");
    assert_eq!(
        exports("module M (module N) where { import Data.Map as N (insert); import qualified Shapes as N }"),
        "Data.Map.insert"
    );
    assert_eq!(
        exports("module M (module M, N.map) where { import qualified Data.Map as N; f = 1 }"),
        "M.f Data.Map.map"
    );
    assert_eq!(exports("main = f; f = 1"), "Main.main");
}
