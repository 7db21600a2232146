-- | The operations of "Data.Map" that only read a map.
module Gic.Map.Query
  ( Map, size, null
    -- * Keys
  , lookup, (!?), (!), findWithDefault, member, notMember
  , lookupLT, lookupGT, lookupLE, lookupGE, lookupMin, lookupMax, findMin, findMax
    -- * Positions
  , lookupIndex, findIndex, elemAt
    -- * Folds
  , foldr, foldl, foldr', foldl'
  , foldrWithKey, foldlWithKey, foldrWithKey', foldlWithKey', foldMapWithKey
    -- * Conversions
  , elems, keys, assocs, toList, toAscList, toDescList, keysSet
    -- * Debugging
  , valid
  ) where

import Gic.Map.Tree
import Gic.Set.Tree qualified as Set
import Prelude hiding (foldl, foldr, lookup, null)

infixl 9 !, !?

-- | O(1). Whether there are no keys.
null :: Map k a -> Bool
null Leaf = True
null Node {} = False

-- | The node that holds a key, or a leaf. Returning it allocates nothing.
locate :: Ord k => k -> Map k a -> Map k a
locate !_ Leaf = Leaf
locate key tree@(Node _ k _ left right) = case compare key k of
  LT -> locate key left
  GT -> locate key right
  EQ -> tree

-- | O(log n). The value at a key, if there is one.
lookup :: Ord k => k -> Map k a -> Maybe a
lookup key tree = case locate key tree of
  Node _ _ x _ _ -> Just x
  Leaf -> Nothing
{-# INLINE lookup #-}

-- | 'lookup' with the map first.
(!?) :: Ord k => Map k a -> k -> Maybe a
tree !? key = lookup key tree

-- | O(log n). The value at a key that must be there.
(!) :: Ord k => Map k a -> k -> a
tree ! key = case locate key tree of
  Node _ _ x _ _ -> x
  Leaf -> error "Map.!: given key is not an element in the map"

-- | O(log n). The value at a key, or else a default.
findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault fallback key tree = maybe fallback id (lookup key tree)
{-# INLINE findWithDefault #-}

-- | O(log n).
member, notMember :: Ord k => k -> Map k a -> Bool
member key tree = not (notMember key tree)
notMember key tree = null (locate key tree)

-- | O(log n). The entry with the nearest key that is less, greater, not greater or not less.
lookupLT, lookupGT, lookupLE, lookupGE :: Ord k => k -> Map k v -> Maybe (k, v)
lookupLT !key = lastWhere (< key)
lookupGT !key = firstWhere (> key)
lookupLE !key = lastWhere (<= key)
lookupGE !key = firstWhere (>= key)

-- | The test holds for a suffix, or for a prefix, of the keys.
firstWhere, lastWhere :: (k -> Bool) -> Map k a -> Maybe (k, a)
firstWhere test = go Leaf
  where
    go !best Leaf = root best
    go best tree@(Node _ k _ left right) = if test k then go tree left else go best right
lastWhere test = go Leaf
  where
    go !best Leaf = root best
    go best tree@(Node _ k _ left right) = if test k then go tree right else go best left

root :: Map k a -> Maybe (k, a)
root Leaf = Nothing
root (Node _ k x _ _) = Just (k, x)

-- | O(log n). The entry with the least or greatest key, if there is one.
lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin = firstWhere (const True)
lookupMax = lastWhere (const True)

-- | O(log n). The entry with the least or greatest key, in a map that must not be empty.
findMin, findMax :: Map k a -> (k, a)
findMin = maybe (error "Map.findMin: empty map has no minimal element") id . lookupMin
findMax = maybe (error "Map.findMax: empty map has no maximal element") id . lookupMax

-- | O(log n). The position of a key, from 0.
lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex !key = go 0
  where
    go !_ Leaf = Nothing
    go before (Node _ k _ left right) = case compare key k of
      LT -> go before left
      GT -> go (before + size left + 1) right
      EQ -> Just $! before + size left

-- | O(log n). The position of a key that must be there.
findIndex :: Ord k => k -> Map k a -> Int
findIndex key = maybe (error "Map.findIndex: element is not in the map") id . lookupIndex key

-- | O(log n). The entry at a position.
elemAt :: Int -> Map k a -> (k, a)
elemAt !_ Leaf = error "Map.elemAt: index out of range"
elemAt index (Node _ k x left right) = case compare index (size left) of
  LT -> elemAt index left
  GT -> elemAt (index - size left - 1) right
  EQ -> (k, x)

-- | O(n). Folds the values from the right, in the order of their keys. Primed folds are strict.
foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr f = foldrWithKey (\_ x rest -> f x rest)
foldr' f = foldrWithKey' (\_ x rest -> f x rest)

-- | O(n). Folds the values from the left, in the order of their keys.
foldl, foldl' :: (a -> b -> a) -> a -> Map k b -> a
foldl f = foldlWithKey (\before _ x -> f before x)
foldl' f = foldlWithKey' (\before _ x -> f before x)

-- | O(n). Folds the entries from the right.
foldrWithKey, foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey f end tree = go tree end
  where
    go Leaf rest = rest
    go (Node 1 k x _ _) rest = f k x rest
    go (Node _ k x left right) rest = go left (f k x (go right rest))
foldrWithKey' f end tree = go tree end
  where
    go Leaf !result = result
    go (Node _ k x left right) result = go left $! f k x $! go right result

-- | O(n). Folds the entries from the left.
foldlWithKey, foldlWithKey' :: (a -> k -> b -> a) -> a -> Map k b -> a
foldlWithKey f = go
  where
    go start Leaf = start
    go start (Node _ k x left right) = go (f (go start left) k x) right
foldlWithKey' f = go
  where
    go !result Leaf = result
    go result (Node _ k x left right) = let !before = go result left in go (f before k x) right

-- | O(n). Combines a summary of each entry, in order.
foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f = go
  where
    go Leaf = mempty
    go (Node 1 k x _ _) = f k x
    go (Node _ k x left right) = go left <> (f k x <> go right)

-- | O(n). The values, in the order of their keys.
elems :: Map k a -> [a]
elems = foldr (:) []

-- | O(n). The keys, in ascending order.
keys :: Map k a -> [k]
keys = foldrWithKey (\k _ rest -> k : rest) []

-- | O(n). The entries in ascending order, or for 'toDescList' descending. The list is lazy.
assocs, toList, toAscList, toDescList :: Map k a -> [(k, a)]
assocs = toAscList
toList = toAscList
toAscList = foldrWithKey (\k x rest -> (k, x) : rest) []
toDescList = foldlWithKey (\rest k x -> (k, x) : rest) []

-- | O(n). The set of the keys.
keysSet :: Map k a -> Set.Set k
keysSet Leaf = Set.Leaf
keysSet (Node count k _ left right) = Set.Node count k (keysSet left) (keysSet right)

-- | O(n). Whether the tree is ordered and balanced.
valid :: Ord k => Map k a -> Bool
valid tree = isBalanced tree && and (zipWith (<) ordered (tail ordered))
  where
    ordered = keys tree
