-- Checks Data.IntMap and Data.IntSet against sorted lists, on seeded random keys: dense, sparse, of
-- both signs and at the ends of Int.
import Data.Foldable (foldl')
import qualified Data.IntMap as M
import qualified Data.IntMap.Strict as Strict
import qualified Data.IntSet as S
import qualified Data.List as L
import Data.Maybe

type Model = [(Int, Int)]

main :: IO ()
main = mapM_ (`report` [1 .. 60]) [mapChecks, setChecks]

set :: Int -> Maybe Int -> Model -> Model
set k new m = [e | e <- m, fst e < k] ++ [(k, v) | Just v <- [new]] ++ [e | e <- m, fst e > k]

gather :: (Int -> Int -> Int) -> Model -> Model
gather f = foldl' (\m (k, v) -> set k (Just (maybe v (f v) (lookup k m))) m) []

entries :: Int -> Model
entries seed = take (head rs `mod` 40) (zip (map key rs) (map (`mod` 100) (drop 99 rs)))
  where
    rs = randoms seed
    key r = case (rs !! 1 + if even (rs !! 2) then r `div` 1000 else 0) `mod` 5 of
      0 -> r `mod` 40
      1 -> r `mod` 300 - 150
      2 -> maxBound + (r `mod` 9 - 4)
      3 -> (r `mod` 16 - 8) * 2 ^ (r `div` 16 `mod` 4 * 20)
      _ -> 60 + r `mod` 200

mapChecks :: Int -> [(String, Bool)]
mapChecks seed =
  [ ("fromList", m `is` a), ("fromListWith", Strict.fromListWith (-) raw `is` gather (-) raw)
  , ("fromAscListWith", M.fromAscListWith (-) (L.sortOn fst raw) `is` gather (-) raw)
  , ("keysSet", M.keysSet m == S.fromList (map fst a)), ("fromSet", M.fromSet negate (M.keysSet m) `is` [(j, -j) | (j, _) <- a])
  , ("history", and (zipWith is (scanl change m b) (scanl changeModel a b)))
  , ("lookup", map (m M.!?) probes == map (`lookup` a) probes)
  , ("neighbours", and [ [f k m | f <- [M.lookupLT, M.lookupLE, M.lookupGE, M.lookupGT]]
      == map listToMaybe [reverse (keyed (< k)), reverse (keyed (<= k)), keyed (>= k), keyed (> k)] | k <- probes])
  , ("adjust", and [Strict.adjust negate k m `is` set k (negate <$> lookup k a) a | k <- probes])
  , ("split", and [M.split k m `are` (keyed (< k), keyed (> k)) | k <- probes])
  , ("union", M.union m n `is` gather const (b ++ a)), ("unionWith", M.unionWith (-) m n `is` gather (-) (b ++ a))
  , ("difference", (m M.\\ n) `is` keyed (not . inB)), ("intersection", M.intersection m n `is` keyed inB)
  , ("intersectionWith", M.intersectionWith (-) m n `is` [(j, v - w) | (j, v) <- a, Just w <- [lookup j b]])
  , ("restrictKeys", M.restrictKeys m (M.keysSet n) `is` keyed inB)
  , ("withoutKeys", M.withoutKeys m (M.keysSet n) `is` keyed (not . inB))
  , ("disjoint", M.disjoint m n == null (keyed inB) && M.disjoint (m M.\\ n) n)
  , ("submap", M.isSubmapOf m n == all (`elem` b) a && M.isSubmapOf (M.filter even m) m && not (M.isProperSubmapOf m m))
  , ("partition", M.partition even m `are` L.partition (even . snd) a)
  , ("mapMaybe", M.mapMaybe half m `is` [(j, w) | (j, v) <- a, Just w <- [half v]])
  , ("views", L.unfoldr M.minViewWithKey m == a && L.unfoldr M.maxViewWithKey m == M.toDescList m)
  , ("mapKeysWith", M.mapKeysWith (-) (`div` 3) m `is` gather (-) [(j `div` 3, v) | (j, v) <- a])
  , ("folds", (M.foldr' (-) 0 m, M.foldl' (-) 0 m, foldMap show m) == (foldr (-) 0 vs, foldl (-) 0 vs, concatMap show vs))
  , ("traverse", traverse (\v -> ([v], v)) m == (vs, m))
  , ("compare", (compare m n, m == n) == (compare a b, a == b))
  ]
  where
    raw = entries seed
    (a, b) = (gather const raw, gather const (entries (seed + 1000)))
    (m, n) = (M.fromList raw, M.fromDistinctAscList b)
    probes = [minBound, -1, 0, maxBound] ++ map fst (take 4 raw ++ take 4 b)
    vs = map snd a
    -- Equality compares shapes, so this also checks that the trie is in its one proper form.
    is tree model = M.toList tree == model && M.size tree == length model && tree == M.fromList model
    are (x, y) (p, q) = x `is` p && y `is` q
    keyed test = filter (test . fst) a
    inB j = isJust (lookup j b)
    half v = if even v then Just (v `div` 2) else Nothing
    toggle v = maybe (Just v) half
    change tree (j, v) = case v `mod` 4 of
      0 -> M.insert j v tree
      1 -> Strict.insertWith (-) j v tree
      2 -> M.delete j tree
      _ -> M.alter (toggle v) j tree
    changeModel model (j, v) = set j ([Just v, Just (maybe v (v -) old), Nothing, toggle v old] !! (v `mod` 4)) model
      where
        old = lookup j model

setChecks :: Int -> [(String, Bool)]
setChecks seed =
  [ ("fromList", s `is` a), ("delete", and (zipWith is (scanl (flip S.delete) s (b ++ raw)) (scanl (flip L.delete) a (b ++ raw))))
  , ("member", map (`S.member` s) probes == map (`elem` a) probes)
  , ("neighbours", and [ [f k s | f <- [S.lookupLT, S.lookupLE, S.lookupGE, S.lookupGT]]
      == map listToMaybe [reverse (filter (< k) a), reverse (filter (<= k) a), filter (>= k) a, filter (> k) a] | k <- probes])
  , ("split", and [S.split k s `are` (filter (< k) a, filter (> k) a) | k <- probes])
  , ("union", S.union s t `is` tidy (a ++ b)), ("difference", (s S.\\ t) `is` (a L.\\ b))
  , ("intersection", S.intersection s t `is` L.intersect a b)
  , ("subset", S.isSubsetOf s t == all (`elem` b) a && S.isSubsetOf (S.filter odd s) s && not (S.isProperSubsetOf s s))
  , ("disjoint", S.disjoint s t == null (L.intersect a b) && S.disjoint (s S.\\ t) t)
  , ("partition", S.partition even s `are` L.partition even a)
  , ("views", L.unfoldr S.minView s == a && L.unfoldr S.maxView s == reverse a && S.toDescList s == reverse a)
  , ("map", S.map (* 3) s `is` tidy (map (* 3) a))
  , ("folds", (S.foldr' (-) 0 s, S.foldl' (flip (-)) 0 s) == (foldr (-) 0 a, foldl (flip (-)) 0 a))
  ]
  where
    raw = map fst (entries seed)
    (a, b) = (tidy raw, tidy (map fst (entries (seed + 1000))))
    (s, t) = (S.fromList raw, S.fromDistinctAscList b)
    probes = [minBound, -1, 0, 63, 64, maxBound] ++ take 4 raw ++ take 4 b
    tidy = map head . L.group . L.sort
    is tree model = S.toList tree == model && S.size tree == length model && tree == foldr S.insert S.empty model
    are (x, y) (p, q) = x `is` p && y `is` q

randoms :: Int -> [Int]
randoms = map (`div` 16) . drop 3 . iterate (\s -> s * 48271 `mod` 2147483647)

-- Prints how many checks ran, and the seed and name of each that failed.
report :: (Int -> [(String, Bool)]) -> [Int] -> IO ()
report checks seeds = print (length results, [(seed, name) | (seed, name, False) <- results])
  where
    results = [(seed, name, passed) | seed <- seeds, (name, passed) <- checks seed]
