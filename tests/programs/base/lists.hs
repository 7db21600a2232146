-- Data.List, NonEmpty and ranges: results, laziness and error texts.
import Control.Exception
import Data.Either
import Data.Function
import Data.List
import qualified Data.List.NonEmpty as NonEmpty
import Data.Maybe
import Data.Ord

attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \(ErrorCall m) -> putStrLn ("error: " ++ m)

noise :: Int -> Int -> [Int]
noise count limit = take count (map (\x -> x `div` 65536 `mod` limit) (iterate next 7))
  where next x = (x * 1103515245 + 12345) `mod` 2147483648

none :: [Int]
none = []

main :: IO ()
main = do
  let xs = [3, 1, 4, 1, 5, 9, 2, 6] :: [Int]
  print (intersperse ',' "abc", intercalate ", " ["a", "", "c"], transpose ["abc", "d", "", "ef"])
  print (subsequences "abcd", permutations "abcd", permutations "")
  print (scanl (+) 0 xs, scanl' (-) 0 xs, scanl1 max xs, scanr (-) 0 xs, scanr1 (-) xs)
  print (mapAccumL (\a x -> (a + x, a)) 0 xs, mapAccumR (\a x -> (a + x, a)) 0 xs)
  print [(take n xs, drop n xs, splitAt n xs) | n <- [-1, 0, 2, 8, 9]]
  print (span odd xs, break (> 4) xs, dropWhileEnd even xs, stripPrefix "ab" "abc", stripPrefix "b" "a")
  print (group "aabccc", groupBy (<) xs, inits "abc", tails "abc", uncons xs, uncons none)
  print [[f a b | f <- [isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf]] | a <- ["", "ab", "bc", "ac", "abcd"], b <- ["", "abc"]]
  print (partition even xs, elemIndex 1 xs, elemIndices 1 xs, findIndex (> 9) xs, findIndices even xs)
  print (nub xs, nubBy (<) xs, nubBy (>) xs, delete 1 xs, deleteBy (<) 3 xs, xs \\ [1, 9, 7])
  print (union xs [7, 7, 1], intersect xs [1, 6], unionBy (<) [5] xs, intersectBy (<) xs [4], deleteFirstsBy (<) xs [4])
  print (insert 3 [1, 2, 4, 2], insertBy (comparing fst) (1, 'x') [(1, 'a'), (2, 'b')])
  print (maximumBy (comparing fst) (zip [1, 2, 2] "abc"), minimumBy (comparing fst) (zip [1, 1, 2] "abc"))
  print (genericLength xs :: Integer, genericTake 2 xs, genericDrop 6 xs, genericSplitAt 1 "ab", genericReplicate 2 'x')
  print (zip4 xs "ab" xs "cde", unzip7 (zip7 "a" "b" "c" "d" "e" "f" "gh"), unzip3 (zip3 "ab" "cd" "ef"))
  print (map lines ["", "\n", "a", "a\n", "a\n\nb"], words " a\tb\160c\8195d\8203e\n", unwords ["a", "", "b"], unlines ["a", ""])
  print (unfoldr (\n -> if n > 3 then Nothing else Just (n, n + 1)) 1, take 5 (cycle "ab"), take 3 (iterate' (* 2) 1))
  print (partitionEithers [Left 'a', Right "b", Left 'c'], catMaybes [Just 'a', Nothing], mapMaybe listToMaybe ["", "ab"])

  putStrLn "sorting is stable"
  let pairs n limit = zip (noise n limit) [0 :: Int ..]
      byInsertion = foldr (insertBy (comparing fst)) []
  print (and [sortOn fst p == byInsertion p && sortBy (compare `on` fst) p == sort p | n <- [0 .. 70], limit <- [2, 5, 1000], let p = pairs n limit])
  print (sort [9, 8 .. 1], sortOn Down xs, take 5 (sort (noise 20000 30000)))

  putStrLn "ranges"
  print ([1, 3 .. 8 :: Int], [5, 3 .. 0 :: Int], [1, 0 .. 2 :: Int], take 3 [1, 1 .. 1 :: Int], [2, 2 .. 1 :: Int])
  print ([maxBound - 1 ..] :: [Int], [minBound + 2, minBound + 1 ..] :: [Int], [minBound, maxBound ..] :: [Int], [maxBound, -1 ..] :: [Int])
  print (['a', 'c' .. 'h'], ['\1114110' ..], ['\2', '\1' ..], [False ..], [GT, EQ ..], [() ..])
  print (sum [x * y | x <- [1 .. 30], odd x, y <- [x, x - 2 .. 0 :: Int]], length (takeWhile (< 50) (iterate (* 2) (1 :: Int))))

  putStrLn "laziness"
  let bottom = error "forced" :: [Int]
  print (take 0 bottom, take 2 (1 : 2 : bottom), zip none bottom, take 1 (scanl (+) 0 bottom), take 1 (inits bottom))
  print (take 2 (fst (span odd (1 : 3 : bottom))), take 1 (fst (splitAt 5 (1 : bottom))), take 1 (fst (partition odd (1 : bottom))))
  print (take 1 (intersperse 0 (1 : bottom)), take 3 (subsequences (1 : 2 : bottom)), map (take 2) (take 2 (permutations (1 : 2 : bottom))))
  print (take 2 (head (lines ('a' : 'b' : undefined))), take 1 (words ("ab " ++ undefined)), take 2 (unlines ("a" : undefined)))
  print (take 2 (nub (1 : 1 : 2 : bottom)), take 1 (head (group (1 : bottom))), take 2 (map (take 2) (transpose (repeat [1 :: Int ..]))))
  print (take 1 (dropWhileEnd even (1 : bottom)), take 1 (fst (unzip ((1, 2) : undefined))), length (take 1 (tails bottom)))
  print (take 3 (snd (mapAccumL (\a x -> (a + x, a)) 0 [1 :: Int ..])), foldl (\_ x -> x) 0 [undefined, 1 :: Int], any even (2 : bottom))
  print (sum (take 2 (map (+ 1) (1 : 2 : bottom))), length (zipWith (+) (filter odd [1, 2]) (1 : bottom)))

  putStrLn "errors"
  mapM_ attempt [head none, last none, maximum none, minimum none, foldr1 (+) none, foldl1 (+) none, foldl1' (+) none]
  mapM_ attempt [tail none, init none, cycle none]
  mapM_ attempt [xs !! 8, xs !! (-1), genericIndex xs 9, fromJust Nothing, maximumBy compare none, succ maxBound, pred minBound]
  attempt (toEnum 1114112 :: Char) >> attempt (toEnum 2 :: Bool) >> attempt (succ GT) >> attempt (pred '\0')

  putStrLn "non-empty lists"
  let ys = NonEmpty.fromList xs
  print (ys, NonEmpty.sort ys, NonEmpty.groupAllWith even xs, NonEmpty.uncons ys, Just (NonEmpty.reverse ys))
  print (NonEmpty.scanl (+) 0 xs, NonEmpty.tails "ab", NonEmpty.transpose (NonEmpty.group1 (NonEmpty.fromList "aab")), NonEmpty.xor (fmap odd ys))
  print (ys >>= \y -> y NonEmpty.:| [0 | y > 5], NonEmpty.unfoldr (\n -> (n, if n < 3 then Just (n + 1) else Nothing)) 1)
