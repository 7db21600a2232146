-- | The operations that put new values in a map, in the general forms from which both
-- "Data.IntMap.Lazy" and "Data.IntMap.Strict" are made. None evaluates a value: the functions that
-- they take do that, or not, before they return a 'Held', a 'Just' or an 'Either'.
module Gic.IntMap.Store
  ( insert, upsert, adjust, alter, alterF, updateMin, updateMax
  , fromList, fromDistinctAscList, fromSet
  , map, mapMaybe, mapEither, mapAccumLeft, mapAccumRight, traverse, traverseMaybe
  , union, merge
  ) where

import Control.Applicative (liftA2)
import Data.Foldable (foldl')
import Gic.Container
import Gic.Container.Trie
import Gic.IntMap.Tree
import Gic.IntSet.Tree qualified as Set
import Prelude hiding (map, traverse)

insert :: Key -> a -> IntMap a -> IntMap a
insert !key new tree = case tree of
  Branch pivot left right
    | key `outside` pivot -> link key (Tip key new) pivot tree
    | key < pivot -> Branch pivot (insert key new left) right
    | otherwise -> Branch pivot left (insert key new right)
  Tip k _ | k /= key -> link key (Tip key new) k tree
  _ -> Tip key new

heldTip :: Key -> Held a -> IntMap a
heldTip key (Held x) = Tip key x
{-# INLINE heldTip #-}

maybeTip :: Key -> Maybe a -> IntMap a
maybeTip key = maybe Nil (Tip key)
{-# INLINE maybeTip #-}

-- | Takes how to store a new value alone, and how to combine it with an old one.
upsert :: (a -> Held a) -> (Key -> a -> a -> Held a) -> Key -> a -> IntMap a -> IntMap a
upsert hold combine = go
  where
    go !key new tree = case tree of
      Branch pivot left right
        | key `outside` pivot -> link key (heldTip key (hold new)) pivot tree
        | key < pivot -> Branch pivot (go key new left) right
        | otherwise -> Branch pivot left (go key new right)
      Tip k old
        | k == key -> heldTip key (combine key new old)
        | otherwise -> link key (heldTip key (hold new)) k tree
      Nil -> heldTip key (hold new)
{-# INLINE upsert #-}

adjust :: (Key -> a -> Held a) -> Key -> IntMap a -> IntMap a
adjust f = go
  where
    go !key tree = case tree of
      Branch pivot left right
        | key < pivot -> Branch pivot (go key left) right
        | otherwise -> Branch pivot left (go key right)
      Tip k old | k == key -> heldTip key (f key old)
      _ -> tree
{-# INLINE adjust #-}

alter :: (Key -> Maybe a -> Maybe a) -> Key -> IntMap a -> IntMap a
alter f = go
  where
    go !key tree = case tree of
      Branch pivot left right
        | key `outside` pivot -> linkAny key (absent key) pivot tree
        | key < pivot -> branch pivot (go key left) right
        | otherwise -> branch pivot left (go key right)
      Tip k old
        | k == key -> maybeTip key (f key (Just old))
        | otherwise -> linkAny key (absent key) k tree
      Nil -> absent key
    absent key = maybeTip key (f key Nothing)
{-# INLINE alter #-}

alterF :: Functor f => (Maybe a -> f (Maybe a)) -> Key -> IntMap a -> f (IntMap a)
alterF f key tree = (\new -> alter (\_ _ -> new) key tree) <$> f old
  where
    old = case locate key tree of
      Tip _ x -> Just x
      _ -> Nothing

updateMin, updateMax :: (Key -> a -> Maybe a) -> IntMap a -> IntMap a
updateMin f (Branch pivot left right) = branch pivot (updateMin f left) right
updateMin f (Tip k x) = maybeTip k (f k x)
updateMin _ Nil = error "updateMinWithKey Nil"
updateMax f (Branch pivot left right) = branch pivot left (updateMax f right)
updateMax f (Tip k x) = maybeTip k (f k x)
updateMax _ Nil = error "updateMaxWithKey Nil"

fromList :: (Key -> a -> IntMap a -> IntMap a) -> [(Key, a)] -> IntMap a
fromList add entries = foldl' (\tree (k, x) -> add k x tree) Nil entries
{-# INLINE fromList #-}

-- | The branches that still lack a right half, latest first.
data Stack a = Waiting !Int !(IntMap a) !(Stack a) | Bottom

fromDistinctAscList :: (a -> Held a) -> [(Key, a)] -> IntMap a
fromDistinctAscList _ [] = Nil
fromDistinctAscList hold ((first, value) : entries) =
  go Bottom first (heldTip first (hold value)) entries
  where
    go !stack !_ !tree [] = finish stack tree
    go (Waiting pivot left below) previous tree rest@((key, _) : _)
      | key `outside` pivot = go below previous (Branch pivot left tree) rest
    go stack previous tree ((key, x) : rest) =
      go (Waiting (pivotBetween previous key) tree stack) key (heldTip key (hold x)) rest
    finish Bottom !tree = tree
    finish (Waiting pivot left below) tree = finish below (Branch pivot left tree)

fromSet :: (Key -> Held a) -> Set.IntSet -> IntMap a
fromSet f = go
  where
    go (Set.Branch pivot left right) = Branch pivot (go left) (go right)
    go (Set.Block base bits) = fromDistinctAscList Held (Set.foldrBits entry [] base bits)
    go Set.Nil = Nil
    entry key rest = case f key of Held x -> (key, x) : rest

map :: (Key -> a -> Held b) -> IntMap a -> IntMap b
map f = go
  where
    go (Branch pivot left right) = Branch pivot (go left) (go right)
    go (Tip k x) = heldTip k (f k x)
    go Nil = Nil
{-# INLINE map #-}

mapMaybe :: (Key -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybe f = go
  where
    go (Branch pivot left right) = branch pivot (go left) (go right)
    go (Tip k x) = maybeTip k (f k x)
    go Nil = Nil

mapEither :: (Key -> a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEither f = toTuple . go
  where
    go (Branch pivot left right) = case (go left, go right) of
      (Pair lefts1 rights1, Pair lefts2 rights2) ->
        Pair (branch pivot lefts1 lefts2) (branch pivot rights1 rights2)
    go (Tip k x) = either (\y -> Pair (Tip k y) Nil) (Pair Nil . Tip k) (f k x)
    go Nil = Pair Nil Nil

mapAccumLeft, mapAccumRight ::
  (c -> Held c) -> (s -> Key -> b -> (s, c)) -> s -> IntMap b -> (s, IntMap c)
mapAccumLeft hold f = go
  where
    go s (Branch pivot left right) =
      let (between, newLeft) = go s left
          (after, newRight) = go between right
       in (after, Branch pivot newLeft newRight)
    go s (Tip k x) = let (after, y) = f s k x in (after, heldTip k (hold y))
    go s Nil = (s, Nil)
mapAccumRight hold f = go
  where
    go s (Branch pivot left right) =
      let (between, newRight) = go s right
          (after, newLeft) = go between left
       in (after, Branch pivot newLeft newRight)
    go s tree = mapAccumLeft hold f s tree

traverse :: Applicative t => (b -> Held b) -> (Key -> a -> t b) -> IntMap a -> t (IntMap b)
traverse hold f = go
  where
    go (Branch pivot left right) = liftA2 (Branch pivot) (go left) (go right)
    go (Tip k x) = heldTip k . hold <$> f k x
    go Nil = pure Nil
{-# INLINE traverse #-}

traverseMaybe :: Applicative f => (Key -> a -> f (Maybe b)) -> IntMap a -> f (IntMap b)
traverseMaybe f = go
  where
    go (Branch pivot left right) = liftA2 (branch pivot) (go left) (go right)
    go (Tip k x) = maybeTip k <$> f k x
    go Nil = pure Nil

union :: (Key -> a -> a -> Held a) -> IntMap a -> IntMap a -> IntMap a
union f = merge (\k x y -> case f k x y of Held z -> Just z) id id
{-# INLINE union #-}

-- | Takes what to do with a key in both maps, and with subtries of keys in only one.
merge ::
  (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c) ->
  IntMap a -> IntMap b -> IntMap c
merge both onlyFirst onlySecond = go
  where
    go Nil other = onlySecond other
    go tree Nil = onlyFirst tree
    go tree@(Tip key1 x) other@(Tip key2 y)
      | key1 == key2 = maybeTip key1 (both key1 x y)
      | otherwise = apart key1 tree key2 other
    go tree@(Tip key _) other@(Branch pivot left right)
      | key `outside` pivot = apart key tree pivot other
      | key < pivot = branch pivot (go tree left) (onlySecond right)
      | otherwise = branch pivot (onlySecond left) (go tree right)
    go tree@(Branch pivot left right) other@(Tip key _)
      | key `outside` pivot = apart pivot tree key other
      | key < pivot = branch pivot (go left other) (onlyFirst right)
      | otherwise = branch pivot (onlyFirst left) (go right other)
    go tree@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
      case overlap pivot1 pivot2 of
        Same -> branch pivot1 (go left1 left2) (go right1 right2)
        SecondInLeft -> branch pivot1 (go left1 other) (onlyFirst right1)
        SecondInRight -> branch pivot1 (onlyFirst left1) (go right1 other)
        FirstInLeft -> branch pivot2 (go tree left2) (onlySecond right2)
        FirstInRight -> branch pivot2 (onlySecond left2) (go tree right2)
        Apart -> apart pivot1 tree pivot2 other
    apart key1 tree key2 other = linkAny key1 (onlyFirst tree) key2 (onlySecond other)
