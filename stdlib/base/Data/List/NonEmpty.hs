-- | Lists with at least one element. Most functions are like their namesakes in "Data.List".
module Data.List.NonEmpty
  ( NonEmpty (..), nonEmpty, fromList, toList, singleton, (<|), cons, uncons
  , head, tail, last, init, length, (!!), map, reverse, intersperse, transpose
  , scanl, scanr, scanl1, scanr1, inits, tails, iterate, repeat, cycle, unfold, unfoldr, some1
  , take, drop, splitAt, takeWhile, dropWhile, span, break, filter, partition, isPrefixOf
  , group, groupBy, groupWith, groupAllWith, group1, groupBy1, groupWith1, groupAllWith1
  , nub, nubBy, insert, sort, sortBy, sortWith, zip, zipWith, unzip, xor
  ) where

import Data.Foldable qualified as Foldable
import Data.Function (on)
import Data.List qualified as List
import Gic.Base (Alternative (..), NonEmpty (..), liftA2)
import Prelude hiding
  ( break, cycle, drop, dropWhile, filter, head, init, iterate, last, length, map, repeat, reverse
  , scanl, scanl1, scanr, scanr1, span, splitAt, tail, take, takeWhile, unzip, zip, zipWith, (!!) )

infixr 5 <|
infixl 9 !!

-- | A list as a 'NonEmpty', unless it is empty.
nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : rest) = Just (x :| rest)

-- | A list as a 'NonEmpty'. It must not be empty.
fromList :: [a] -> NonEmpty a
fromList [] = error "NonEmpty.fromList: empty list"
fromList (x : rest) = x :| rest

-- | The elements as a list.
toList :: NonEmpty a -> [a]
toList ~(x :| rest) = x : rest

-- Applies a list function that never empties a list.
asList :: ([a] -> [b]) -> NonEmpty a -> NonEmpty b
asList f list = fromList (f (toList list))

singleton :: a -> NonEmpty a
singleton x = x :| []

-- | Puts an element in front.
(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| list = x :| toList list
cons = (<|)

-- | The first element, and the others if there are any.
uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| rest) = (x, nonEmpty rest)

head, last :: NonEmpty a -> a
head (x :| _) = x
last list = List.last (toList list)

tail, init :: NonEmpty a -> [a]
tail (_ :| rest) = rest
init list = List.init (toList list)

length :: NonEmpty a -> Int
length (_ :| rest) = 1 + List.length rest

(!!) :: NonEmpty a -> Int -> a
list !! position
  | position < 0 = error "NonEmpty.!! negative argument"
  | otherwise = toList list List.!! position

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map = fmap

reverse :: NonEmpty a -> NonEmpty a
reverse = asList List.reverse

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse separator = asList (List.intersperse separator)

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose = asList (List.map fromList . List.transpose . List.map toList)

scanl :: Foldable f => (b -> a -> b) -> b -> f a -> NonEmpty b
scanl step start = fromList . List.scanl step start . Foldable.toList

scanr :: Foldable f => (a -> b -> b) -> b -> f a -> NonEmpty b
scanr step end = fromList . List.scanr step end . Foldable.toList

scanl1, scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 step = asList (List.scanl1 step)
scanr1 step = asList (List.scanr1 step)

inits, tails :: Foldable f => f a -> NonEmpty [a]
inits = fromList . List.inits . Foldable.toList
tails = fromList . List.tails . Foldable.toList

iterate :: (a -> a) -> a -> NonEmpty a
iterate f x = x :| List.iterate f (f x)

repeat :: a -> NonEmpty a
repeat x = x :| List.repeat x

cycle :: NonEmpty a -> NonEmpty a
cycle = asList List.cycle

-- | Builds a list from a seed. Each step gives an element, and perhaps another seed.
unfold, unfoldr :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfold = unfoldr
unfoldr step seed = case step seed of (x, next) -> x :| List.unfoldr (fmap step) next

-- | One or more.
some1 :: Alternative f => f a -> f (NonEmpty a)
some1 item = liftA2 (:|) item (many item)

take, drop :: Int -> NonEmpty a -> [a]
take count = List.take count . toList
drop count = List.drop count . toList

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt count = List.splitAt count . toList

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile test = List.takeWhile test . toList
dropWhile test = List.dropWhile test . toList
filter test = List.filter test . toList

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span test = List.span test . toList
break test = List.break test . toList
partition test = List.partition test . toList

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf prefix = List.isPrefixOf prefix . toList

group :: (Foldable f, Eq a) => f a -> [NonEmpty a]
group = groupBy (==)

groupBy :: Foldable f => (a -> a -> Bool) -> f a -> [NonEmpty a]
groupBy related = List.map fromList . List.groupBy related . Foldable.toList

-- | Groups neighbours that have equal keys.
groupWith :: (Foldable f, Eq b) => (a -> b) -> f a -> [NonEmpty a]
groupWith key = groupBy ((==) `on` key)

-- | Sorts by a key, and groups the elements that have equal keys.
groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith key = groupWith key . List.sortBy (compare `on` key)

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 = asList group

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 related = asList (groupBy related)

groupWith1 :: Eq b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupWith1 key = asList (groupWith key)

groupAllWith1 :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupAllWith1 key = asList (groupAllWith key)

nub :: Eq a => NonEmpty a -> NonEmpty a
nub = asList List.nub

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy equal = asList (List.nubBy equal)

insert :: (Foldable f, Ord a) => a -> f a -> NonEmpty a
insert new = fromList . List.insert new . Foldable.toList

sort :: Ord a => NonEmpty a -> NonEmpty a
sort = asList List.sort

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy order = asList (List.sortBy order)

-- | Sorts by a key.
sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith key = sortBy (compare `on` key)

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

-- | Whether an odd number of elements are true.
xor :: NonEmpty Bool -> Bool
xor = Foldable.foldl' (/=) False
