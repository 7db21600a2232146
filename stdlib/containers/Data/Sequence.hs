-- | Finite sequences with cheap access to both ends, indexing, splitting and concatenation. Import
-- this module qualified.
--
-- A sequence is strict in its length and lazy in its elements. Costs are amortized, and d in one is
-- the distance from a position to the nearer end.
--
-- @Empty@, @x :<| rest@ and @rest :|> x@ are patterns as well as expressions.
module Data.Sequence
  ( Seq (Empty, (:<|), (:|>))
    -- * Building
  , empty, singleton, (<|), (|>), (><), fromList, fromFunction, fromArray
  , replicate, replicateA, replicateM, cycleTaking, iterateN, unfoldr, unfoldl
    -- * Ends
  , null, length, ViewL (..), viewl, ViewR (..), viewr
    -- * Scans and parts
  , scanl, scanl1, scanr, scanr1, tails, inits, chunksOf
  , takeWhileL, takeWhileR, dropWhileL, dropWhileR, spanl, spanr, breakl, breakr, partition, filter
    -- * Sorting
  , sort, sortBy, sortOn, unstableSort, unstableSortBy, unstableSortOn
    -- * Positions
  , lookup, (!?), index, adjust, adjust', update, take, drop, insertAt, deleteAt, splitAt
  , elemIndexL, elemIndicesL, elemIndexR, elemIndicesR
  , findIndexL, findIndicesL, findIndexR, findIndicesR
    -- * Folds and transformations
  , foldMapWithIndex, foldlWithIndex, foldrWithIndex
  , mapWithIndex, traverseWithIndex, reverse, intersperse
  , zip, zipWith, zip3, zipWith3, zip4, zipWith4, unzip, unzipWith
  ) where

