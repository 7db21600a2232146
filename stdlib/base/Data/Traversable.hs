-- | Structures that can be rebuilt with effects.
module Data.Traversable
  (Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault) where

import Gic.Accumulate

-- | 'traverse' with its arguments swapped.
for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for structure action = traverse action structure
{-# INLINE for #-}

-- | 'mapM' with its arguments swapped.
forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM structure action = mapM action structure
{-# INLINE forM #-}

-- | Maps with a state that passes from left to right, or from right to left.
mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL step start structure = rightward (traverse (Rightward . flip step) structure) start
mapAccumR step start structure = leftward (traverse (Leftward . flip step) structure) start

-- | 'fmap' in terms of 'traverse'.
fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f structure = plain (traverse (Plain . f) structure)

-- | 'foldMap' in terms of 'traverse'.
foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f structure = summary (traverse (Summary . f) structure)
