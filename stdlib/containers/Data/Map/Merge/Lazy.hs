-- | Combining two maps in any way, without evaluating the new values.
module Data.Map.Merge.Lazy
  ( merge, mergeA
    -- * Keys in both maps
  , WhenMatched, SimpleWhenMatched, runWhenMatched
  , zipWithMatched, zipWithMaybeMatched, zipWithAMatched, zipWithMaybeAMatched
  , mapWhenMatched, contramapFirstWhenMatched, contramapSecondWhenMatched
    -- * Keys in one map
  , WhenMissing, SimpleWhenMissing, runWhenMissing
  , dropMissing, preserveMissing, mapMissing, mapMaybeMissing, filterMissing
  , traverseMissing, traverseMaybeMissing, filterAMissing, mapWhenMissing, lmapWhenMissing
  ) where

import Gic.Map.Common ()
import Gic.Map.Merge

-- | Combines the two values. The @Maybe@ versions can leave the key out, and the @A@ versions have
-- effects.
zipWithMatched :: Applicative f => (k -> x -> y -> z) -> WhenMatched f k x y z
zipWithMatched f = zipWithMaybeMatched (\k x y -> Just (f k x y))

zipWithMaybeMatched :: Applicative f => (k -> x -> y -> Maybe z) -> WhenMatched f k x y z
zipWithMaybeMatched f = WhenMatched (\k x y -> pure (f k x y))

zipWithAMatched :: Applicative f => (k -> x -> y -> f z) -> WhenMatched f k x y z
zipWithAMatched f = WhenMatched (\k x y -> Just <$> f k x y)

zipWithMaybeAMatched :: (k -> x -> y -> f (Maybe z)) -> WhenMatched f k x y z
zipWithMaybeAMatched = WhenMatched

-- | Changes the results.
mapWhenMatched :: Functor f => (a -> b) -> WhenMatched f k x y a -> WhenMatched f k x y b
mapWhenMatched = fmap

-- | Changes the values of the first map beforehand.
contramapFirstWhenMatched :: (b -> a) -> WhenMatched f k a y z -> WhenMatched f k b y z
contramapFirstWhenMatched f (WhenMatched both) = WhenMatched (\k x y -> both k (f x) y)

-- | Changes the values of the second map beforehand.
contramapSecondWhenMatched :: (b -> a) -> WhenMatched f k x a z -> WhenMatched f k x b z
contramapSecondWhenMatched f (WhenMatched both) = WhenMatched (\k x y -> both k x (f y))

-- | Changes each value.
mapMissing :: Applicative f => (k -> x -> y) -> WhenMissing f k x y
mapMissing f = mapMaybeMissing (\k x -> Just (f k x))

traverseMissing :: Applicative f => (k -> x -> f y) -> WhenMissing f k x y
traverseMissing f = traverseMaybeMissing (\k x -> Just <$> f k x)

-- | Changes the results.
mapWhenMissing :: Monad f => (a -> b) -> WhenMissing f k x a -> WhenMissing f k x b
mapWhenMissing = fmap

-- | Changes the values beforehand.
lmapWhenMissing :: (b -> a) -> WhenMissing f k a x -> WhenMissing f k b x
lmapWhenMissing f (WhenMissing many one) = WhenMissing (many . fmap f) (\k x -> one k (f x))
