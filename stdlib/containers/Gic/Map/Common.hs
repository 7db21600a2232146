-- | The operations that "Data.Map.Lazy" and "Data.Map.Strict" share, and the instances.
module Gic.Map.Common
  ( module Gic.Map.Query
  , empty
    -- * Removing
  , delete, deleteAt, deleteMin, deleteMax, deleteFindMin, deleteFindMax
  , minView, maxView, minViewWithKey, maxViewWithKey
    -- * Two maps
  , union, unions, difference, (\\), intersection, restrictKeys, withoutKeys, disjoint, compose
  , isSubmapOf, isSubmapOfBy, isProperSubmapOf, isProperSubmapOfBy
    -- * Filtering
  , filter, filterWithKey, partition, partitionWithKey
  , takeWhileAntitone, dropWhileAntitone, spanAntitone
  , split, splitLookup, splitRoot, take, drop, splitAt
    -- * Changing keys
  , mapKeys, mapKeysMonotonic
  ) where

import Data.Foldable qualified as Foldable
import Data.Functor.Classes
import Gic.Container
import Gic.Map.Query
import Gic.Map.Store (Cut (..), cut)
import Gic.Map.Store qualified as Store
import Gic.Map.Tree
import Gic.NFData
import Gic.Set.Tree qualified as Set
import Prelude hiding (drop, filter, foldl, foldr, lookup, null, splitAt, take)

infixl 9 \\

-- | The map with no keys.
empty :: Map k a
empty = Leaf

-- | O(log n). Removes a key, if it is there.
delete :: Ord k => k -> Map k a -> Map k a
delete = Store.delete

-- | O(log n). Removes the entry at a position.
deleteAt :: Int -> Map k a -> Map k a
deleteAt = Store.updateAt "Map.deleteAt: index out of range" (\_ _ -> Nothing)

-- | O(log n). Removes the least or greatest key, if there is one.
deleteMin, deleteMax :: Map k a -> Map k a
deleteMin = maybe Leaf snd . minView
deleteMax = maybe Leaf snd . maxView

-- | O(log n). Takes the first or last entry from a map that must not be empty.
deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin = maybe (error message, Leaf) id . minViewWithKey
  where
    message = "Map.deleteFindMin: can not return the minimal element of an empty map"
deleteFindMax = maybe (error message, Leaf) id . maxViewWithKey
  where
    message = "Map.deleteFindMax: can not return the maximal element of an empty map"

-- | O(log n). The first or last value and the other entries, unless the map is empty.
minView, maxView :: Map k a -> Maybe (a, Map k a)
minView tree = minViewWithKey tree >>= \((_, x), rest) -> Just (x, rest)
maxView tree = maxViewWithKey tree >>= \((_, x), rest) -> Just (x, rest)

-- | O(log n). The first or last entry and the others, unless the map is empty.
minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey Leaf = Nothing
minViewWithKey (Node _ k x left right) = case extractMin k x left right of
  Extracted key value rest -> Just ((key, value), rest)
maxViewWithKey Leaf = Nothing
maxViewWithKey (Node _ k x left right) = case extractMax k x left right of
  Extracted key value rest -> Just ((key, value), rest)

-- | The entries of either map, preferring the first. Like the other operations on two maps it takes
-- O(m log (n/m + 1)), where m is the smaller size.
union :: Ord k => Map k a -> Map k a -> Map k a
union = Store.union (\_ x _ -> Held x)

-- | The entries of any of the maps, preferring earlier ones.
unions :: (Foldable f, Ord k) => f (Map k a) -> Map k a
unions = Foldable.foldl' union Leaf

-- | The entries of the first map whose keys are not in the second.
difference, (\\) :: Ord k => Map k a -> Map k b -> Map k a
difference Leaf _ = Leaf
difference tree Leaf = tree
difference tree (Node 1 k _ _ _) = delete k tree
difference tree@(Node _ k x left right) other = case cut k other of
  Cut below found above ->
    keepIf (Foldable.null found) tree k x (difference left below) (difference right above)
