-- Checks Data.Sequence against lists, on sequences that seeded random edits have shaped.
import Data.Foldable
import qualified Data.List as L
import Data.Sequence (Seq, ViewL (..), ViewR (..), (<|), (><), (|>))
import qualified Data.Sequence as Q

main :: IO ()
main = report checks [1 .. 30]

edit :: (Seq Int, [Int]) -> Int -> (Seq Int, [Int])
edit (q, xs) r = case r `div` 1000 `mod` 10 of
  0 -> (foldr (<|) q new, new ++ xs)
  1 -> (foldl (|>) q new, xs ++ new)
  2 -> (Q.fromList new >< q, new ++ xs)
  3 -> (Q.drop i q >< Q.take i q, drop i xs ++ take i xs)
  4 -> (Q.insertAt i r q, take i xs ++ r : drop i xs)
  5 -> (Q.deleteAt i q, [x | (j, x) <- zip [0 ..] xs, j /= i])
  6 -> (Q.adjust' negate i q, [if j == i then -x else x | (j, x) <- zip [0 ..] xs])
  7 -> (Q.reverse q, reverse xs)
  8 -> (q >< Q.fromFunction (length new) (+ head (new ++ [0])), xs ++ new)
  _ -> (case Q.viewl q of { EmptyL -> q; _ :< rest -> rest }, drop 1 xs)
  where
    i = r `mod` (length xs + 3) - 1
    new = take (r `mod` 23) [r `mod` 100 ..]

checks :: Int -> [(String, Bool)]
checks seed =
  [ ("edits", all (uncurry is) history)
  , ("lookup", map (q Q.!?) [-1 .. n] == [Nothing] ++ map Just xs ++ [Nothing])
  , ("splitAt", and [Q.splitAt i q `are` splitAt i xs | i <- [-1, seed `mod` 5 .. n + 1]])
  , ("viewl", L.unfoldr (\s -> case Q.viewl s of { EmptyL -> Nothing; x :< r -> Just (x, r) }) q == xs)
  , ("viewr", L.unfoldr (\s -> case Q.viewr s of { EmptyR -> Nothing; r :> x -> Just (x, r) }) q == reverse xs)
  , ("folds", (foldl (flip (:)) [] q, foldl' (flip (:)) [] q, foldr' (:) [] q) == (reverse xs, reverse xs, xs))
  , ("mapWithIndex", Q.mapWithIndex (-) q `is` zipWith (-) [0 ..] xs)
  , ("traverseWithIndex", Q.traverseWithIndex (\i x -> ([i], x)) q == ([0 .. n - 1], q))
  , ("indices", (Q.findIndicesL even q, Q.findIndicesR even q) == (L.findIndices even xs, reverse (L.findIndices even xs)))
  , ("replicate", Q.replicate n 7 `is` replicate n 7), ("cycleTaking", Q.cycleTaking n (Q.fromList [1 .. seed]) `is` take n (cycle [1 .. seed]))
  , ("partition", Q.partition even q `are` L.partition even xs), ("filter", Q.filter odd q `is` filter odd xs)
  , ("spanl", Q.spanl (< 90) q `are` span (< 90) xs), ("spanr", Q.spanr (< 90) q `are` both reverse (span (< 90) (reverse xs)))
  , ("sortOn", Q.sortOn (`mod` 7) q `is` L.sortOn (`mod` 7) xs), ("zipWith", Q.zipWith (-) q (Q.drop 2 q) `is` zipWith (-) xs (drop 2 xs))
  , ("chunksOf", fold (Q.chunksOf seed q) `is` xs && all ((<= seed) . length) (Q.chunksOf seed q))
  , ("tails", map toList (toList (Q.tails (Q.take 12 q))) == L.tails (take 12 xs))
  , ("applicative", ((-) <$> Q.take 9 q <*> Q.take 5 q) `is` ((-) <$> take 9 xs <*> take 5 xs))
  ]
  where
    history = scanl edit (Q.empty, []) (take (seed * 2) (randoms seed))
    (q, xs) = last history
    n = length xs
    is s model = toList s == model && length s == length model
    are (x, y) (a, b) = x `is` a && y `is` b
    both f (a, b) = (f a, f b)

randoms :: Int -> [Int]
randoms = map (`div` 16) . drop 3 . iterate (\s -> s * 48271 `mod` 2147483647)

-- Prints how many checks ran, and the seed and name of each that failed.
report :: (Int -> [(String, Bool)]) -> [Int] -> IO ()
report checks seeds = print (length results, [(seed, name) | (seed, name, False) <- results])
  where
    results = [(seed, name, passed) | seed <- seeds, (name, passed) <- checks seed]
