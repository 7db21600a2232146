-- Checks what list models cannot see in maps and sets: which of two equal keys stays, what is
-- evaluated, the order of effects, error texts and instances.
import Control.DeepSeq
import Control.Exception
import Data.Containers.ListUtils
import Data.Functor.Classes
import qualified Data.IntMap as I
import qualified Data.IntMap.Strict as IStrict
import qualified Data.IntSet as IS
import qualified Data.Map as M
import qualified Data.Map.Merge.Lazy as Merge
import qualified Data.Map.Merge.Strict as MergeStrict
import qualified Data.Map.Strict as Strict
import qualified Data.Set as S

-- Equal whenever the numbers are.
data Key = Key Int Char

instance Eq Key where Key a _ == Key b _ = a == b
instance Ord Key where compare (Key a _) (Key b _) = compare a b
instance Show Key where show (Key a c) = show a ++ [c]

main :: IO ()
main = biases >> strictness >> orders >> failures >> instances

biases :: IO ()
biases = do
  let tagged c ks = M.fromList [(Key k c, [c]) | k <- ks]
      (a, b, one, new) = (tagged 'a' [1 .. 4], tagged 'b' [3 .. 6], tagged 'c' [3], Key 3 'n')
      twice = [(Key 1 'x', "x"), (Key 1 'y', "y"), (Key 1 'z', "z")]
      pairs = [(a, b), (a, one), (one, a)]
      keyed k x y = show k ++ x ++ y
  mapM_ print [M.insert new "n" a, M.insertWithKey keyed new "n" a, M.adjustWithKey (`keyed` "") new a, M.alter id new a]
  mapM_ print [runIt (M.alterF Just new a), M.updateWithKey (\k -> Just . keyed k "") new a]
  mapM_ (print . ($ twice)) [M.fromList, M.fromAscList, M.fromDescList, M.fromListWithKey keyed, M.fromAscListWithKey keyed, M.fromDescListWith (++)]
  sequence_ [print (f x y) | f <- [M.union, M.unionWithKey keyed, M.intersection, M.intersectionWithKey keyed], (x, y) <- pairs]
  sequence_ [print (f (M.keysSet x) (M.keysSet y)) | f <- [S.union, S.intersection], (x, y) <- pairs]
  print (S.insert new (M.keysSet a), [f (map fst twice) | f <- [S.fromList, S.fromAscList, S.fromDescList]])
  print (M.insertLookupWithKey keyed new "n" one, [M.updateLookupWithKey (\_ _ -> r) new one | r <- [Nothing, Just "r"]])
  print (I.updateLookupWithKey (\_ _ -> Just 'n') 1 (I.singleton 1 'o'), I.insertLookupWithKey (\_ n _ -> n) 1 'n' (I.singleton 1 'o'))
  print (M.mapKeys (const ()) a, M.unionsWith (++) [a, b, one], mconcat [one, a], I.mapKeys (const 0) (I.fromList [(-1, 'a'), (1, 'b')]))
  print (take 4 (nubOrd (cycle "abacd")), nubIntOn abs [1, -1, -2, 2], nubOrdOn length ["a", "b", ""], nubInt [3, 3])
  where
    runIt = maybe M.empty id

-- Prints '!' for each map whose construction evaluates the bad value.
strictness :: IO ()
strictness = do
  probe [M.singleton 1 bad, M.insert 1 bad m, M.insertWith boom 1 0 m, M.adjust (boom 0) 1 m, M.map (boom 0) m, fmap (boom 0) m, M.unionWith boom m m, M.fromList [(1, bad)], M.alter (const (Just bad)) 1 m, M.mapMaybe (const (Just bad)) m, M.fromSet (boom 0) (M.keysSet m), M.intersectionWith boom m m, M.fromAscListWith boom [(1, 1), (1, 1)], snd (M.mapAccum (\s _ -> (s, bad)) () m)]
  probe [Strict.singleton 1 bad, Strict.insert 1 bad m, Strict.insertWith boom 1 0 m, Strict.insertWith (\_ old -> old) 1 bad m, Strict.insertWith const 9 bad m, Strict.adjust (boom 0) 1 m, Strict.map (boom 0) m, Strict.unionWith boom m m, Strict.fromList [(1, bad)], Strict.fromList [(1, bad), (1, 1)], Strict.alter (const (Just bad)) 1 m, Strict.update (const (Just bad)) 1 m, Strict.mapMaybe (const (Just bad)) m, Strict.fromSet (boom 0) (M.keysSet m), Strict.intersectionWith boom m m, Strict.fromAscListWith boom [(1, 1), (1, 1)], snd (Strict.mapAccum (\s _ -> (s, bad)) () m), fst (Strict.mapEither (const (Left bad)) m), head (Strict.traverseWithKey (\_ _ -> [bad]) m), head (Strict.alterF (const [Just bad]) 1 m), Strict.differenceWith (\_ _ -> Just bad) m m, Strict.updateMin (const (Just bad)) m]
  probe [I.singleton 1 bad, I.insertWith boom 1 0 i, I.map (boom 0) i, I.unionWith boom i i, IStrict.singleton 1 bad, IStrict.insert 1 bad i, IStrict.insertWith boom 1 0 i, IStrict.insertWith (\_ old -> old) 1 bad i, IStrict.adjust (boom 0) 1 i, IStrict.map (boom 0) i, IStrict.unionWith boom i i, IStrict.fromList [(1, bad)], IStrict.fromDistinctAscList [(1, bad)], IStrict.alter (const (Just bad)) 1 i, IStrict.fromSet (boom 0) (I.keysSet i)]
  probe [Merge.merge Merge.dropMissing Merge.dropMissing (Merge.zipWithMatched (const boom)) m m, MergeStrict.merge Merge.dropMissing Merge.dropMissing (MergeStrict.zipWithMatched (const boom)) m m]
  probe [rnf (M.singleton 'a' [bad]), rnf (S.singleton (Just 'a')), rnf (I.singleton 1 (Left bad :: Either Int ())), rnf (1 :: Int, "x", [Just bad]), rwhnf [bad], rnf (const bad :: () -> Int), const () $!! [bad], force [bad] `seq` ()]
  where
    bad = error "evaluated" :: Int
    boom :: Int -> Int -> Int
    boom _ _ = bad
    m = M.fromList [(1, 1), (2, 2)] :: M.Map Int Int
    i = I.fromList [(1, 1), (2, 2)] :: I.IntMap Int
    probe :: [a] -> IO ()
    probe values = mapM (\x -> (evaluate x >> return '.') `catch` \(ErrorCall _) -> return '!') values >>= putStrLn