(\\) = difference

-- | The entries of the first map whose keys are in the second.
intersection :: Ord k => Map k a -> Map k b -> Map k a
intersection Leaf _ = Leaf
intersection _ Leaf = Leaf
intersection tree@(Node _ k x left right) other = case cut k other of
  Cut below found above ->
    keepIf (not (Foldable.null found)) tree k x (intersection left below) (intersection right above)

-- | Rebuilds a node from parts of its subtrees, with or without its own entry. An unchanged node
-- is not copied.
keepIf :: Bool -> Map k a -> k -> a -> Map k a -> Map k a -> Map k a
keepIf keep tree k x !left !right
  | not keep = append left right
  | size left + size right + 1 == size tree = tree
  | otherwise = join k x left right

-- | The entries whose keys are in a set.
restrictKeys :: Ord k => Map k a -> Set.Set k -> Map k a
restrictKeys = selectKeys True

-- | The entries whose keys are not in a set.
withoutKeys :: Ord k => Map k a -> Set.Set k -> Map k a
withoutKeys = selectKeys False

selectKeys :: Ord k => Bool -> Map k a -> Set.Set k -> Map k a
selectKeys _ Leaf _ = Leaf
selectKeys members tree Set.Leaf = if members then Leaf else tree
selectKeys members tree@(Node _ k x left right) set = case Set.cut k set of
  Set.Cut below found above ->
    keepIf (found == members) tree k x (selectKeys members left below) (selectKeys members right above)

-- | Whether no key is in both.
disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint Leaf _ = True
disjoint _ Leaf = True
disjoint (Node 1 k _ _ _) other = notMember k other
disjoint (Node _ k _ left right) other = case cut k other of
  Cut below Nothing above -> disjoint left below && disjoint right above
  _ -> False

-- | O(n log m). Looks each value of the second map up in the first.
compose :: Ord b => Map b c -> Map a b -> Map a c
compose Leaf !_ = Leaf
compose outer inner = Store.mapMaybe (\_ key -> lookup key outer) inner

-- | Whether each entry of the first map is in the second. A proper submap is also smaller.
isSubmapOf, isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf = isSubmapOfBy (==)
isProperSubmapOf = isProperSubmapOfBy (==)

-- | Whether each key of the first map is in the second, with values that pass a test.
isSubmapOfBy, isProperSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy test = go
  where
    go Leaf _ = True
    go (Node count k x left right) other = count <= size other && case cut k other of
      Cut below (Just y) above -> test x y && go left below && go right above
      _ -> False
isProperSubmapOfBy test tree other = size tree < size other && isSubmapOfBy test tree other

-- | O(n). The entries whose values pass a test.
filter :: (a -> Bool) -> Map k a -> Map k a
filter test = filterWithKey (\_ x -> test x)

-- | O(n). The entries that pass a test.
filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey test = go
  where
    go Leaf = Leaf
    go tree@(Node _ k x left right) = keepIf (test k x) tree k x (go left) (go right)

-- | O(n). The entries whose values pass a test, and the others.
partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition test = partitionWithKey (\_ x -> test x)

-- | O(n). The entries that pass a test, and the others.
partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey test = Store.mapEither (\k x -> if test k x then Left x else Right x)

-- | O(log n). The test must hold for a prefix of the keys and for no others.
takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone test tree = take (prefixLength test tree) tree
dropWhileAntitone test tree = drop (prefixLength test tree) tree

-- | O(log n). Both 'takeWhileAntitone' and 'dropWhileAntitone'.
spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone test tree = splitAt (prefixLength test tree) tree

prefixLength :: (k -> Bool) -> Map k a -> Int
prefixLength test = go 0
  where
    go !count Leaf = count
    go count (Node _ k _ left right)
      | test k = go (count + size left + 1) right
      | otherwise = go count left

-- | O(log n). The entries below a key, and those above it.
split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split !key tree = case cut key tree of Cut below _ above -> (below, above)

