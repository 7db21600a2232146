-- | Finite maps from 'Int' keys, as binary tries. Import this module qualified.
--
-- Keys are evaluated and values are not.
-- The type is the same as that of "Data.IntMap.Strict".
-- W in a cost is the number of bits in a key, and a path is never longer than the number of keys.
module Data.IntMap.Lazy
  ( module Gic.IntMap.Common
    -- * Building
  , singleton, fromSet, fromList, fromListWith, fromListWithKey
  , fromAscList, fromAscListWith, fromAscListWithKey, fromDistinctAscList
    -- * Changing one key
  , insert, insertWith, insertWithKey, insertLookupWithKey
  , adjust, adjustWithKey, update, updateWithKey, updateLookupWithKey, alter, alterF
  , updateMin, updateMax, updateMinWithKey, updateMaxWithKey
    -- * Two maps
  , unionWith, unionWithKey, unionsWith, differenceWith, differenceWithKey
  , intersectionWith, intersectionWithKey, mergeWithKey
    -- * Changing every value
  , map, mapWithKey, traverseWithKey, traverseMaybeWithKey
  , mapAccum, mapAccumWithKey, mapAccumRWithKey, mapKeysWith
  , mapMaybe, mapMaybeWithKey, mapEither, mapEitherWithKey
  ) where

import Data.Foldable qualified as Foldable
import Gic.Container
import Gic.IntMap.Common
import Gic.IntMap.Store qualified as Store
import Gic.IntMap.Tree qualified as Tree
import Gic.IntSet.Tree (IntSet)
import Prelude hiding (lookup, map)

-- | O(1). A map with one key.
singleton :: Key -> a -> IntMap a
singleton key x = Tree.Tip key x

-- | O(n). Computes a value for each key of a set.
fromSet :: (Key -> a) -> IntSet -> IntMap a
fromSet f = Store.fromSet (\k -> Held (f k))

-- | O(nW). Of equal keys, the last is kept.
fromList :: [(Key, a)] -> IntMap a
fromList = Store.fromList insert

-- | O(nW). Combines the values of equal keys. The function takes the later one first.
fromListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f = fromListWithKey (\_ new old -> f new old)

fromListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWithKey f = Store.fromList (insertWithKey f)

-- | O(n). These take keys in order, and do not check that.
fromAscList :: [(Key, a)] -> IntMap a
fromAscList = fromDistinctAscList . mergeRuns (\_ new _ -> Held new)

fromAscListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromAscListWith f = fromAscListWithKey (\_ new old -> f new old)

fromAscListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromAscListWithKey f = fromDistinctAscList . mergeRuns (\k new old -> Held (f k new old))

-- | O(n). Neither the order nor the absence of repeats is checked.
fromDistinctAscList :: [(Key, a)] -> IntMap a
fromDistinctAscList = Store.fromDistinctAscList Held

-- | O(W). Sets the value at a key.
insert :: Key -> a -> IntMap a -> IntMap a
insert key x tree = Store.insert key x tree

