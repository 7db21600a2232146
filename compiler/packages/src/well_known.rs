//! The packages of well-known modules, for the hint that an import needs one.

/// Each package, with the starts of its modules' names.
const PACKAGES: &[(&str, &[&str])] = &[
    ("aeson", &["Data.Aeson"]),
    ("ansi-terminal", &["System.Console.ANSI"]),
    ("async", &["Control.Concurrent.Async"]),
    ("attoparsec", &["Data.Attoparsec"]),
    (
        "bifunctors",
        &["Data.Biapplicative", "Data.Bifunctor.Biff", "Data.Bifunctor.Flip", "Data.Bifunctor.TH"],
    ),
    ("binary", &["Data.Binary"]),
    ("case-insensitive", &["Data.CaseInsensitive"]),
    ("cassava", &["Data.Csv"]),
    ("comonad", &["Control.Comonad"]),
    ("criterion", &["Criterion"]),
    ("data-default", &["Data.Default"]),
    ("Diff", &["Data.Algorithm.Diff", "Data.Algorithm.DiffContext", "Data.Algorithm.DiffOutput"]),
    ("distributive", &["Data.Distributive"]),
    ("dlist", &["Data.DList"]),
    ("exceptions", &["Control.Monad.Catch"]),
    ("extra", &["Control.Monad.Extra", "Data.Either.Extra", "Data.List.Extra", "Data.Tuple.Extra"]),
    ("fgl", &["Data.Graph.Inductive"]),
    (
        "free",
        &[
            "Control.Applicative.Free",
            "Control.Comonad.Cofree",
            "Control.Monad.Free",
            "Control.Monad.Trans.Free",
        ],
    ),
    ("hashable", &["Data.Hashable"]),
    ("haskeline", &["System.Console.Haskeline"]),
    ("hedgehog", &["Hedgehog"]),
    ("hspec", &["Test.Hspec"]),
    ("HUnit", &["Test.HUnit"]),
    ("lens", &["Control.Lens"]),
    ("logict", &["Control.Monad.Logic"]),
    ("megaparsec", &["Text.Megaparsec"]),
    ("MemoTrie", &["Data.MemoTrie"]),
    ("microlens", &["Lens.Micro"]),
    ("microlens-mtl", &["Lens.Micro.Mtl"]),
    ("microlens-th", &["Lens.Micro.TH"]),
    ("monad-loops", &["Control.Monad.Loops"]),
    ("MonadRandom", &["Control.Monad.Random"]),
    ("network", &["Network.Socket"]),
    ("optparse-applicative", &["Options.Applicative"]),
    ("parsec", &["Text.Parsec", "Text.ParserCombinators.Parsec"]),
    (
        "parser-combinators",
        &[
            "Control.Applicative.Combinators",
            "Control.Applicative.Permutations",
            "Control.Monad.Combinators",
            "Control.Monad.Permutations",
        ],
    ),
    ("pqueue", &["Data.PQueue"]),
    ("prettyprinter", &["Data.Text.Prettyprint.Doc", "Prettyprinter"]),
    ("prettyprinter-ansi-terminal", &["Prettyprinter.Render.Terminal"]),
    ("primitive", &["Control.Monad.Primitive", "Data.Primitive"]),
    ("profunctors", &["Data.Profunctor"]),
    ("QuickCheck", &["Test.QuickCheck"]),
    ("random", &["System.Random"]),
    ("reflection", &["Data.Reflection"]),
    ("regex-base", &["Text.Regex.Base"]),
    ("regex-tdfa", &["Text.Regex.TDFA"]),
    ("safe", &["Safe"]),
    ("scientific", &["Data.Scientific"]),
    ("split", &["Data.List.Split"]),
    ("splitmix", &["System.Random.SplitMix"]),
    ("tagged", &["Data.Tagged"]),
    ("tasty", &["Test.Tasty"]),
    ("tasty-hunit", &["Test.Tasty.HUnit"]),
    ("tasty-quickcheck", &["Test.Tasty.QuickCheck"]),
    ("these", &["Data.These"]),
    ("unix", &["System.Posix"]),
    ("unordered-containers", &["Data.HashMap", "Data.HashSet"]),
    ("vector", &["Data.Vector"]),
    ("vector-algorithms", &["Data.Vector.Algorithms"]),
    ("yaml", &["Data.Yaml"]),
];

/// The package that has a module. None if it is bundled or little known.
pub fn package_of_module(module: &str) -> Option<&'static str> {
    let is_under =
        |start: &str| module.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    let starts =
        PACKAGES.iter().flat_map(|&(package, starts)| starts.iter().map(move |start| (package, start)));
    starts
        .filter(|(_, start)| is_under(start))
        .max_by_key(|(_, start)| start.len())
        .map(|(package, _)| package)
}
