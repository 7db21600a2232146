-- | Functions on lists.
module Data.List
  ( -- * Basics
    (++), head, last, tail, init, uncons, singleton, null, length
    -- * Transforming
  , map, reverse, intersperse, intercalate, transpose, subsequences, permutations
    -- * Folding
  , foldl, foldl', foldl1, foldl1', foldr, foldr1
  , concat, concatMap, and, or, any, all, sum, product, maximum, minimum, maximumBy, minimumBy
    -- * Building
  , scanl, scanl', scanl1, scanr, scanr1, mapAccumL, mapAccumR
  , iterate, iterate', repeat, replicate, cycle, unfoldr
    -- * Sublists
  , take, drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix
  , group, groupBy, inits, tails, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf
    -- * Searching
  , elem, notElem, lookup, find, filter, partition
  , (!!), elemIndex, elemIndices, findIndex, findIndices
    -- * Zipping
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, module Gic.List.Zip
    -- * Text
  , lines, words, unlines, unwords
    -- * Lists as sets
  , nub, nubBy, delete, deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy
    -- * Ordered lists
  , sort, sortBy, sortOn, insert, insertBy
    -- * Counts of any integral type
  , genericLength, genericTake, genericDrop, genericSplitAt, genericIndex, genericReplicate
  ) where

