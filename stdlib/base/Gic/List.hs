{-# LANGUAGE NoImplicitPrelude #-}

-- | The list functions of the Prelude, at their list types.
-- Each @...Fused@ function equals its namesake, in terms of 'foldr' and 'build'.
module Gic.List
  ( map, (++), filter, concat, concatMap, head, last, tail, init, uncons, null, length, (!!)
  , reverse, foldr, foldr1, foldl, foldl', foldl1, foldl1', and, or, any, all
  , sum, product, maximum, minimum, scanl, scanl', scanl1, scanr, scanr1
  , iterate, iterate', repeat, replicate, cycle
  , take, drop, splitAt, takeWhile, dropWhile, span, break, elem, notElem, lookup
  , zip, zip3, zipWith, zipWith3, unzip, unzip3
  , lines, unlines, words, unwords, isSpace, isDigit, emptyListError
  ) where

import Gic.Base
import Gic.Num
import Gic.Prim

infixl 9 !!
infix 4 `elem`, `notElem`

-- | Fails on behalf of the named function.
emptyListError :: String -> a
emptyListError function = error ("Prelude." ++ function ++ ": empty list")
{-# NOINLINE emptyListError #-}

-- | The first element of a list that is not empty.
head :: [a] -> a
head (x : _) = x
head [] = emptyListError "head"

-- | All but the first element of a list that is not empty.
tail :: [a] -> [a]
tail (_ : rest) = rest
tail [] = emptyListError "tail"

-- | The first element and the rest, if there are any.
uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : rest) = Just (x, rest)

-- | The last element of a list that is not empty.
last :: [a] -> a
last [] = emptyListError "last"
last (first : others) = go first others
  where
    go x [] = x
    go _ (x : rest) = go x rest

-- | All but the last element of a list that is not empty.
init :: [a] -> [a]
init [] = emptyListError "init"
init (first : others) = go first others
  where
    go _ [] = []
    go x (y : rest) = x : go y rest

-- | Whether a list is empty.
null :: [a] -> Bool
null [] = True
null (_ : _) = False

-- | The number of elements.
length, lengthFused :: [a] -> Int
length list = go 0 list
  where
    go :: Int -> [a] -> Int
    go !count [] = count
    go count (_ : rest) = go (count + 1) rest
lengthFused list = foldlStrictFused (\count _ -> count + 1) 0 list
{-# FUSE length lengthFused #-}

-- | The element at a position, counted from 0.
(!!) :: [a] -> Int -> a
list !! position
  | position < 0 = error "Prelude.!!: negative index"
  | otherwise = go list position
  where
    go :: [a] -> Int -> a
    go [] !_ = error "Prelude.!!: index too large"
    go (x : rest) n = if n == 0 then x else go rest (n - 1)

-- | The elements that satisfy a condition.
filter, filterFused :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter keep (x : rest) = if keep x then x : filter keep rest else filter keep rest
filterFused keep list =
  build (\cons nil -> foldr (\x rest -> if keep x then cons x rest else rest) nil list)
{-# FUSE filter filterFused #-}

-- | Joins a list of lists.
concat, concatFused :: [[a]] -> [a]
concat [] = []
concat ([] : rest) = concat rest
concat ((x : xs) : rest) = x : (xs ++ concat rest)
concatFused lists = build (\cons nil -> foldr (\list rest -> foldr cons rest list) nil lists)
{-# FUSE concat concatFused #-}

-- | The elements in the opposite order.
reverse, reverseFused :: [a] -> [a]
reverse list = go [] list
  where
    go done [] = done
    go done (x : rest) = go (x : done) rest
reverseFused list = foldlStrictFused (\done x -> x : done) [] list
{-# FUSE reverse reverseFused #-}

-- Folds

-- | Folds from the left, lazily.
foldl, foldlFused :: (b -> a -> b) -> b -> [a] -> b
foldl _ total [] = total
foldl step total (x : rest) = foldl step (step total x) rest
foldlFused step start list =
  foldr (\x continue -> oneShot (\total -> continue (step total x))) (\total -> total) list start
{-# FUSE foldl foldlFused #-}

-- | Folds from the left, evaluating the total at each step.
foldl', foldlStrictFused :: (b -> a -> b) -> b -> [a] -> b
foldl' _ !total [] = total
foldl' step total (x : rest) = foldl' step (step total x) rest
foldlStrictFused step start list =
  foldr (\x continue -> oneShot (\ !total -> continue (step total x))) (\total -> total) list start
{-# FUSE foldl' foldlStrictFused #-}
{-# INLINE foldlStrictFused #-}

-- | 'foldl' and 'foldl'', starting from the first element.
foldl1, foldl1' :: (a -> a -> a) -> [a] -> a
foldl1 step (x : rest) = foldl step x rest
foldl1 _ [] = emptyListError "foldl1"
foldl1' step (x : rest) = foldl' step x rest
foldl1' _ [] = emptyListError "foldl1'"

-- | 'foldr', starting from the last element.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [] = emptyListError "foldr1"
foldr1 step (first : others) = go first others
  where
    go x [] = x
    go x (y : rest) = step x (go y rest)

-- | Whether every element is true.
and, andFused :: [Bool] -> Bool
and [] = True
and (x : rest) = x && and rest
andFused list = foldr (&&) True list
{-# FUSE and andFused #-}

-- | Whether some element is true.
or, orFused :: [Bool] -> Bool
or [] = False
or (x : rest) = x || or rest
orFused list = foldr (||) False list
{-# FUSE or orFused #-}

-- | Whether some element satisfies a condition.
any, anyFused :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any test (x : rest) = test x || any test rest
anyFused test list = foldr (\x rest -> test x || rest) False list
{-# FUSE any anyFused #-}

-- | Whether every element satisfies a condition.
all, allFused :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all test (x : rest) = test x && all test rest
allFused test list = foldr (\x rest -> test x && rest) True list
{-# FUSE all allFused #-}

-- | The sum of the elements.
sum, sumFused :: Num a => [a] -> a
sum list = foldl' (+) 0 list
sumFused list = foldlStrictFused (+) 0 list
{-# FUSE sum sumFused #-}

-- | The product of the elements.
product, productFused :: Num a => [a] -> a
product list = foldl' (*) 1 list
productFused list = foldlStrictFused (*) 1 list
{-# FUSE product productFused #-}

-- | The greatest and the least element of a list that is not empty.
maximum, minimum :: Ord a => [a] -> a
maximum (x : rest) = foldl' max x rest
maximum [] = emptyListError "maximum"
minimum (x : rest) = foldl' min x rest
minimum [] = emptyListError "minimum"

-- | The running totals of 'foldl' and of 'foldl''.
scanl, scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl step total list = total : case list of
  [] -> []
  x : rest -> scanl step (step total x) rest
scanl' step !total list = total : case list of
  [] -> []
  x : rest -> scanl' step (step total x) rest

-- | 'scanl', starting from the first element.
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 step (x : rest) = scanl step x rest

-- | The running totals of 'foldr'.
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ end [] = [end]
scanr step end (x : rest) = let later = scanr step end rest in step x (head later) : later

-- | 'scanr', starting from the last element.
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 step (x : rest) = let later = scanr1 step rest in step x (head later) : later

-- Producers

-- | @[x, f x, f (f x), ...]@.
iterate, iterateFused :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)
iterateFused f start = build (\cons _ -> let go x = cons x (go (f x)) in go start)
{-# FUSE iterate iterateFused #-}

-- | 'iterate', evaluating each element before it gives the one before.
iterate' :: (a -> a) -> a -> [a]
iterate' f x = let !next = f x in x : iterate' f next

-- | An endless list of one value.
repeat :: a -> [a]
repeat x = let list = x : list in list

-- | A list of so many copies of a value.
replicate, replicateFused :: Int -> a -> [a]
replicate count x = if count <= 0 then [] else x : replicate (count - 1) x
replicateFused count x =
  build (\cons nil -> let go n = if n <= 0 then nil else cons x (go (n - 1)) in go count)
{-# FUSE replicate replicateFused #-}

-- | Repeats a list that is not empty, for ever.
cycle :: [a] -> [a]
cycle [] = emptyListError "cycle"
cycle list = let loop = list ++ loop in loop

-- Sublists

-- | At most so many elements from the front.
take, takeFused :: Int -> [a] -> [a]
take count list = if count <= 0 then [] else go count list
  where
    go :: Int -> [a] -> [a]
    go !_ [] = []
    go n (x : rest) = if n == 1 then [x] else x : go (n - 1) rest
takeFused count list = build (\cons nil ->
  let step x continue = oneShot (\ !n -> cons x (if n == 1 then nil else continue (n - 1)))
   in if count <= 0 then nil else foldr step (\ !_ -> nil) list count)
{-# FUSE take takeFused #-}

-- | What 'take' leaves.
drop :: Int -> [a] -> [a]
drop count list
  | count <= 0 = list
  | otherwise = case list of
      [] -> []
      _ : rest -> drop (count - 1) rest

-- | 'take' and 'drop' in one pass.
splitAt :: Int -> [a] -> ([a], [a])
splitAt count list = if count <= 0 then ([], list) else go lookAhead count list
  where
    go :: Int -> Int -> [a] -> ([a], [a])
    go !_ !_ [] = ([], [])
    go steps n (x : rest)
      | n == 1 = ([x], rest)
      | steps > 0 && isEvaluated rest = case go (steps - 1) (n - 1) rest of
          (front, back) -> (x : front, back)
      | otherwise = let (front, back) = go lookAhead (n - 1) rest in (x : front, back)

-- | The longest prefix whose elements satisfy a condition.
takeWhile, takeWhileFused :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile keep (x : rest) = if keep x then x : takeWhile keep rest else []
takeWhileFused keep list =
  build (\cons nil -> foldr (\x rest -> if keep x then cons x rest else nil) nil list)
{-# FUSE takeWhile takeWhileFused #-}

-- | What 'takeWhile' leaves.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile skip list@(x : rest) = if skip x then dropWhile skip rest else list

-- | 'takeWhile' and 'dropWhile' in one pass.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span keep list@(x : rest)
  | keep x = let (front, back) = span keep rest in (x : front, back)
  | otherwise = ([], list)

-- | Splits before the first element that satisfies a condition.
break :: (a -> Bool) -> [a] -> ([a], [a])
break _ [] = ([], [])
break stop list@(x : rest)
  | stop x = ([], list)
  | otherwise = let (front, back) = break stop rest in (x : front, back)

-- Searching

-- | Whether a value occurs in a list.
elem, elemFused :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem wanted (x : rest) = wanted == x || elem wanted rest
elemFused wanted list = foldr (\x rest -> wanted == x || rest) False list
{-# FUSE elem elemFused #-}

-- | Whether a value is missing from a list.
notElem :: Eq a => a -> [a] -> Bool
notElem wanted list = not (elem wanted list)
{-# INLINE notElem #-}

-- | The value of the first pair with a key.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup wanted ((key, value) : rest) = if wanted == key then Just value else lookup wanted rest

-- Zipping

-- | Pairs the elements of two lists, up to the end of the shorter.
zip, zipFused :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []
zipFused first second = zipWithFused (,) first second
{-# FUSE zip zipFused #-}

-- | Combines the elements of two lists, up to the end of the shorter.
zipWith, zipWithFused :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []
zipWithFused f first second = build (\cons nil ->
  let step x continue = oneShot (\others -> case others of
        [] -> nil
        y : ys -> cons (f x y) (continue ys))
   in foldr step (\_ -> nil) first second)
{-# FUSE zipWith zipWithFused #-}
{-# INLINE zipWithFused #-}

-- | 'zip' for three lists.
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs
zip3 _ _ _ = []

-- | 'zipWith' for three lists.
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

-- | Splits a list of pairs.
unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

-- | Splits a list of triples.
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

-- Text

-- | Whether a character is a Unicode space, or one of @\\t\\n\\v\\f\\r@.
isSpace :: Char -> Bool
isSpace c
  | code <= 32 = code == 32 || wordLessEqual (code - 9) 4
  | otherwise = code >= 0xA0 && isWideSpace code
  where
    !code = ord c

isWideSpace :: Int -> Bool
isWideSpace code =
  code == 0xA0 || code == 0x1680 || wordLessEqual (code - 0x2000) 10
    || code == 0x202F || code == 0x205F || code == 0x3000
{-# NOINLINE isWideSpace #-}

-- | Whether a character is one of @0@ to @9@.
isDigit :: Char -> Bool
isDigit c = wordLessEqual (ord c - 48) 9

-- | Splits text at its newlines.
lines :: String -> [String]
lines [] = []
lines text = let (line, later) = upTo (== '\n') lines text in line : later

-- The text up to a separator, and what becomes of the text after it. That is a component of the
-- pair, so that it holds on to none of the first.
upTo :: (Char -> Bool) -> (String -> [String]) -> String -> (String, [String])
upTo isSeparator continue = go lookAhead
  where
    go :: Int -> String -> (String, [String])
    go !_ [] = ([], [])
    go steps (c : rest)
      | isSeparator c = ([], continue rest)
      | steps > 0 && isEvaluated rest && startsEvaluated rest = case go (steps - 1) rest of
          (front, later) -> (c : front, later)
      | otherwise = let (front, later) = go lookAhead rest in (c : front, later)
    startsEvaluated :: String -> Bool
    startsEvaluated [] = True
    startsEvaluated (c : _) = isEvaluated c
{-# INLINE upTo #-}

-- | Ends each line with a newline, and joins them.
unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

-- | Splits text at its runs of white space.
words :: String -> [String]
words [] = []
words (c : rest)
  | isSpace c = words rest
  | otherwise = let (word, later) = upTo isSpace words rest in (c : word) : later

-- | Joins words with single spaces.
unwords :: [String] -> String
unwords [] = []
unwords (first : others) = first ++ go others
  where
    go [] = []
    go (word : rest) = ' ' : (word ++ go rest)
