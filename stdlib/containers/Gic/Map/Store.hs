-- | The operations that put new values in a map, in the general forms from which both
-- "Data.Map.Lazy" and "Data.Map.Strict" are made. None evaluates a value: the functions that they
-- take do that, or not, before they return a 'Held', a 'Just' or an 'Either'.
module Gic.Map.Store
  ( insert, upsert, delete, adjust, alter, alterF
  , updateLookup, updateAt, updateMin, updateMax
  , fromList, fromDistinctAscList, fromSet
  , map, mapMaybe, mapEither, mapAccumLeft, mapAccumRight, traverse, traverseMaybe
  , Cut (..), cut, union, merge, joinMaybe
  ) where

import Control.Applicative (liftA2, liftA3)
import Data.Foldable (foldl')
import Gic.Container
import Gic.Map.Query (lookup)
import Gic.Map.Tree
import Gic.Prim (sameObject)
import Gic.Set.Tree qualified as Set
import Prelude hiding (lookup, map, traverse)

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !key new Leaf = singleton key new
insert key new (Node count k x left right) = case compare key k of
  LT -> balanceLeft k x (insert key new left) right
  GT -> balanceRight k x left (insert key new right)
  EQ -> Node count key new left right

-- | Takes how to store a new value alone, and how to combine it with an old one.
upsert :: Ord k => (a -> Held a) -> (k -> a -> a -> Held a) -> k -> a -> Map k a -> Map k a
upsert hold combine = go
  where
    go !key new Leaf = case hold new of Held x -> singleton key x
    go key new (Node count k x left right) = case compare key k of
      LT -> balanceLeft k x (go key new left) right
      GT -> balanceRight k x left (go key new right)
      EQ -> case combine key new x of Held y -> Node count key y left right
{-# INLINE upsert #-}

delete :: Ord k => k -> Map k a -> Map k a
delete !_ Leaf = Leaf
delete key tree@(Node _ k x left right) = case compare key k of
  LT -> let !new = delete key left in if sameObject new left then tree else balanceRight k x new right
  GT -> let !new = delete key right in if sameObject new right then tree else balanceLeft k x left new
  EQ -> glue left right

adjust :: Ord k => (k -> a -> Held a) -> k -> Map k a -> Map k a
adjust f = go
  where
    go !_ Leaf = Leaf
    go key (Node count k x left right) = case compare key k of
      LT -> Node count k x (go key left) right
      GT -> Node count k x left (go key right)
      EQ -> case f k x of Held y -> Node count k y left right
{-# INLINE adjust #-}

-- | The function is given the key in the map, if there is one.
alter :: Ord k => (k -> Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f = go
  where
    go !key Leaf = maybe Leaf (singleton key) (f key Nothing)
    go key (Node count k x left right) = case compare key k of
      LT -> balance k x (go key left) right
      GT -> balance k x left (go key right)
      EQ -> replaceRoot count k (f k (Just x)) left right
{-# INLINE alter #-}

-- | For when either subtree may have grown or shrunk.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance !k x !left !right
  | size left > size right = balanceLeft k x left right
  | otherwise = balanceRight k x left right

replaceRoot :: Int -> k -> Maybe a -> Map k a -> Map k a -> Map k a
replaceRoot count k (Just x) left right = Node count k x left right
replaceRoot _ _ Nothing left right = glue left right
{-# INLINE replaceRoot #-}

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f !key tree = case lookup key tree of
  Nothing -> maybe tree (\x -> insert key x tree) <$> f Nothing
  old -> (\new -> alter (\_ _ -> new) key tree) <$> f old

-- | Also gives the new value, or the old one if it was removed.
updateLookup :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookup f !key = toTuple . go
  where
    go Leaf = Pair Nothing Leaf
    go (Node count k x left right) = case compare key k of
      LT -> case go left of Pair found new -> Pair found (balanceRight k x new right)
      GT -> case go right of Pair found new -> Pair found (balanceLeft k x left new)
      EQ -> case f k x of
        Just y -> Pair (Just y) (Node count k y left right)
        Nothing -> Pair (Just x) (glue left right)

-- | The string is the message for a position out of range.
updateAt :: String -> (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt message f = go
  where
    go !_ Leaf = error message
    go index (Node count k x left right) = case compare index (size left) of
      LT -> balanceRight k x (go index left) right
      GT -> balanceLeft k x left (go (index - size left - 1) right)
      EQ -> replaceRoot count k (f k x) left right

updateMin, updateMax :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMin _ Leaf = Leaf
updateMin f (Node count k x Leaf right) = replaceRoot count k (f k x) Leaf right
updateMin f (Node _ k x left right) = balanceRight k x (updateMin f left) right
updateMax _ Leaf = Leaf
updateMax f (Node count k x left Leaf) = replaceRoot count k (f k x) left Leaf
updateMax f (Node _ k x left right) = balanceLeft k x left (updateMax f right)

-- | Builds the ascending prefix of the list in linear time, and adds the rest with the function.
fromList :: Ord k => (a -> Held a) -> (k -> a -> Map k a -> Map k a) -> [(k, a)] -> Map k a
fromList hold add = ascending Bottom
  where
    ascending !stack [] = finish stack
    ascending stack entries@((key, new) : rest) = case stack of
      Waiting top _ _ _ | top >= key -> foldl' (\tree (k, x) -> add k x tree) (finish stack) entries
      _ -> case hold new of Held x -> ascending (push key x stack) rest
{-# INLINE fromList #-}

fromDistinctAscList :: (a -> Held a) -> [(k, a)] -> Map k a
fromDistinctAscList hold entries = finish (foldl' add Bottom entries)
  where
    add stack (key, new) = case hold new of Held x -> push key x stack
{-# INLINE fromDistinctAscList #-}

fromSet :: (k -> Held a) -> Set.Set k -> Map k a
fromSet f = go
  where
    go Set.Leaf = Leaf
    go (Set.Node count k left right) = case f k of Held x -> Node count k x (go left) (go right)
{-# INLINE fromSet #-}

map :: (k -> a -> Held b) -> Map k a -> Map k b
map f = go
  where
    go Leaf = Leaf
    go (Node count k x left right) = case f k x of Held y -> Node count k y (go left) (go right)
{-# INLINE map #-}

-- | Puts an entry between two trees of any sizes, if it has a value.
joinMaybe :: k -> Map k a -> Maybe a -> Map k a -> Map k a
joinMaybe k left (Just x) right = join k x left right
joinMaybe _ left Nothing right = append left right
{-# INLINE joinMaybe #-}

mapMaybe :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybe f = go
  where
    go Leaf = Leaf
    go (Node _ k x left right) = let !before = go left in joinMaybe k before (f k x) (go right)

mapEither :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f = toTuple . go
  where
    go Leaf = Pair Leaf Leaf
    go (Node _ k x left right) = case (go left, f k x, go right) of
      (Pair lefts1 rights1, Left y, Pair lefts2 rights2) ->
        Pair (join k y lefts1 lefts2) (append rights1 rights2)
      (Pair lefts1 rights1, Right y, Pair lefts2 rights2) ->
        Pair (append lefts1 lefts2) (join k y rights1 rights2)

mapAccumLeft, mapAccumRight ::
  (c -> Held c) -> (s -> k -> b -> (s, c)) -> s -> Map k b -> (s, Map k c)
mapAccumLeft hold f = go
  where
    go s Leaf = (s, Leaf)
    go s (Node count k x left right) =
      let (before, newLeft) = go s left
          (after, y) = f before k x
          (final, newRight) = go after right
       in case hold y of Held z -> (final, Node count k z newLeft newRight)
mapAccumRight hold f = go
  where
    go s Leaf = (s, Leaf)
    go s (Node count k x left right) =
      let (before, newRight) = go s right
          (after, y) = f before k x
          (final, newLeft) = go after left
       in case hold y of Held z -> (final, Node count k z newLeft newRight)

traverse :: Applicative t => (b -> Held b) -> (k -> a -> t b) -> Map k a -> t (Map k b)
traverse hold f = go
  where
    go Leaf = pure Leaf
    go (Node 1 k x _ _) = (\y -> rebuild 1 k Leaf y Leaf) <$> f k x
    go (Node count k x left right) = liftA2 (rebuild count k) (go left) (f k x) <*> go right
    rebuild count k left y right = case hold y of Held z -> Node count k z left right
{-# INLINE traverse #-}

traverseMaybe :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybe f = go
  where
    go Leaf = pure Leaf
    go (Node 1 k x _ _) = maybe Leaf (singleton k) <$> f k x
    go (Node _ k x left right) = liftA3 (joinMaybe k) (go left) (f k x) (go right)

-- | The entries below a key, the value at it, and the entries above it.
data Cut k a = Cut !(Map k a) !(Maybe a) !(Map k a)

cut :: Ord k => k -> Map k a -> Cut k a
cut _ Leaf = Cut Leaf Nothing Leaf
cut key (Node _ k x left right) = case compare key k of
  LT -> case cut key left of Cut below found above -> Cut below found (join k x above right)
  GT -> case cut key right of Cut below found above -> Cut (join k x left below) found above
  EQ -> Cut left (Just x) right

union :: Ord k => (k -> a -> a -> Held a) -> Map k a -> Map k a -> Map k a
union f = go
  where
    go tree Leaf = tree
    go Leaf other = other
    go (Node 1 k x _ _) other = upsert Held f k x other
    go tree (Node 1 k y _ _) = alter (\key -> maybe (Just y) (\x -> just (f key x y))) k tree
    go (Node _ k x left right) other = case cut k other of
      Cut below found above -> case maybe (Held x) (f k x) found of
        Held z -> join k z (go left below) (go right above)
    just (Held x) = Just x

-- | Takes what to do with a key in both maps, and with subtrees of keys in only one.
merge ::
  Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c) ->
  Map k a -> Map k b -> Map k c
merge both onlyFirst onlySecond = go
  where
    go Leaf other = onlySecond other
    go tree Leaf = onlyFirst tree
    go (Node _ k x left right) other = case cut k other of
      Cut below found above ->
        let !before = go left below
         in joinMaybe k before (maybe (alone k x) (both k x) found) (go right above)
    alone k x = case onlyFirst (singleton k x) of
      Leaf -> Nothing
      Node 1 _ y _ _ -> Just y
      _ -> error "mergeWithKey: Given function only1 does not fulfill required conditions (see documentation)"
