-- Checks Data.Map and Data.Set against sorted lists, on seeded random inputs.
import Data.Foldable (foldl')
import Data.Functor.Identity
import qualified Data.List as L
import qualified Data.Map as M
import qualified Data.Map.Merge.Lazy as Merge
import qualified Data.Map.Strict as Strict
import Data.Maybe
import qualified Data.Set as S

type Model = [(Int, Int)]

main :: IO ()
main = mapM_ (`report` [1 .. 40]) [mapChecks, setChecks]

set :: Int -> Maybe Int -> Model -> Model
set k new m = [e | e <- m, fst e < k] ++ [(k, v) | Just v <- [new]] ++ [e | e <- m, fst e > k]

gather :: (Int -> Int -> Int) -> Model -> Model
gather f = foldl' (\m (k, v) -> set k (Just (maybe v (f v) (lookup k m))) m) []

entries :: Int -> Model
entries seed = take (head rs `mod` 60) (zip (map (`mod` 70) rs) (map (`mod` 100) (drop 99 rs)))
  where
    rs = randoms seed

mapChecks :: Int -> [(String, Bool)]
mapChecks seed =
  [ ("fromList", m `is` a), ("fromListWith", Strict.fromListWith (-) raw `is` gather (-) raw)
  , ("ascending prefix", M.fromList (a ++ b) `is` gather const (a ++ b))
  , ("fromAscListWith", M.fromAscListWith (-) (L.sortOn fst raw) `is` gather (-) raw)
  , ("fromDescList", M.fromDescList (L.sortOn (negate . fst) raw) `is` a)
  , ("fromSet", M.fromSet negate (M.keysSet m) `is` [(j, -j) | (j, _) <- a])
  , ("history", and (zipWith is (scanl change m b) (scanl changeModel a b)))
  , ("lookup", map (m M.!?) [-1 .. 70] == map (`lookup` a) [-1 .. 70])
  , ("neighbours", [f k m | f <- [M.lookupLT, M.lookupLE, M.lookupGE, M.lookupGT]]
      == map listToMaybe [reverse (keyed (< k)), reverse (keyed (<= k)), keyed (>= k), keyed (> k)])
  , ("adjust", Strict.adjust negate k m `is` set k (negate <$> lookup k a) a)
  , ("alterF", and (zipWith is (M.alterF (\v -> [Nothing, v, Just 1]) k m) [set k v a | v <- [Nothing, lookup k a, Just 1]]))
  , ("updateLookup", snd (M.updateLookupWithKey (const half) k m) `is` set k (lookup k a >>= half) a)
  , ("union", M.union m n `is` gather const (b ++ a)), ("unionWith", M.unionWith (-) m n `is` gather (-) (b ++ a))
  , ("difference", (m M.\\ n) `is` keyed (not . inB)), ("intersection", M.intersection m n `is` keyed inB)
  , ("intersectionWith", M.intersectionWith (-) m n `is` [(j, v - w) | (j, v) <- a, Just w <- [lookup j b]])
  , ("differenceWith", M.differenceWith (\v w -> half (v + w)) m n
      `is` [(j, x) | (j, v) <- a, Just x <- [maybe (Just v) (half . (v +)) (lookup j b)]])
  , ("merge", Merge.merge Merge.preserveMissing (Merge.mapMissing (const id)) (Merge.zipWithMatched (const (-))) m n
      `is` gather (-) (b ++ a))
  , ("restrictKeys", M.restrictKeys m (M.keysSet n) `is` keyed inB)
  , ("withoutKeys", M.withoutKeys m (M.keysSet n) `is` keyed (not . inB))
  , ("disjoint", M.disjoint m n == null (keyed inB) && M.disjoint (m M.\\ n) n)
  , ("submap", M.isSubmapOf m n == all (`elem` b) a && M.isSubmapOf (M.filter even m) m && not (M.isProperSubmapOf m m))
  , ("compose", M.compose n m `is` [(j, w) | (j, v) <- a, Just w <- [lookup v b]])
  , ("filter", M.filter even m `is` filter (even . snd) a), ("partition", M.partition even m `are` L.partition (even . snd) a)
  , ("mapMaybe", M.mapMaybe half m `is` [(j, w) | (j, v) <- a, Just w <- [half v]])
  , ("split", M.split k m `are` (keyed (< k), keyed (> k))), ("span", M.spanAntitone (< k) m `are` span ((< k) . fst) a)
  , ("splitAt", and [M.splitAt i m `are` splitAt i a | i <- [-1 .. length a + 1]])
  , ("positions", and [M.elemAt i m == e && M.findIndex (fst e) m == i && M.deleteAt i m `is` L.delete e a | (i, e) <- zip [0 ..] a])
  , ("minView", L.unfoldr M.minViewWithKey m == a && all M.valid (take 30 (iterate M.deleteMin m)))
  , ("maxView", L.unfoldr M.maxViewWithKey m == M.toDescList m && all M.valid (take 30 (iterate M.deleteMax m)))
  , ("updateMin", M.updateMin (const Nothing) m `is` drop 1 a)
  , ("mapKeysWith", M.mapKeysWith (-) (`div` 3) m `is` gather (-) [(j `div` 3, v) | (j, v) <- a])
  , ("folds", (M.foldr' (-) 0 m, M.foldl' (-) 0 m, foldMap show m) == (foldr (-) 0 vs, foldl (-) 0 vs, concatMap show vs))
  , ("traverse", traverse (\v -> ([v], v)) m == (vs, m) && runIdentity (M.traverseMaybeWithKey (const (pure . half)) m) == M.mapMaybe half m)
  , ("mapAccum", fmap M.elems (M.mapAccum step 0 m) == L.mapAccumL step 0 vs)
  , ("mapAccumR", fmap M.elems (M.mapAccumRWithKey (const . step) 0 m) == L.mapAccumR step 0 vs)
  , ("compare", (compare m n, m == n) == (compare a b, a == b))
  ]
  where
    raw = entries seed
    (a, b) = (gather const raw, gather const (entries (seed + 1000)))
    (m, n) = (M.fromList raw, M.fromDistinctAscList b)
    k = seed * 13 `mod` 70
    vs = map snd a
    is tree model = M.valid tree && M.size tree == length model && M.toList tree == model
    are (x, y) (p, q) = x `is` p && y `is` q
    keyed test = filter (test . fst) a
    inB j = isJust (lookup j b)
    half v = if even v then Just (v `div` 2) else Nothing
    step s v = (s * 3 + v, s)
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
  [ ("fromList", s `is` a), ("fromAscList", S.fromAscList (L.sort raw) `is` a)
  , ("fromDescList", S.fromDescList (reverse (L.sort raw)) `is` a)
  , ("insert", and (zipWith is (scanl (flip S.insert) s b) (scanl (\xs x -> tidy (x : xs)) a b)))
  , ("delete", and (zipWith is (scanl (flip S.delete) s b) (scanl (flip L.delete) a b)))
  , ("member", filter (`S.member` s) [-1 .. 70] == a)
  , ("neighbours", [f k s | f <- [S.lookupLT, S.lookupLE, S.lookupGE, S.lookupGT]]
      == map listToMaybe [reverse (filter (< k) a), reverse (filter (<= k) a), filter (>= k) a, filter (> k) a])
  , ("union", S.union s t `is` tidy (a ++ b)), ("difference", (s S.\\ t) `is` (a L.\\ b))
  , ("intersection", S.intersection s t `is` L.intersect a b)
  , ("subset", S.isSubsetOf s t == all (`elem` b) a && S.isSubsetOf (S.filter odd s) s)
  , ("disjoint", S.disjoint s t == null (L.intersect a b) && S.disjoint (s S.\\ t) t)
  , ("partition", S.partition even s `are` L.partition even a), ("split", S.split k s `are` (filter (< k) a, filter (> k) a))
  , ("splitAt", and [S.splitAt i s `are` splitAt i a | i <- [-1 .. length a + 1]]), ("span", S.spanAntitone (< k) s `are` span (< k) a)
  , ("positions", and [S.elemAt i s == x && S.findIndex x s == i && S.deleteAt i s `is` L.delete x a | (i, x) <- zip [0 ..] a])
  , ("views", L.unfoldr S.minView s == a && L.unfoldr S.maxView s == S.toDescList s)
  , ("map", S.map (\x -> x * x `mod` 31) s `is` tidy [x * x `mod` 31 | x <- a])
  , ("product", S.cartesianProduct s (S.take 3 t) `is` [(x, y) | x <- a, y <- take 3 b])
  , ("disjointUnion", S.disjointUnion s t `is` (map Left a ++ map Right b))
  , ("powerSet", S.powerSet (S.take 5 s) `is` map S.fromList (L.sort (L.subsequences (take 5 a))) && all S.valid (S.powerSet (S.take 5 s)))
  , ("folds", (S.foldr' (-) 0 s, S.foldl' (-) 0 s, foldMap show s) == (foldr (-) 0 a, foldl (-) 0 a, concatMap show a))
  ]
  where
    raw = map fst (entries seed)
    (a, b) = (tidy raw, tidy (map fst (entries (seed + 1000))))
    (s, t) = (S.fromList raw, S.fromDistinctAscList b)
    k = seed * 13 `mod` 70
    tidy = map head . L.group . L.sort
    is :: Ord a => S.Set a -> [a] -> Bool
    is tree model = S.valid tree && S.size tree == length model && S.toList tree == model
    are (x, y) (p, q) = x `is` p && y `is` q

randoms :: Int -> [Int]
randoms = map (`div` 16) . drop 3 . iterate (\s -> s * 48271 `mod` 2147483647)

-- Prints how many checks ran, and the seed and name of each that failed.
report :: (Int -> [(String, Bool)]) -> [Int] -> IO ()
report checks seeds = print (length results, [(seed, name) | (seed, name, False) <- results])
  where
    results = [(seed, name, passed) | seed <- seeds, (name, passed) <- checks seed]
