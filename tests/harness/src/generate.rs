//! Projects of any number of modules, for measuring builds.

use std::fs;
use std::path::Path;

/// Each module has a data type, instances of a shared class, and higher-order functions. It imports
/// `@LEFT` and `@RIGHT`, and passes its own closures and instances to them.
const MODULE: &str = "\
module @SELF (Item@N (..), items@N, walk@N, score@N) where

import Common
import Data.List (foldl', sortBy)
import Data.Ord (comparing)
@IMPORTS
data Item@N = Leaf@N Int | Named@N String Int | Pair@N Item@N Item@N
  deriving (Eq, Ord, Show)

instance Weighted Item@N where
  weight (Leaf@N n) = n
  weight (Named@N name n) = length name + n
  weight (Pair@N left right) = weight left + 2 * weight right

items@N :: Int -> [Item@N]
items@N size = [grow n | n <- [1 .. size]]
  where
    grow n
      | n `mod` 3 == 0 = Pair@N (grow (n `div` 2)) (Leaf@N n)
      | even n = Named@N (show (n * @N)) n
      | otherwise = Leaf@N (n + @N)

walk@N :: Weighted a => (Int -> Int) -> [a] -> Int
walk@N _ [] = 0
walk@N step (x : xs) = (step (weight x) + walk@N step xs) `mod` 1009

score@N :: Int -> Int
score@N seed = foldl' mix (seed + @USES) (map (length . show) ranked)
  where
    ranked = sortBy (comparing weight) (items@N (seed `mod` 7 + 5))
    mix total n = (total * 31 + n + 1000) `mod` 65521
";

const COMMON: &str = "module Common where\n\nclass Weighted a where\n  weight :: a -> Int\n";

/// Writes `Main.hs`, `Common.hs` and the modules `M1` to `M{count - 2}`. Module n imports n / 2 and
/// n - 3, so the graph is both deep and wide.
pub fn generate_project(folder: &Path, count: usize) {
    let write = |name: &str, text: &str| fs::write(folder.join(format!("{name}.hs")), text).unwrap();
    let numbers = 1..=count - 2;
    write("Common", COMMON);
    for n in numbers.clone() {
        let mut imports: Vec<usize> =
            [n / 2, n.saturating_sub(3)].into_iter().filter(|&other| other > 0).collect();
        imports.dedup();
        let uses = imports
            .iter()
            .map(|other| format!("walk{other} (+ seed) ranked + walk{n} (* 2) (items{other} 4)"));
        let text = MODULE
            .replace("@SELF", &format!("M{n}"))
            .replace(
                "@IMPORTS",
                &imports.iter().map(|other| format!("import M{other}\n")).collect::<String>(),
            )
            .replace("@USES", &uses.chain(["1".into()]).collect::<Vec<_>>().join(" + "))
            .replace("@N", &n.to_string());
        write(&format!("M{n}"), &text);
    }
    let imports: String = numbers.clone().map(|n| format!("import M{n}\n")).collect();
    let scores = numbers.map(|n| format!("score{n}")).collect::<Vec<_>>().join(", ");
    write(
        "Main",
        &format!(
            "module Main (main) where\n\n{imports}\nmain :: IO ()\nmain = print (foldl (flip ($)) 1 [{scores}])\n"
        ),
    );
}

/// Changes a constant in one function of `M1`, on which most of the other modules depend.
pub fn edit_one_body(folder: &Path, constant: usize) {
    let path = folder.join("M1.hs");
    let text = fs::read_to_string(&path).unwrap();
    let (start, _) = text.rsplit_once(" + ").unwrap();
    fs::write(path, format!("{start} + {constant}) `mod` 65521\n")).unwrap();
}
