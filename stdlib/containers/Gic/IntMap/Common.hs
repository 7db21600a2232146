-- | The operations that "Data.IntMap.Lazy" and "Data.IntMap.Strict" share, and the instances.
module Gic.IntMap.Common
  ( IntMap, Key, empty, null, size
    -- * Keys
  , lookup, (!?), (!), findWithDefault, member, notMember
  , lookupLT, lookupGT, lookupLE, lookupGE, lookupMin, lookupMax, findMin, findMax
    -- * Removing
  , delete, deleteMin, deleteMax, deleteFindMin, deleteFindMax
  , minView, maxView, minViewWithKey, maxViewWithKey
    -- * Two maps
  , union, unions, difference, (\\), intersection, restrictKeys, withoutKeys, disjoint, compose
  , isSubmapOf, isSubmapOfBy, isProperSubmapOf, isProperSubmapOfBy
    -- * Filtering
  , filter, filterWithKey, partition, partitionWithKey, split, splitLookup, splitRoot
    -- * Changing keys
  , mapKeys, mapKeysMonotonic
    -- * Folds
  , foldr, foldl, foldr', foldl'
  , foldrWithKey, foldlWithKey, foldrWithKey', foldlWithKey', foldMapWithKey
    -- * Conversions
  , elems, keys, assocs, toList, toAscList, toDescList, keysSet
  ) where

import Data.Foldable qualified as Foldable
import Data.Functor.Classes
import Gic.Container
import Gic.Container.Trie
import Gic.IntMap.Store qualified as Store
import Gic.IntMap.Tree
import Gic.IntSet.Tree qualified as Set
import Gic.NFData
import Gic.Prim (intAnd, intOr)
import Prelude hiding (filter, foldl, foldr, lookup, null)

infixl 9 !, !?, \\

-- | The map with no keys.
empty :: IntMap a
empty = Nil

-- | O(1). Whether there are no keys.
null :: IntMap a -> Bool
null Nil = True
null _ = False

-- | O(n). The number of keys.
size :: IntMap a -> Int
size = foldl' (\count _ -> count + 1) 0

