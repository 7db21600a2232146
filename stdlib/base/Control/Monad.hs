-- | Monads, and their loops.
module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..)
  , mapM, mapM_, forM, forM_, sequence, sequence_, (=<<), (>=>), (<=<), forever, void
  , join, msum, mfilter, filterM, mapAndUnzipM, zipWithM, zipWithM_, foldM, foldM_
  , replicateM, replicateM_, guard, when, unless
  , liftM, liftM2, liftM3, liftM4, liftM5, ap, (<$!>)
  ) where

import Data.Foldable (foldlM, forM_, msum, sequenceA_)
import Data.Traversable (forM)
import Gic.Base (MonadPlus (..), ap, guard, join, liftA2, liftM, liftM2, unless, void, when)

infixr 1 >=>, <=<
infixl 4 <$!>

-- | Composes two actions, left first.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
first >=> second = \x -> first x >>= second

-- | Composes two actions, right first.
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
second <=< first = first >=> second

-- | Repeats an action for ever.
forever :: Applicative f => f a -> f b
forever action = let loop = action *> loop in loop
{-# INLINE forever #-}

-- | Fails unless the result satisfies a condition.
mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter keep action = action >>= \x -> if keep x then return x else mzero

-- | 'filter', with effects.
filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM keep list = foldr decide (pure []) list
  where
    decide x rest = liftA2 (\kept others -> if kept then x : others else others) (keep x) rest
{-# INLINE filterM #-}

-- | Runs an action for each element, and splits the pairs that it gives.
mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM action list = unzip <$> traverse action list

-- | 'zipWith', with effects.
zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM action first second = traverse id (zipWith action first second)
{-# INLINE zipWithM #-}

-- | 'zipWithM', without the results.
zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ action first second = sequenceA_ (zipWith action first second)
{-# INLINE zipWithM_ #-}

-- | Folds from the left, with effects.
foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM step start structure = foldlM step start structure
{-# INLINE foldM #-}

-- | 'foldM', without the result.
foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ step start structure = foldlM step start structure >> return ()
{-# INLINE foldM_ #-}

-- | Runs an action so many times.
replicateM :: Applicative m => Int -> m a -> m [a]
replicateM count action = go count
  where
    go n = if n <= 0 then pure [] else liftA2 (:) action (go (n - 1))
{-# INLINE replicateM #-}

-- | 'replicateM', without the results.
replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ count action = go count
  where
    go n = if n <= 0 then pure () else action *> go (n - 1)
{-# INLINE replicateM_ #-}

-- | Combines the results of three actions.
liftM3 :: Monad m => (a -> b -> c -> r) -> m a -> m b -> m c -> m r
liftM3 f a b c = a >>= \x -> liftM2 (f x) b c

-- | Combines the results of four actions.
liftM4 :: Monad m => (a -> b -> c -> d -> r) -> m a -> m b -> m c -> m d -> m r
liftM4 f a b c d = a >>= \x -> liftM3 (f x) b c d

-- | Combines the results of five actions.
liftM5 :: Monad m => (a -> b -> c -> d -> e -> r) -> m a -> m b -> m c -> m d -> m e -> m r
liftM5 f a b c d e = a >>= \x -> liftM4 (f x) b c d e

-- | '<$>', evaluating the result.
(<$!>) :: Monad m => (a -> b) -> m a -> m b
f <$!> action = action >>= \x -> return $! f x