import Data.Foldable (find, foldl', maximumBy, minimumBy)
import Data.Maybe (listToMaybe)
import Data.Traversable (mapAccumL, mapAccumR)
import Gic.Base (build)
import Gic.List (foldl1', iterate', scanl', uncons)
import Gic.List.Sort
import Gic.List.Zip

infix 5 \\

-- | A list of one element.
singleton :: a -> [a]
singleton x = [x]

-- | Puts a separator between the elements.
intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (first : others) = first : go others
  where
    go [] = []
    go (x : rest) = separator : x : go rest

-- | Joins lists, with a separator between them.
intercalate :: [a] -> [[a]] -> [a]
intercalate _ [] = []
intercalate separator (first : others) = first ++ go others
  where
    go [] = []
    go (list : rest) = separator ++ list ++ go rest

-- | Swaps rows and columns. A row that is too short is skipped.
transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : column) : transpose (xs : others)
  where
    (column, others) = peel rows
    peel [] = ([], [])
    peel ([] : rest) = peel rest
    peel ((y : ys) : rest) = let (heads, rests) = peel rest in (y : heads, ys : rests)

-- | Every choice of elements, each in the list's order.
subsequences :: [a] -> [[a]]
subsequences list = [] : inhabited list
  where
    inhabited [] = []
    inhabited (x : rest) = [x] : withAndWithout x (inhabited rest)
    withAndWithout _ [] = []
    withAndWithout x (choice : rest) = choice : (x : choice) : withAndWithout x rest

-- | Every order of the elements. Those that move only the first @n@ come first.
permutations :: [a] -> [[a]]
permutations list = list : moving 0 [] list
  where
    -- Moves the next element to each place among the @count@ before it, in each of their orders.
    moving :: Int -> [a] -> [a] -> [[a]]
    moving !_ _ [] = []
    moving count before (x : after) =
      foldr (\order -> places count [] (order ++ after)) later (permutations before)
      where
        later = moving (count + 1) (x : before) after
        places n passed rest@(y : ys) others
          | n > 0 = foldl' (flip (:)) (x : rest) passed : places (n - 1) (y : passed) ys others
        places _ _ _ others = others

-- | Builds a list from a seed, until the function gives 'Nothing'.
unfoldr, unfoldrFused :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr step next
unfoldrFused step start = build (\cons nil ->
  let go seed = case step seed of
        Nothing -> nil
        Just (x, next) -> cons x (go next)
   in go start)
{-# FUSE unfoldr unfoldrFused #-}

-- | Drops the longest suffix whose elements satisfy a condition.
dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd skip (x : rest) = if skip x && null kept then [] else x : kept
  where
    kept = dropWhileEnd skip rest

-- | What follows a prefix, if the list starts with it.
stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] list = Just list
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

-- | Splits a list into runs of equal elements.
group :: Eq a => [a] -> [[a]]
group list = groupBy (==) list

-- | Splits a list into runs whose elements are related to the run's first.
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy related (x : rest) = (x : run) : groupBy related later
  where
    (run, later) = span (related x) rest

-- | Every prefix, shortest first.
inits :: [a] -> [[a]]
inits list = [] : go 1 list
  where
    go !_ [] = []
    go count (_ : rest) = take count list : go (count + 1) rest

-- | Every suffix, longest first.
tails, tailsFused :: [a] -> [[a]]
tails list = list : case list of
  [] -> []
  _ : rest -> tails rest
tailsFused whole = build (\cons nil ->
  let go list = cons list (case list of { [] -> nil; _ : rest -> go rest }) in go whole)
{-# FUSE tails tailsFused #-}

-- | Whether the second list starts with the first.
isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isPrefixOf _ [] = False

-- | Whether the second list ends with the first.
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf suffix list = lead suffix list
  where
    -- Sends one cursor ahead by the suffix's length, and then moves two until it ends.
    lead [] ahead = suffix == follow list ahead
    lead (_ : rest) (_ : ahead) = lead rest ahead
    lead _ [] = False
    follow (_ : behind) (_ : ahead) = follow behind ahead
    follow behind _ = behind

-- | Whether the first list occurs, unbroken, in the second.
isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf part list = isPrefixOf part list || case list of
  [] -> False
  _ : rest -> isInfixOf part rest

-- | Whether the first list's elements occur in the second, in order.
isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf wanted@(x : xs) (y : ys) = isSubsequenceOf (if x == y then xs else wanted) ys

-- | The elements that satisfy a condition, and those that do not.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition test (x : rest) = if test x then (x : yes, no) else (yes, x : no)
  where
    (yes, no) = partition test rest

-- | The position of a value's first occurrence.
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex wanted list = findIndex (wanted ==) list

-- | The positions of a value.
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices wanted list = findIndices (wanted ==) list

-- | The position of the first element that satisfies a condition.
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex test list = listToMaybe (findIndices test list)

-- | The positions of the elements that satisfy a condition.
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices test list = go 0 list
  where
    go !_ [] = []
    go position (x : rest)
      | test x = position : go (position + 1) rest
      | otherwise = go (position + 1) rest

-- | Keeps the first occurrence of each element. It takes quadratic time.
nub :: Eq a => [a] -> [a]
nub list = nubBy (==) list

-- | 'nub', with a given equality.
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy equal list = go [] list
  where
    go _ [] = []
    go seen (x : rest) = if any (`equal` x) seen then go seen rest else x : go (x : seen) rest

-- | Removes a value's first occurrence.
delete :: Eq a => a -> [a] -> [a]
delete unwanted list = deleteBy (==) unwanted list

-- | 'delete', with a given equality.
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy equal unwanted (x : rest)
  | equal unwanted x = rest
  | otherwise = x : deleteBy equal unwanted rest

-- | Deletes each element of the second list from the first.
(\\) :: Eq a => [a] -> [a] -> [a]
list \\ unwanted = deleteFirstsBy (==) list unwanted

-- | '\\', with a given equality.
deleteFirstsBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy equal list unwanted = foldl (\rest x -> deleteBy equal x rest) list unwanted

-- | The first list, and then the new elements of the second.
union :: Eq a => [a] -> [a] -> [a]
union first second = unionBy (==) first second

-- | 'union', with a given equality.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy equal first second = first ++ deleteFirstsBy equal (nubBy equal second) first

-- | The elements of the first list that are in the second.
intersect :: Eq a => [a] -> [a] -> [a]
intersect first second = intersectBy (==) first second

-- | 'intersect', with a given equality.
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy equal first second
  | null first || null second = []
  | otherwise = filter (\x -> any (equal x) second) first

-- | Inserts a value before the first element that is not less.
insert :: Ord a => a -> [a] -> [a]
insert new list = insertBy compare new list

-- | 'insert', with a given order.
insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order new (x : rest) | GT <- order new x = x : insertBy order new rest
insertBy _ new list = new : list

-- | 'length', at any numeric type. It is as lazy as that type's addition.
genericLength :: Num i => [a] -> i
genericLength [] = 0
genericLength (_ : rest) = 1 + genericLength rest

-- | 'take' and 'drop', with any integral count.
genericTake, genericDrop :: Integral i => i -> [a] -> [a]
genericTake count list
  | count > 0, x : rest <- list = x : genericTake (count - 1) rest
  | otherwise = []
genericDrop count list
  | count > 0, _ : rest <- list = genericDrop (count - 1) rest
  | otherwise = list

-- | 'splitAt', with any integral count.
genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt count list
  | count > 0, x : rest <- list =
      let (front, back) = genericSplitAt (count - 1) rest in (x : front, back)
  | otherwise = ([], list)

-- | '!!', with any integral position.
genericIndex :: Integral i => [a] -> i -> a
genericIndex [] _ = error "List.genericIndex: index too large."
genericIndex (x : rest) position = case compare position 0 of
  LT -> error "List.genericIndex: negative argument."
  EQ -> x
  GT -> genericIndex rest (position - 1)

-- | 'replicate', with any integral count.
genericReplicate :: Integral i => i -> a -> [a]
genericReplicate count x = genericTake count (repeat x)
