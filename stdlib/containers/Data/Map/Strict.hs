-- | Finite maps from ordered keys, as balanced trees. Import this module qualified.
--
-- Each function here evaluates the values that it stores. The instances do not.
-- The type is the same as that of "Data.Map.Lazy".
module Data.Map.Strict
  ( module Gic.Map.Common
    -- * Building
  , singleton, fromSet, fromList, fromListWith, fromListWithKey
  , fromAscList, fromAscListWith, fromAscListWithKey, fromDistinctAscList
  , fromDescList, fromDescListWith, fromDescListWithKey, fromDistinctDescList
    -- * Changing one key
  , insert, insertWith, insertWithKey, insertLookupWithKey
  , adjust, adjustWithKey, update, updateWithKey, updateLookupWithKey, alter, alterF
  , updateAt, updateMin, updateMax, updateMinWithKey, updateMaxWithKey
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
import Gic.Map.Common
import Gic.Map.Store qualified as Store
import Gic.Map.Tree qualified as Tree
import Gic.Set.Tree (Set)
import Prelude hiding (lookup, map)

-- | O(1). A map with one key.
singleton :: k -> a -> Map k a
singleton key !x = Tree.singleton key x

-- | O(n). Computes a value for each key of a set.
fromSet :: (k -> a) -> Set k -> Map k a
fromSet f = Store.fromSet (\k -> strictly (f k))

-- | O(n log n), and O(n) for ascending keys. Of equal keys, the last is kept.
fromList :: Ord k => [(k, a)] -> Map k a
fromList = Store.fromList strictly insert

-- | O(n log n). Combines the values of equal keys. The function takes the later one first.
fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f = fromListWithKey (\_ new old -> f new old)

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f = Store.fromList strictly (insertWithKey f)

-- | O(n). These take keys in order, and do not check that.
fromAscList, fromDescList :: Eq k => [(k, a)] -> Map k a
fromAscList = fromDistinctAscList . mergeRuns (\_ new _ -> Held new)
fromDescList = fromDistinctDescList . mergeRuns (\_ new _ -> Held new)

fromAscListWith, fromDescListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f = fromAscListWithKey (\_ new old -> f new old)
fromDescListWith f = fromDescListWithKey (\_ new old -> f new old)

fromAscListWithKey, fromDescListWithKey :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWithKey f = fromDistinctAscList . mergeRuns (\k new old -> strictly (f k new old))
fromDescListWithKey f = fromDistinctDescList . mergeRuns (\k new old -> strictly (f k new old))

-- | O(n). Neither the order nor the absence of repeats is checked.
fromDistinctAscList, fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctAscList = Store.fromDistinctAscList strictly
fromDistinctDescList = fromDistinctAscList . reverse

-- | O(log n). Sets the value at a key.
insert :: Ord k => k -> a -> Map k a -> Map k a
insert key !x tree = Store.insert key x tree

-- | O(log n). If the key is there, stores the function of the new value and the old one.
insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f = insertWithKey (\_ new old -> f new old)

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f = Store.upsert strictly (\k new old -> strictly (f k new old))

-- | O(log n). Also gives the old value.
insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key x tree = toTuple (Pair (lookup key tree) (insertWithKey f key x tree))

-- | O(log n). Changes the value at a key, if it is there.
adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f = adjustWithKey (\_ x -> f x)

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f = Store.adjust (\k x -> strictly (f k x))

-- | O(log n). Changes or removes the value at a key, if it is there.
update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f = updateWithKey (\_ x -> f x)

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f = Store.alter (\k old -> strictJust (old >>= f k))

-- | O(log n). Also gives the new value, or the old one if it was removed.
updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f = Store.updateLookup (\k x -> strictJust (f k x))

-- | O(log n). Adds, changes or removes the value at a key.
alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f = Store.alter (\_ old -> strictJust (f old))

-- | O(log n). Like 'alter', with effects.
alterF :: (Functor f, Ord k) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f = Store.alterF (fmap strictJust . f)

-- | O(log n). Changes or removes the value at a position.
updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt f = Store.updateAt "Map.updateAt: index out of range" (\k x -> strictJust (f k x))

-- | O(log n). Changes or removes the value at the least or greatest key.
updateMin, updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f = updateMinWithKey (\_ x -> f x)
updateMax f = updateMaxWithKey (\_ x -> f x)

updateMinWithKey, updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey f = Store.updateMin (\k x -> strictJust (f k x))
updateMaxWithKey f = Store.updateMax (\k x -> strictJust (f k x))

-- | The entries of either map, combining the values of keys in both.
unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f = unionWithKey (\_ x y -> f x y)

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f = Store.union (\k x y -> strictly (f k x y))

unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
unionsWith f = Foldable.foldl' (unionWith f) empty

-- | The entries of the first map, changing or removing those whose keys are in the second.
differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f = differenceWithKey (\_ x y -> f x y)

differenceWithKey :: Ord k => (k -> a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWithKey f = mergeWithKey f id (const empty)

-- | Combines the values of the keys in both maps.
intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f = intersectionWithKey (\_ x y -> f x y)

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f = mergeWithKey (\k x y -> Just (f k x y)) (const empty) (const empty)

-- | Takes what to do with a key in both maps, and with a part of the first or of the second whose
-- keys are not in the other. Those two functions must not add keys.
mergeWithKey ::
  Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c) ->
  Map k a -> Map k b -> Map k c
mergeWithKey f = Store.merge (\k x y -> strictJust (f k x y))

-- | O(n). Applies a function to every value.
map :: (a -> b) -> Map k a -> Map k b
map f = mapWithKey (\_ x -> f x)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f = Store.map (\k x -> strictly (f k x))

-- | O(n). Runs an action for each entry, in ascending order.
traverseWithKey :: Applicative t => (k -> a -> t b) -> Map k a -> t (Map k b)
traverseWithKey = Store.traverse strictly

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f = Store.traverseMaybe (\k x -> strictJust <$> f k x)

-- | O(n). Passes a state through the values, in ascending order of keys.
mapAccum :: (a -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccum f = mapAccumWithKey (\s _ x -> f s x)

-- | O(n). The second goes in descending order.
mapAccumWithKey, mapAccumRWithKey :: (a -> k -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccumWithKey = Store.mapAccumLeft strictly
mapAccumRWithKey = Store.mapAccumRight strictly

-- | Changes the keys, combining values where they collide: that of the greater old key comes first.
mapKeysWith :: Ord k2 => (a -> a -> a) -> (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeysWith combine f = fromListWith combine . foldrWithKey (\k x rest -> (f k, x) : rest) []

-- | O(n). Changes or removes each value.
mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f = mapMaybeWithKey (\_ x -> f x)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f = Store.mapMaybe (\k x -> strictJust (f k x))

-- | O(n). Changes each value, and sends it to one of two maps.
mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f = mapEitherWithKey (\_ x -> f x)

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey f = Store.mapEither (\k x -> strictEither (f k x))