-- | O(log n). Like 'split', and also gives the value at the key.
splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup !key tree = case cut key tree of Cut below found above -> (below, found, above)

-- | O(1). Some pieces of the map, in ascending order.
splitRoot :: Map k b -> [Map k b]
splitRoot Leaf = []
splitRoot (Node _ k x left right) = [left, singleton k x, right]

-- | O(log n). Keeps or removes a number of the least keys.
take, drop :: Int -> Map k a -> Map k a
take !_ Leaf = Leaf
take wanted tree@(Node count k x left right)
  | wanted >= count = tree
  | wanted <= size left = take wanted left
  | otherwise = join k x left (take (wanted - size left - 1) right)
drop !_ Leaf = Leaf
drop unwanted tree@(Node _ k x left right)
  | unwanted <= 0 = tree
  | unwanted <= size left = join k x (drop unwanted left) right
  | otherwise = drop (unwanted - size left - 1) right

-- | O(log n). Both 'take' and 'drop'.
splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt count tree = toTuple (Pair (take count tree) (drop count tree))

-- | O(n log n). Where keys collide, the value of the greatest old key is kept.
mapKeys :: Ord k2 => (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeys f = fromList . foldrWithKey (\k x rest -> (f k, x) : rest) []

-- | O(n). The function must be strictly increasing.
mapKeysMonotonic :: (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeysMonotonic f = go
  where
    go Leaf = Leaf
    go (Node count k x left right) = Node count (f k) x (go left) (go right)

fromList :: Ord k => [(k, a)] -> Map k a
fromList = Store.fromList Held Store.insert

instance (Eq k, Eq a) => Eq (Map k a) where
  x == y = size x == size y && toAscList x == toAscList y

instance (Ord k, Ord a) => Ord (Map k a) where
  compare x y = compare (toAscList x) (toAscList y)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec precedence = showsFromList precedence . shows . toAscList

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec = readsFromList fromList reads

instance Eq2 Map where
  liftEq2 key value x y = size x == size y && liftEq (liftEq2 key value) (toAscList x) (toAscList y)

instance Ord2 Map where
  liftCompare2 key value x y = liftCompare (liftCompare2 key value) (toAscList x) (toAscList y)

instance Show2 Map where
  liftShowsPrec2 key manyKeys value manyValues precedence =
    showsFromList precedence . liftShowList2 key manyKeys value manyValues . toAscList

instance Eq k => Eq1 (Map k) where
  liftEq = liftEq2 (==)

instance Ord k => Ord1 (Map k) where
  liftCompare = liftCompare2 compare

instance Show k => Show1 (Map k) where
  liftShowsPrec = liftShowsPrec2 showsPrec showList

instance (Ord k, Read k) => Read1 (Map k) where
  liftReadsPrec one many = readsFromList fromList (liftReadList one many)

instance Ord k => Semigroup (Map k a) where
  (<>) = union

instance Ord k => Monoid (Map k a) where
  mempty = Leaf
  mconcat = unions

instance Functor (Map k) where
  fmap f = Store.map (\_ x -> Held (f x))
  (<$) x = Store.map (\_ _ -> Held x)

instance Foldable.Foldable (Map k) where
  foldMap f = foldMapWithKey (\_ x -> f x)
  foldr = foldr
  foldl = foldl
  foldr' = foldr'
  foldl' = foldl'
  toList = elems
  length = size
  null = null
  minimum = reduce "Data.Foldable.minimum (for Data.Map): empty map" min . elems
  maximum = reduce "Data.Foldable.maximum (for Data.Map): empty map" max . elems
  sum = foldl' (+) 0
  product = foldl' (*) 1

instance Traversable (Map k) where
  traverse f = Store.traverse Held (\_ x -> f x)

instance (NFData k, NFData a) => NFData (Map k a) where
  rnf = foldlWithKey' (\_ k x -> rnf k `seq` rnf x) ()