-- | O(W). The value at a key, if there is one.
lookup :: Key -> IntMap a -> Maybe a
lookup key tree = case locate key tree of
  Tip _ x -> Just x
  _ -> Nothing
{-# INLINE lookup #-}

-- | 'lookup' with the map first.
(!?) :: IntMap a -> Key -> Maybe a
tree !? key = lookup key tree

-- | O(W). The value at a key that must be there.
(!) :: IntMap a -> Key -> a
tree ! key = findWithDefault (missingKey key) key tree

missingKey :: Key -> a
missingKey key = error ("IntMap.!: key " ++ show key ++ " is not an element of the map")
{-# NOINLINE missingKey #-}

-- | O(W). The value at a key, or else a default.
findWithDefault :: a -> Key -> IntMap a -> a
findWithDefault fallback key tree = maybe fallback id (lookup key tree)
{-# INLINE findWithDefault #-}

-- | O(W).
member, notMember :: Key -> IntMap a -> Bool
member key tree = not (notMember key tree)
notMember key tree = null (locate key tree)

-- | O(W). The entry with the nearest key that is less, greater, not greater or not less.
lookupLT, lookupGT, lookupLE, lookupGE :: Key -> IntMap a -> Maybe (Key, a)
lookupLT key tree = if key == minBound then Nothing else lookupLE (key - 1) tree
lookupGT key tree = if key == maxBound then Nothing else lookupGE (key + 1) tree
lookupLE !key = go Nil
  where
    go !lower (Branch pivot left right) = if key < pivot then go lower left else go left right
    go _ (Tip k x) | k <= key = Just (k, x)
    go lower _ = lookupMax lower
lookupGE !key = go Nil
  where
    go !higher (Branch pivot left right) = if key < pivot then go right left else go higher right
    go _ (Tip k x) | k >= key = Just (k, x)
    go higher _ = lookupMin higher

-- | O(W). The entry with the least or greatest key, if there is one.
lookupMin, lookupMax :: IntMap a -> Maybe (Key, a)
lookupMin (Branch _ left _) = lookupMin left
lookupMin (Tip k x) = Just (k, x)
lookupMin Nil = Nothing
lookupMax (Branch _ _ right) = lookupMax right
lookupMax tree = lookupMin tree

-- | O(W). The entry with the least or greatest key, in a map that must not be empty.
findMin, findMax :: IntMap a -> (Key, a)
findMin = maybe (error "findMin: empty map has no minimal element") id . lookupMin
findMax = maybe (error "findMax: empty map has no maximal element") id . lookupMax

-- | O(W). Removes a key, if it is there.
delete :: Key -> IntMap a -> IntMap a
delete !key tree = case tree of
  Branch pivot left right
    | key `outside` pivot -> tree
    | key < pivot -> branch pivot (delete key left) right
    | otherwise -> branch pivot left (delete key right)
  Tip k _ | k == key -> Nil
  _ -> tree

-- | O(W). Removes the least or greatest key, if there is one.
deleteMin, deleteMax :: IntMap a -> IntMap a
deleteMin (Branch pivot left right) = branch pivot (deleteMin left) right
deleteMin _ = Nil
deleteMax (Branch pivot left right) = branch pivot left (deleteMax right)
deleteMax _ = Nil

-- | O(W). Takes the first or last entry from a map that must not be empty.
deleteFindMin, deleteFindMax :: IntMap a -> ((Key, a), IntMap a)
deleteFindMin = maybe (error "deleteFindMin: empty map has no minimal element") id . minViewWithKey
deleteFindMax = maybe (error "deleteFindMax: empty map has no maximal element") id . maxViewWithKey

-- | O(W). The first or last value and the other entries, unless the map is empty.
minView, maxView :: IntMap a -> Maybe (a, IntMap a)
minView tree = minViewWithKey tree >>= \((_, x), rest) -> Just (x, rest)
maxView tree = maxViewWithKey tree >>= \((_, x), rest) -> Just (x, rest)

-- | O(W). The first or last entry and the others, unless the map is empty.
minViewWithKey, maxViewWithKey :: IntMap a -> Maybe ((Key, a), IntMap a)
minViewWithKey tree = lookupMin tree >>= \entry -> let !rest = deleteMin tree in Just (entry, rest)
maxViewWithKey tree = lookupMax tree >>= \entry -> let !rest = deleteMax tree in Just (entry, rest)

-- | The entries of either map, preferring the first. Like the other operations on two maps it takes
-- O(m + n).
union :: IntMap a -> IntMap a -> IntMap a
union = Store.union (\_ x _ -> Held x)

-- | The entries of any of the maps, preferring earlier ones.
unions :: Foldable f => f (IntMap a) -> IntMap a
unions = Foldable.foldl' union Nil

-- | The entries of the first map whose keys are not in the second.
difference, (\\) :: IntMap a -> IntMap b -> IntMap a
difference = Store.merge (\_ _ _ -> Nothing) id (const Nil)
(\\) = difference

-- | The entries of the first map whose keys are in the second.
intersection :: IntMap a -> IntMap b -> IntMap a
intersection = Store.merge (\_ x _ -> Just x) (const Nil) (const Nil)

-- | The entries whose keys are in a set.
restrictKeys :: IntMap a -> Set.IntSet -> IntMap a
restrictKeys = selectKeys True

-- | The entries whose keys are not in a set.
withoutKeys :: IntMap a -> Set.IntSet -> IntMap a
withoutKeys = selectKeys False

selectKeys :: Bool -> IntMap a -> Set.IntSet -> IntMap a
selectKeys members = go
  where
    go tree@(Branch pivot1 left1 right1) set = case set of
      Set.Branch pivot2 left2 right2 -> case overlap pivot1 pivot2 of
        Same -> branch pivot1 (go left1 left2) (go right1 right2)
        SecondInLeft -> branch pivot1 (go left1 set) (unlisted right1)
        SecondInRight -> branch pivot1 (unlisted left1) (go right1 set)
        FirstInLeft -> go tree left2
        FirstInRight -> go tree right2
        Apart -> unlisted tree
      Set.Block base _ -> case overlap pivot1 (base + 32) of
        SecondInLeft -> branch pivot1 (go left1 set) (unlisted right1)
        SecondInRight -> branch pivot1 (unlisted left1) (go right1 set)
        Apart -> unlisted tree
        _ -> branch pivot1 (go left1 set) (go right1 set)
      Set.Nil -> unlisted tree
    go tree@(Tip k _) set
      | (Set.bitsAt (Set.baseOf k) set `intAnd` Set.bitOf k /= 0) == members = tree
    go _ _ = Nil
    unlisted tree = if members then Nil else tree

-- | Whether no key is in both.
disjoint :: IntMap a -> IntMap b -> Bool
disjoint Nil _ = True
disjoint _ Nil = True
disjoint (Tip k _) other = notMember k other
disjoint tree (Tip k _) = notMember k tree
disjoint tree@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> disjoint left1 left2 && disjoint right1 right2
    SecondInLeft -> disjoint left1 other
    SecondInRight -> disjoint right1 other
    FirstInLeft -> disjoint tree left2
    FirstInRight -> disjoint tree right2
    Apart -> True

-- | O(nW). Looks each value of the second map up in the first.
compose :: IntMap c -> IntMap Int -> IntMap c
compose Nil !_ = Nil
compose outer inner = Store.mapMaybe (\_ key -> lookup key outer) inner

-- | Whether each entry of the first map is in the second. A proper submap is also smaller.
isSubmapOf, isProperSubmapOf :: Eq a => IntMap a -> IntMap a -> Bool
isSubmapOf = isSubmapOfBy (==)
isProperSubmapOf = isProperSubmapOfBy (==)

-- | Whether each key of the first map is in the second, with values that pass a test.
isSubmapOfBy, isProperSubmapOfBy :: (a -> b -> Bool) -> IntMap a -> IntMap b -> Bool
isSubmapOfBy test = go
  where
    go Nil _ = True
    go (Tip k x) other = maybe False (test x) (lookup k other)
    go tree@(Branch pivot1 left1 right1) (Branch pivot2 left2 right2) =
      case overlap pivot1 pivot2 of
        Same -> go left1 left2 && go right1 right2
        FirstInLeft -> go tree left2
        FirstInRight -> go tree right2
        _ -> False
    go _ _ = False
isProperSubmapOfBy test tree other = isSubmapOfBy test tree other && size tree < size other

-- | O(n). The entries whose values pass a test.
filter :: (a -> Bool) -> IntMap a -> IntMap a
filter test = filterWithKey (\_ x -> test x)

-- | O(n). The entries that pass a test.
filterWithKey :: (Key -> a -> Bool) -> IntMap a -> IntMap a
filterWithKey test = Store.mapMaybe (\k x -> if test k x then Just x else Nothing)

-- | O(n). The entries whose values pass a test, and the others.
partition :: (a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partition test = partitionWithKey (\_ x -> test x)

-- | O(n). The entries that pass a test, and the others.
partitionWithKey :: (Key -> a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partitionWithKey test = Store.mapEither (\k x -> if test k x then Left x else Right x)

-- | O(W). The entries below a key, and those above it.
split :: Key -> IntMap a -> (IntMap a, IntMap a)
split !key = toTuple . go
  where
    go (Branch pivot left right)
      | key < pivot = case go left of Pair low high -> Pair low (branch pivot high right)
      | otherwise = case go right of Pair low high -> Pair (branch pivot left low) high
    go tree@(Tip k _)
      | k < key = Pair tree Nil
      | k > key = Pair Nil tree
    go _ = Pair Nil Nil

-- | O(W). Like 'split', and also gives the value at the key.
splitLookup :: Key -> IntMap a -> (IntMap a, Maybe a, IntMap a)
splitLookup key tree = case split key tree of (low, high) -> (low, lookup key tree, high)

-- | O(1). Some pieces of the map, in ascending order.
splitRoot :: IntMap a -> [IntMap a]
splitRoot (Branch _ left right) = [left, right]
splitRoot tree = [tree | not (null tree)]

-- | O(nW). Where keys collide, the value of the greatest old key is kept.
mapKeys :: (Key -> Key) -> IntMap a -> IntMap a
mapKeys f = foldlWithKey' (\tree k x -> Store.insert (f k) x tree) Nil

-- | O(n). The function must be strictly increasing.
mapKeysMonotonic :: (Key -> Key) -> IntMap a -> IntMap a
mapKeysMonotonic f = Store.fromDistinctAscList Held . foldrWithKey (\k x rest -> (f k, x) : rest) []

-- | O(n). Folds the values from the right, in the order of their keys. Primed folds are strict.
foldr, foldr' :: (a -> b -> b) -> b -> IntMap a -> b
foldr f = foldrWithKey (\_ x rest -> f x rest)
foldr' f = foldrWithKey' (\_ x rest -> f x rest)

-- | O(n). Folds the values from the left, in the order of their keys.
foldl, foldl' :: (a -> b -> a) -> a -> IntMap b -> a
foldl f = foldlWithKey (\before _ x -> f before x)
foldl' f = foldlWithKey' (\before _ x -> f before x)

-- | O(n). Folds the entries from the right.
foldrWithKey, foldrWithKey' :: (Key -> a -> b -> b) -> b -> IntMap a -> b
foldrWithKey f end tree = go tree end
  where
    go (Branch _ left right) rest = go left (go right rest)
    go (Tip k x) rest = f k x rest
    go Nil rest = rest
foldrWithKey' f end tree = go tree end
  where
    go (Branch _ left right) !result = go left (go right result)
    go (Tip k x) result = f k x result
    go Nil result = result

-- | O(n). Folds the entries from the left.
foldlWithKey, foldlWithKey' :: (a -> Key -> b -> a) -> a -> IntMap b -> a
foldlWithKey f = go
  where
    go start (Branch _ left right) = go (go start left) right
    go start (Tip k x) = f start k x
    go start Nil = start
foldlWithKey' f = go
  where
    go !result (Branch _ left right) = go (go result left) right
    go result (Tip k x) = f result k x
    go result Nil = result

-- | O(n). Combines a summary of each entry, in order.
foldMapWithKey :: Monoid m => (Key -> a -> m) -> IntMap a -> m
foldMapWithKey f = go
  where
    go (Branch _ left right) = go left <> go right
    go (Tip k x) = f k x
    go Nil = mempty

-- | O(n). The values, in the order of their keys.
elems :: IntMap a -> [a]
elems = foldr (:) []

-- | O(n). The keys, in ascending order.
keys :: IntMap a -> [Key]
keys = foldrWithKey (\k _ rest -> k : rest) []

-- | O(n). The entries in ascending order, or for 'toDescList' descending. The list is lazy.
assocs, toList, toAscList, toDescList :: IntMap a -> [(Key, a)]
assocs = toAscList
toList = toAscList
toAscList = foldrWithKey (\k x rest -> (k, x) : rest) []
toDescList = foldlWithKey (\rest k x -> (k, x) : rest) []

-- | O(n). The set of the keys.
keysSet :: IntMap a -> Set.IntSet
keysSet tree = case tree of
  Branch pivot left right
    | Set.baseOf pivot == pivot -> Set.Branch pivot (keysSet left) (keysSet right)
    | otherwise -> oneBlock pivot
  Tip k _ -> oneBlock k
  Nil -> Set.Nil
  where
    oneBlock key =
      Set.Block (Set.baseOf key) (foldlWithKey' (\bits k _ -> bits `intOr` Set.bitOf k) 0 tree)

instance Eq a => Eq (IntMap a) where
  (==) = liftEq (==)

instance Ord a => Ord (IntMap a) where
  compare x y = compare (toAscList x) (toAscList y)

instance Show a => Show (IntMap a) where
  showsPrec precedence = showsFromList precedence . shows . toAscList

instance Read a => Read (IntMap a) where
  readsPrec = readsFromList (Store.fromList Store.insert) reads

-- Maps with the same keys have the same shape.
instance Eq1 IntMap where
  liftEq equal = go
    where
      go (Branch pivot1 left1 right1) (Branch pivot2 left2 right2) =
        pivot1 == pivot2 && go left1 left2 && go right1 right2
      go (Tip key1 x) (Tip key2 y) = key1 == key2 && equal x y
      go tree other = null tree && null other

instance Ord1 IntMap where
  liftCompare order x y = liftCompare (liftCompare order) (toAscList x) (toAscList y)

instance Show1 IntMap where
  liftShowsPrec one many precedence = showsFromList precedence . liftShowList one many . toAscList

instance Read1 IntMap where
  liftReadsPrec one many = readsFromList (Store.fromList Store.insert) (liftReadList one many)

instance Semigroup (IntMap a) where
  (<>) = union

instance Monoid (IntMap a) where
  mempty = Nil
  mconcat = unions

instance Functor IntMap where
  fmap f = Store.map (\_ x -> Held (f x))
  (<$) x = Store.map (\_ _ -> Held x)

instance Foldable.Foldable IntMap where
  foldMap f = foldMapWithKey (\_ x -> f x)
  foldr = foldr
  foldl = foldl
  foldr' = foldr'
  foldl' = foldl'
  toList = elems
  length = size
  null = null
  minimum = reduce "Data.Foldable.minimum (for Data.IntMap): empty map" min . elems
  maximum = reduce "Data.Foldable.maximum (for Data.IntMap): empty map" max . elems
  sum = foldl' (+) 0
  product = foldl' (*) 1

instance Traversable IntMap where
  traverse f = Store.traverse Held (\_ x -> f x)

instance NFData a => NFData (IntMap a) where
  rnf = foldl' (\_ x -> rnf x) ()
