-- | Combining two maps in any way, evaluating the new values.
module Data.Map.Merge.Strict
  ( merge, mergeA
    -- * Keys in both maps
  , WhenMatched, SimpleWhenMatched, runWhenMatched
  , zipWithMatched, zipWithMaybeMatched, zipWithAMatched, zipWithMaybeAMatched, mapWhenMatched
    -- * Keys in one map
  , WhenMissing, SimpleWhenMissing, runWhenMissing
  , dropMissing, preserveMissing, preserveMissing', mapMissing, mapMaybeMissing, filterMissing
  , traverseMissing, traverseMaybeMissing, filterAMissing, mapWhenMissing
  ) where

import Gic.Container (strictJust, strictly)
import Gic.Map.Merge hiding (mapMaybeMissing, traverseMaybeMissing)
import Gic.Map.Merge qualified as Lazy
import Gic.Map.Store qualified as Store

-- | Combines the two values. The @Maybe@ versions can leave the key out, and the @A@ versions have
-- effects.
zipWithMatched :: Applicative f => (k -> x -> y -> z) -> WhenMatched f k x y z
zipWithMatched f = zipWithMaybeMatched (\k x y -> Just (f k x y))

zipWithMaybeMatched :: Applicative f => (k -> x -> y -> Maybe z) -> WhenMatched f k x y z
zipWithMaybeMatched f = WhenMatched (\k x y -> pure $! strictJust (f k x y))

zipWithAMatched :: Applicative f => (k -> x -> y -> f z) -> WhenMatched f k x y z
zipWithAMatched f = zipWithMaybeAMatched (\k x y -> Just <$> f k x y)

zipWithMaybeAMatched :: Applicative f => (k -> x -> y -> f (Maybe z)) -> WhenMatched f k x y z
zipWithMaybeAMatched f = WhenMatched (\k x y -> strictJust <$> f k x y)

-- | Changes the results.
mapWhenMatched :: Functor f => (a -> b) -> WhenMatched f k x y a -> WhenMatched f k x y b
mapWhenMatched f (WhenMatched both) = WhenMatched (\k x y -> strictJust . fmap f <$> both k x y)

-- | Keeps the entries, and evaluates their values.
preserveMissing' :: Applicative f => WhenMissing f k x x
preserveMissing' = mapMissing (\_ x -> x)

-- | Changes each value. The @Maybe@ versions can leave the key out.
mapMissing :: Applicative f => (k -> x -> y) -> WhenMissing f k x y
mapMissing f = mapMaybeMissing (\k x -> Just (f k x))

mapMaybeMissing :: Applicative f => (k -> x -> Maybe y) -> WhenMissing f k x y
mapMaybeMissing f = Lazy.mapMaybeMissing (\k x -> strictJust (f k x))

traverseMissing :: Applicative f => (k -> x -> f y) -> WhenMissing f k x y
traverseMissing f = traverseMaybeMissing (\k x -> Just <$> f k x)

traverseMaybeMissing :: Applicative f => (k -> x -> f (Maybe y)) -> WhenMissing f k x y
traverseMaybeMissing f = Lazy.traverseMaybeMissing (\k x -> strictJust <$> f k x)

-- | Changes the results.
mapWhenMissing :: Functor f => (a -> b) -> WhenMissing f k x a -> WhenMissing f k x b
mapWhenMissing f (WhenMissing many one) =
  WhenMissing (fmap (Store.map (\_ -> strictly . f)) . many) (\k x -> strictJust . fmap f <$> one k x)