orders :: IO ()
orders = do
  let i = I.fromList (zip [-70, -1, 0, 5, 900] "abcde")
      m = M.fromList (I.toList i)
      logged k x = ([k], x)
  print (I.traverseWithKey logged i, M.traverseWithKey logged m, I.foldMapWithKey (\k _ -> [k]) i)
  print (I.mapAccumWithKey (\s k x -> (k : s, x)) [] i, I.mapAccumRWithKey (\s k x -> (k : s, x)) [] i)
  print (I.splitRoot i, I.splitLookup 0 i, M.splitLookup 0 m, mconcat (M.splitRoot m), I.updateMax (const Nothing) i, M.updateAt (\_ _ -> Just 'z') 1 m)
  print (Merge.mergeA (Merge.traverseMissing logged) (Merge.traverseMaybeMissing (\k x -> ([k], if even k then Just x else Nothing))) (Merge.zipWithAMatched (\k _ -> logged k)) m (M.fromList (zip [-1 .. 2] "wxyz")))
  print (M.mergeWithKey (\_ x y -> Just [x, y]) (M.map (: "<")) (M.map (: ">")) m (M.fromList [(0, 'x'), (1, 'y')]))
  print (S.alterF (\present -> [present, not present]) 1 (S.singleton 1), IS.alterF (\present -> [present, not present]) 1 IS.empty)
  sequence_ [putStr (S.showTreeWith hanging wide (S.fromList [1 .. 4])) | (hanging, wide) <- [(True, False), (True, True), (False, True)]]
  putStr (IS.showTree (IS.fromList [-1, 1, 2, 64, 200]))

failures :: IO ()
failures = do
  let (m, s, i) = (M.empty :: M.Map Int Int, S.empty :: S.Set Int, I.empty :: I.IntMap Int)
  mapM_ attempt [m M.! 1, fst (M.findMin m), fst (M.findMax m), M.findIndex 1 m, fst (M.elemAt 0 m), length (M.deleteAt 0 m), fst (fst (M.deleteFindMin m)), length (snd (M.deleteFindMax m)), maximum m]
  mapM_ attempt [S.findMin s, S.findMax s, S.findIndex 1 s, S.elemAt 0 s, fst (S.deleteFindMax s), minimum s]
  mapM_ attempt [i I.! (-1), fst (I.findMin i), fst (fst (I.deleteFindMax i)), minimum i, IS.findMax IS.empty, fst (IS.deleteFindMin IS.empty)]

instances :: IO ()
instances = do
  print (Just (M.singleton (-1) (S.singleton (-2))), Just (I.singleton (-1) (IS.singleton (-2))))
  print (read " (fromList [(2,fromList \"ba\"),(1,fromList [])])" :: M.Map Int (S.Set Char))
  print (read "Just (fromList [(2,fromList [3,1])])" :: Maybe (I.IntMap IS.IntSet), reads "Just fromList []" :: [(Maybe IS.IntSet, String)])
  print (liftEq (<) (M.singleton 1 2) (M.singleton 1 3), compare1 (S.fromList "ab") (S.fromList "b"), showsPrec1 11 (I.singleton 1 'x') "")
  print (sum (M.fromList [(1, 2), (3, 4)]), elem 3 (S.fromList [1, 3]), 'x' <$ I.singleton 1 (), compare (IS.fromList [1, 70]) (IS.fromList [2]))

-- Prints a value, or the message of the error that showing it raises.
attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \(ErrorCall message) -> putStrLn message
