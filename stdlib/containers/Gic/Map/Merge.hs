-- | What "Data.Map.Merge.Lazy" and "Data.Map.Merge.Strict" share.
module Gic.Map.Merge
  ( WhenMissing (..), WhenMatched (..), SimpleWhenMissing, SimpleWhenMatched
  , merge, mergeA, runWhenMatched, runWhenMissing
  , dropMissing, preserveMissing, filterMissing, filterAMissing
  , mapMaybeMissing, traverseMaybeMissing
  ) where

import Control.Applicative (liftA2, liftA3)
import Data.Functor.Identity
import Gic.Map.Store (Cut (..), cut, joinMaybe, mapMaybe, traverseMaybe)
import Gic.Map.Tree

-- | What to do with the keys that are in only one map: with a subtree of them, and with one.
data WhenMissing f k x y = WhenMissing (Map k x -> f (Map k y)) (k -> x -> f (Maybe y))

-- | What to do with a key that is in both maps.
newtype WhenMatched f k x y z = WhenMatched (k -> x -> y -> f (Maybe z))

type SimpleWhenMissing = WhenMissing Identity

type SimpleWhenMatched = WhenMatched Identity

runWhenMissing :: WhenMissing f k x y -> k -> x -> f (Maybe y)
runWhenMissing (WhenMissing _ one) = one

runWhenMatched :: WhenMatched f k x y z -> k -> x -> y -> f (Maybe z)
runWhenMatched (WhenMatched both) = both

-- | Combines two maps, given what to do with keys only in the first, only in the second and in both.
merge ::
  Ord k => SimpleWhenMissing k a c -> SimpleWhenMissing k b c -> SimpleWhenMatched k a b c ->
  Map k a -> Map k b -> Map k c
merge first second both tree other = runIdentity (mergeA first second both tree other)

-- | Like 'merge', with effects in ascending order of keys.
mergeA ::
  (Applicative f, Ord k) => WhenMissing f k a c -> WhenMissing f k b c -> WhenMatched f k a b c ->
  Map k a -> Map k b -> f (Map k c)
mergeA (WhenMissing onlyFirst alone) (WhenMissing onlySecond _) (WhenMatched both) = go
  where
    go tree Leaf = onlyFirst tree
    go Leaf other = onlySecond other
    go (Node _ k x left right) other = case cut k other of
      Cut below found above ->
        liftA3 (joinMaybe k) (go left below) (maybe (alone k x) (both k x) found) (go right above)

-- | Leaves the entries out.
dropMissing :: Applicative f => WhenMissing f k x y
dropMissing = WhenMissing (\_ -> pure Leaf) (\_ _ -> pure Nothing)

-- | Keeps the entries as they are.
preserveMissing :: Applicative f => WhenMissing f k x x
preserveMissing = WhenMissing pure (\_ x -> pure (Just x))

-- | Keeps the entries that pass a test.
filterMissing :: Applicative f => (k -> x -> Bool) -> WhenMissing f k x x
filterMissing test = mapMaybeMissing (\k x -> if test k x then Just x else Nothing)

filterAMissing :: Applicative f => (k -> x -> f Bool) -> WhenMissing f k x x
filterAMissing test =
  traverseMaybeMissing (\k x -> (\keep -> if keep then Just x else Nothing) <$> test k x)

-- | Changes or leaves out each entry.
mapMaybeMissing :: Applicative f => (k -> x -> Maybe y) -> WhenMissing f k x y
mapMaybeMissing f = WhenMissing (\tree -> pure $! mapMaybe f tree) (\k x -> pure $! f k x)

traverseMaybeMissing :: Applicative f => (k -> x -> f (Maybe y)) -> WhenMissing f k x y
traverseMaybeMissing f = WhenMissing (traverseMaybe f) f

instance Monad f => Functor (WhenMissing f k x) where
  fmap f (WhenMissing many one) =
    WhenMissing (fmap (mapMaybe (\_ -> Just . f)) . many) (\k x -> fmap f <$> one k x)

instance Monad f => Applicative (WhenMissing f k x) where
  pure y = mapMaybeMissing (\_ _ -> Just y)
  liftA2 f first second = first >>= \a -> f a <$> second

instance Monad f => Monad (WhenMissing f k x) where
  first >>= next = traverseMaybeMissing $ \k x ->
    runWhenMissing first k x >>= maybe (pure Nothing) (\y -> runWhenMissing (next y) k x)

instance Functor f => Functor (WhenMatched f k x y) where
  fmap f (WhenMatched both) = WhenMatched (\k x y -> fmap f <$> both k x y)

instance Monad f => Applicative (WhenMatched f k x y) where
  pure z = WhenMatched (\_ _ _ -> pure (Just z))
  liftA2 f first second = first >>= \a -> f a <$> second

instance Monad f => Monad (WhenMatched f k x y) where
  first >>= next = WhenMatched $ \k x y ->
    runWhenMatched first k x y >>= maybe (pure Nothing) (\z -> runWhenMatched (next z) k x y)