-- | O(W). If the key is there, stores the function of the new value and the old one.
insertWith :: (a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWith f = insertWithKey (\_ new old -> f new old)

insertWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWithKey f = Store.upsert Held (\k new old -> Held (f k new old))

-- | O(W). Also gives the old value.
insertLookupWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> (Maybe a, IntMap a)
insertLookupWithKey f key x tree = toTuple (Pair (lookup key tree) (insertWithKey f key x tree))

-- | O(W). Changes the value at a key, if it is there.
adjust :: (a -> a) -> Key -> IntMap a -> IntMap a
adjust f = adjustWithKey (\_ x -> f x)

adjustWithKey :: (Key -> a -> a) -> Key -> IntMap a -> IntMap a
adjustWithKey f = Store.adjust (\k x -> Held (f k x))

-- | O(W). Changes or removes the value at a key, if it is there.
update :: (a -> Maybe a) -> Key -> IntMap a -> IntMap a
update f = updateWithKey (\_ x -> f x)

updateWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> IntMap a
updateWithKey f = Store.alter (\k old -> old >>= f k)

-- | O(W). Also gives the old value.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f key tree = toTuple (Pair (lookup key tree) (updateWithKey f key tree))

-- | O(W). Adds, changes or removes the value at a key.
alter :: (Maybe a -> Maybe a) -> Key -> IntMap a -> IntMap a
alter f = Store.alter (\_ old -> f old)

-- | O(W). Like 'alter', with effects.
alterF :: Functor f => (Maybe a -> f (Maybe a)) -> Key -> IntMap a -> f (IntMap a)
alterF = Store.alterF

-- | O(W). Changes or removes the value at the least or greatest key.
updateMin, updateMax :: (a -> Maybe a) -> IntMap a -> IntMap a
updateMin f = updateMinWithKey (\_ x -> f x)
updateMax f = updateMaxWithKey (\_ x -> f x)

updateMinWithKey, updateMaxWithKey :: (Key -> a -> Maybe a) -> IntMap a -> IntMap a
updateMinWithKey = Store.updateMin
updateMaxWithKey = Store.updateMax

-- | The entries of either map, combining the values of keys in both.
unionWith :: (a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWith f = unionWithKey (\_ x y -> f x y)

unionWithKey :: (Key -> a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWithKey f = Store.union (\k x y -> Held (f k x y))

unionsWith :: Foldable f => (a -> a -> a) -> f (IntMap a) -> IntMap a
unionsWith f = Foldable.foldl' (unionWith f) empty

-- | The entries of the first map, changing or removing those whose keys are in the second.
differenceWith :: (a -> b -> Maybe a) -> IntMap a -> IntMap b -> IntMap a
differenceWith f = differenceWithKey (\_ x y -> f x y)

differenceWithKey :: (Key -> a -> b -> Maybe a) -> IntMap a -> IntMap b -> IntMap a
differenceWithKey f = mergeWithKey f id (const empty)

-- | Combines the values of the keys in both maps.
intersectionWith :: (a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWith f = intersectionWithKey (\_ x y -> f x y)

intersectionWithKey :: (Key -> a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWithKey f = mergeWithKey (\k x y -> Just (f k x y)) (const empty) (const empty)

-- | Takes what to do with a key in both maps, and with a part of the first or of the second whose
-- keys are not in the other. Those two functions must not add keys.
mergeWithKey ::
  (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c) ->
  IntMap a -> IntMap b -> IntMap c
mergeWithKey = Store.merge

-- | O(n). Applies a function to every value.
map :: (a -> b) -> IntMap a -> IntMap b
map f = mapWithKey (\_ x -> f x)

mapWithKey :: (Key -> a -> b) -> IntMap a -> IntMap b
mapWithKey f = Store.map (\k x -> Held (f k x))

-- | O(n). Runs an action for each entry, in ascending order.
traverseWithKey :: Applicative t => (Key -> a -> t b) -> IntMap a -> t (IntMap b)
traverseWithKey = Store.traverse Held

traverseMaybeWithKey :: Applicative f => (Key -> a -> f (Maybe b)) -> IntMap a -> f (IntMap b)
traverseMaybeWithKey = Store.traverseMaybe

-- | O(n). Passes a state through the values, in ascending order of keys.
mapAccum :: (a -> b -> (a, c)) -> a -> IntMap b -> (a, IntMap c)
mapAccum f = mapAccumWithKey (\s _ x -> f s x)

-- | O(n). The second goes in descending order.
mapAccumWithKey, mapAccumRWithKey :: (a -> Key -> b -> (a, c)) -> a -> IntMap b -> (a, IntMap c)
mapAccumWithKey = Store.mapAccumLeft Held
mapAccumRWithKey = Store.mapAccumRight Held

-- | Changes the keys, combining values where they collide: that of the greater old key comes first.
mapKeysWith :: (a -> a -> a) -> (Key -> Key) -> IntMap a -> IntMap a
mapKeysWith combine f = fromListWith combine . foldrWithKey (\k x rest -> (f k, x) : rest) []

-- | O(n). Changes or removes each value.
mapMaybe :: (a -> Maybe b) -> IntMap a -> IntMap b
mapMaybe f = mapMaybeWithKey (\_ x -> f x)

mapMaybeWithKey :: (Key -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybeWithKey = Store.mapMaybe

-- | O(n). Changes each value, and sends it to one of two maps.
mapEither :: (a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEither f = mapEitherWithKey (\_ x -> f x)

mapEitherWithKey :: (Key -> a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEitherWithKey = Store.mapEither