import Control.Applicative (Alternative, liftA2)
import Control.Applicative qualified as Applicative
import Control.Monad (MonadPlus)
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Foldable (foldl', toList)
import Data.Foldable qualified as Foldable
import Data.Functor.Classes
import Data.Functor.Identity
import Data.Ix (Ix)
import Data.List qualified as List
import Data.Maybe (listToMaybe)
import Data.String (IsString (..))
import Gic.Array.Immutable (Array)
import Gic.Container
import Gic.NFData
import Gic.Prim (changeType)
import Gic.Sequence.Ends
import Gic.Sequence.Tree (Found (..), Item (..), Split (..), View (..))
import Gic.Sequence.Tree qualified as Tree
import Prelude hiding
  ( drop, filter, length, lookup, null, replicate, reverse, scanl, scanl1, scanr, scanr1, splitAt
  , take, unzip, zip, zip3, zipWith, zipWith3
  )

infixr 5 ><, :<
infixl 5 :>
infixl 9 !?

-- | The first element and the rest.
data ViewL a = EmptyL | a :< Seq a
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

-- | The last element and the rest.
data ViewR a = EmptyR | Seq a :> a
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

-- | O(1). A sequence of one element.
singleton :: a -> Seq a
singleton x = Seq (Tree.Single (Item x))

-- | O(log (min m n)). Concatenation.
(><) :: Seq a -> Seq a -> Seq a
Seq left >< Seq right = Seq (Tree.append left [] right)

-- | O(n). The elements of a finite list.
fromList :: [a] -> Seq a
fromList items = Seq (Tree.fromList (asItems items))
  where
    -- 'Item' is a newtype, so the list needs no copy.
    asItems :: [b] -> [Item b]
    asItems = changeType

-- | A sequence of a given length, whose parts are computed from their positions when needed.
fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction count f
  | count < 0 = error "Data.Sequence.fromFunction called with negative len"
  | otherwise = Seq (Tree.tabulate count 1 0 (\i -> Item (f i)))

-- | O(n). The elements of an array, in the order of their indices.
fromArray :: Ix i => Array i a -> Seq a
fromArray = fromList . toList

-- | O(log n). Copies of one value.
replicate :: Int -> a -> Seq a
replicate count x
  | count < 0 = error "replicate takes a nonnegative integer argument"
  | otherwise = runIdentity (replicateA count (Identity x))

-- | The results of running an action a number of times.
replicateA, replicateM :: Applicative f => Int -> f a -> f (Seq a)
replicateA count action
  | count < 0 = error "replicateA takes a nonnegative integer argument"
  | otherwise = Seq <$> Tree.replicateA count 1 (Item <$> action)
replicateM = replicateA

-- | A number of elements, from a sequence repeated as often as that needs.
cycleTaking :: Int -> Seq a -> Seq a
cycleTaking count !items
  | count <= 0 = empty
  | null items = error "cycleTaking cannot take a positive number of elements from an empty cycle."
  | count - length items <= length items = items `upTo` count
  | otherwise = cycleTaking count (items >< items)
  where
    upTo once total = take total once >< take (total - length once) once

-- | O(n). A number of repeated applications of a function, from none up.
iterateN :: Int -> (a -> a) -> a -> Seq a
iterateN count f x
  | count < 0 = error "iterateN takes a nonnegative integer argument"
  | otherwise = fromList (List.take count (iterate f x))

-- | Builds a sequence from a seed, from the left.
unfoldr :: (b -> Maybe (a, b)) -> b -> Seq a
unfoldr step = fromList . List.unfoldr step

-- | Builds a sequence from a seed, from the right.
unfoldl :: (b -> Maybe (b, a)) -> b -> Seq a
unfoldl step = go empty
  where
    go !later seed = maybe later (\(next, x) -> go (x <| later) next) (step seed)

-- | O(1). Whether there are no elements.
null :: Seq a -> Bool
null (Seq Tree.Nil) = True
null _ = False

-- | O(1). The number of elements.
length :: Seq a -> Int
length (Seq tree) = Tree.size tree

-- | O(1). Looks at the first element.
viewl :: Seq a -> ViewL a
viewl (Seq tree) = case Tree.viewFirst tree of
  View (Item x) rest -> x :< Seq rest
  Exhausted -> EmptyL
{-# INLINE viewl #-}

-- | O(1). Looks at the last element.
viewr :: Seq a -> ViewR a
viewr (Seq tree) = case Tree.viewLast tree of
  View (Item x) rest -> Seq rest :> x
  Exhausted -> EmptyR
{-# INLINE viewr #-}

-- | O(n). The partial results of a left fold.
scanl :: (a -> b -> a) -> a -> Seq b -> Seq a
scanl f start = fromList . List.scanl f start . toList

-- | O(n). The partial results of a right fold.
scanr :: (a -> b -> b) -> b -> Seq a -> Seq b
scanr f end = fromList . List.scanr f end . toList

-- | O(n). Scans that start from an end of a sequence that must not be empty.
scanl1, scanr1 :: (a -> a -> a) -> Seq a -> Seq a
scanl1 f = fromList . List.scanl1 f . nonEmpty "scanl1 takes a nonempty sequence as an argument"
scanr1 f = fromList . List.scanr1 f . nonEmpty "scanr1 takes a nonempty sequence as an argument"

nonEmpty :: String -> Seq a -> [a]
nonEmpty message items = if null items then error message else toList items

-- | All the suffixes, longest first, or all the prefixes, shortest first. Each costs O(log d).
tails, inits :: Seq a -> Seq (Seq a)
tails items = fromFunction (length items + 1) (`drop` items)
inits items = fromFunction (length items + 1) (`take` items)

-- | Consecutive pieces of one length, but for a shorter last one.
chunksOf :: Int -> Seq a -> Seq (Seq a)
chunksOf width items
  | null items = empty
  | width <= 0 =
      error "chunksOf: A non-empty sequence can only be broken up into positively-sized chunks."
  | otherwise =
      fromFunction ((length items - 1) `quot` width + 1) (\i -> take width (drop (i * width) items))

-- | Keeps or removes the longest prefix (L) or suffix (R) whose elements pass a test.
takeWhileL, takeWhileR, dropWhileL, dropWhileR :: (a -> Bool) -> Seq a -> Seq a
takeWhileL test = fst . spanl test
takeWhileR test = fst . spanr test
dropWhileL test = snd . spanl test
dropWhileR test = snd . spanr test

-- | The longest prefix (l) or suffix (r) whose elements pass a test, or for the breaks fail it, and
-- then the rest.
spanl, spanr, breakl, breakr :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
spanl test = breakl (not . test)
spanr test = breakr (not . test)
breakl test items = maybe (items, empty) (`splitAt` items) (findIndexL test items)
breakr test items = case findIndexR test items of
  Nothing -> (items, empty)
  Just i -> case splitAt (i + 1) items of (rest, suffix) -> (suffix, rest)

-- | O(n). The elements that pass a test, and those that fail.
partition :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
partition test = toTuple . foldl' place (Pair empty empty)
  where
    place (Pair yes no) x = if test x then Pair (yes |> x) no else Pair yes (no |> x)

-- | O(n). The elements that pass a test.
filter :: (a -> Bool) -> Seq a -> Seq a
filter test = foldl' (\kept x -> if test x then kept |> x else kept) empty

-- | O(n log n). Sorts. Only the versions without "unstable" promise to keep equal elements in order.
sort, unstableSort :: Ord a => Seq a -> Seq a
sort = sortBy compare
unstableSort = sort

sortBy, unstableSortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order = fromList . List.sortBy order . toList
unstableSortBy = sortBy

sortOn, unstableSortOn :: Ord b => (a -> b) -> Seq a -> Seq a
sortOn key = fromList . List.sortOn key . toList
unstableSortOn = sortOn

within :: Int -> Seq a -> Bool
within i items = 0 <= i && i < length items

-- | O(log d). The element at a position from 0, if there is one.
lookup :: Int -> Seq a -> Maybe a
lookup i items@(Seq tree)
  | i `within` items = case Tree.find i tree of Found _ (Item x) -> Just x
  | otherwise = Nothing
{-# INLINE lookup #-}

-- | 'lookup' with the sequence first.
(!?) :: Seq a -> Int -> Maybe a
items !? i = lookup i items

-- | O(log d). The element at a position that must be in the sequence.
index :: Seq a -> Int -> a
index items i = maybe (outOfBounds i) id (lookup i items)

outOfBounds :: Int -> a
outOfBounds i = error ("index out of bounds in call to: Data.Sequence.index " ++ show i)
{-# NOINLINE outOfBounds #-}

-- | O(log d). Changes the element at a position, if there is one. The primed version is strict.
adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f = replace (\_ (Item x) -> Held (Item (f x)))
adjust' f = replace (\_ (Item x) -> strictly (Item (f x)))

-- | O(log d). Replaces the element at a position, if there is one.
update :: Int -> a -> Seq a -> Seq a
update i x = replace (\_ _ -> Held (Item x)) i

replace :: (Int -> Item a -> Held (Item a)) -> Int -> Seq a -> Seq a
replace f i items@(Seq tree) = if i `within` items then Seq (Tree.adjust f i tree) else items

-- | O(log d). Keeps or removes a number of first elements.
take, drop :: Int -> Seq a -> Seq a
take count = fst . splitAt count
drop count = snd . splitAt count

-- | O(log d). Both 'take' and 'drop'.
splitAt :: Int -> Seq a -> (Seq a, Seq a)
splitAt count items@(Seq tree)
  | count <= 0 = (empty, items)
  | count >= length items = (items, empty)
  | otherwise = case Tree.split count tree of
      Split before x after -> (Seq before, Seq (Tree.cons x after))

-- | O(log d). Adds an element at a position, or at the nearer end if there is no such position.
insertAt :: Int -> a -> Seq a -> Seq a
insertAt i x items@(Seq tree)
  | i <= 0 = x <| items
  | i >= length items = items |> x
  | otherwise = case Tree.split i tree of
      Split before old after -> Seq (Tree.append before [Item x, old] after)

-- | O(log d). Removes the element at a position, if there is one.
deleteAt :: Int -> Seq a -> Seq a
deleteAt i items@(Seq tree)
  | i `within` items = case Tree.split i tree of Split before _ after -> Seq before >< Seq after
  | otherwise = items

-- | The first (L) or last (R) position of a value.
elemIndexL, elemIndexR :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x = findIndexL (x ==)
elemIndexR x = findIndexR (x ==)

-- | The positions of a value, ascending (L) or descending (R).
elemIndicesL, elemIndicesR :: Eq a => a -> Seq a -> [Int]
elemIndicesL x = findIndicesL (x ==)
elemIndicesR x = findIndicesR (x ==)

-- | The first (L) or last (R) position whose element passes a test.
findIndexL, findIndexR :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL test = listToMaybe . findIndicesL test
findIndexR test = listToMaybe . findIndicesR test

-- | The positions whose elements pass a test, ascending (L) or descending (R).
findIndicesL, findIndicesR :: (a -> Bool) -> Seq a -> [Int]
findIndicesL test = foldrWithIndex (\i x rest -> if test x then i : rest else rest) []
findIndicesR test = foldlWithIndex (\rest i x -> if test x then i : rest else rest) []

-- | Folds that are also given the position of each element.
foldMapWithIndex :: Monoid m => (Int -> a -> m) -> Seq a -> m
foldMapWithIndex f = foldrWithIndex (\i x rest -> f i x <> rest) mempty

foldlWithIndex :: (b -> Int -> a -> b) -> b -> Seq a -> b
foldlWithIndex f start items =
  foldl (\before x !i -> f (before (i - 1)) i x) (const start) items (length items - 1)

foldrWithIndex :: (Int -> a -> b -> b) -> b -> Seq a -> b
foldrWithIndex f end = go 0 . toList
  where
    go !_ [] = end
    go i (x : rest) = f i x (go (i + 1) rest)

-- | O(n). Changes each element, given its position.
mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f (Seq tree) = Seq (Tree.mapWithOffset (\i (Item x) -> Item (f i x)) 0 tree)

-- | O(n). Runs an action for each element, given its position.
traverseWithIndex :: Applicative f => (Int -> a -> f b) -> Seq a -> f (Seq b)
traverseWithIndex f = sequenceA . mapWithIndex f

-- | O(n). The elements in the opposite order.
reverse :: Seq a -> Seq a
reverse (Seq tree) = Seq (Tree.reverse Held tree)

-- | O(n). Puts a value between the elements.
intersperse :: a -> Seq a -> Seq a
intersperse separator = fromList . List.intersperse separator . toList

-- | O(min m n). Pairs the elements at equal positions, as far as the shorter sequence goes.
zip :: Seq a -> Seq b -> Seq (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith f as bs = fromList (List.zipWith f (toList as) (toList bs))

zip3 :: Seq a -> Seq b -> Seq c -> Seq (a, b, c)
zip3 = zipWith3 (,,)

zipWith3 :: (a -> b -> c -> d) -> Seq a -> Seq b -> Seq c -> Seq d
zipWith3 f as bs cs = fromList (List.zipWith3 f (toList as) (toList bs) (toList cs))

zip4 :: Seq a -> Seq b -> Seq c -> Seq d -> Seq (a, b, c, d)
zip4 = zipWith4 (,,,)

zipWith4 :: (a -> b -> c -> d -> e) -> Seq a -> Seq b -> Seq c -> Seq d -> Seq e
zipWith4 f as bs cs ds = fromList (List.zipWith4 f (toList as) (toList bs) (toList cs) (toList ds))

-- | O(n). Separates pairs.
unzip :: Seq (a, b) -> (Seq a, Seq b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

unzipWith :: (a -> (b, c)) -> Seq a -> (Seq b, Seq c)
unzipWith f = unzip . fmap f

instance Eq a => Eq (Seq a) where
  (==) = liftEq (==)

instance Ord a => Ord (Seq a) where
  compare = liftCompare compare

instance Show a => Show (Seq a) where
  showsPrec precedence = showsFromList precedence . shows . toList

instance Read a => Read (Seq a) where
  readsPrec = readsFromList fromList reads

instance Eq1 Seq where
  liftEq equal x y = length x == length y && liftEq equal (toList x) (toList y)

instance Ord1 Seq where
  liftCompare order x y = liftCompare order (toList x) (toList y)

instance Show1 Seq where
  liftShowsPrec _ many precedence = showsFromList precedence . many . toList

instance Read1 Seq where
  liftReadsPrec _ many = readsFromList fromList many

instance a ~ Char => IsString (Seq a) where
  fromString = fromList

instance Semigroup (Seq a) where
  (<>) = (><)

instance Monoid (Seq a) where
  mempty = empty

instance Functor Seq where
  fmap f (Seq tree) = Seq (fmap (\(Item x) -> Item (f x)) tree)
  x <$ items = replicate (length items) x

instance Foldable.Foldable Seq where
  foldr f end (Seq tree) = foldr (\(Item x) rest -> f x rest) end tree
  foldl f start (Seq tree) = foldl (\before (Item x) -> f before x) start tree
  foldl' f start (Seq tree) = foldl' (\before (Item x) -> f before x) start tree
  foldr1 f = foldr1 f . nonEmpty "foldr1: empty sequence"
  foldl1 f = foldl1 f . nonEmpty "foldl1: empty sequence"
  length = length
  null = null
  sum = foldl' (+) 0
  product = foldl' (*) 1

instance Traversable Seq where
  traverse f (Seq tree) = Seq <$> traverse (\(Item x) -> Item <$> f x) tree

instance Applicative Seq where
  pure = singleton
  (<*>) = liftA2 id
  liftA2 f as bs = let row = toList bs in fromList [f a b | a <- toList as, b <- row]
  as *> bs = cycleTaking (length as * length bs) bs

instance Monad Seq where
  items >>= f = foldl' (\before x -> before >< f x) empty items
  (>>) = (*>)

instance MonadFail Seq where
  fail _ = empty

instance Alternative Seq where
  empty = empty
  (<|>) = (><)

instance MonadPlus Seq

instance MonadFix Seq where
  mfix f = fromFunction (length (f strict)) (\i -> fix (\x -> f x `index` i))
    where
      strict = error "mfix for Data.Sequence.Seq applied to strict function."

instance MonadZip Seq where
  mzipWith = zipWith
  munzip = unzip

instance NFData a => NFData (Seq a) where
  rnf = foldl' (\_ x -> rnf x) ()
