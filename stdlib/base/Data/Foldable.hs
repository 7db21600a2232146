-- | Structures that can be folded.
module Data.Foldable
  ( Foldable (..), foldrM, foldlM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum
  , concat, concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find
  ) where

import Gic.Base (Alternative (..), MonadPlus (..))
import Gic.Foldable
import Gic.List qualified as List
import Gic.Prim (oneShot)

-- | Folds from the right, with effects.
foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM step end structure =
  foldl (\continue x total -> step x total >>= continue) return structure end

-- | Folds from the left, with effects.
foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM step start structure =
  foldr (\x continue -> oneShot (\total -> step total x >>= continue)) return structure start
{-# INLINE foldlM #-}

-- | Runs an action for each element, and discards the results.
traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ action structure = foldr (\x rest -> action x *> rest) (pure ()) structure
{-# INLINE traverse_ #-}

-- | 'traverse_' with its arguments swapped.
for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ structure action = traverse_ action structure
{-# INLINE for_ #-}

-- | 'mapM_' with its arguments swapped.
forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ structure action = mapM_ action structure
{-# INLINE forM_ #-}

-- | Runs each action, and discards the results.
sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ actions = foldr (*>) (pure ()) actions
{-# INLINE sequenceA_ #-}

-- | Combines alternatives.
asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum alternatives = foldr (<|>) empty alternatives
{-# INLINE asum #-}

-- | 'asum' for monads.
msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum alternatives = asum alternatives
{-# INLINE msum #-}

-- | The last of the greatest elements, and the first of the least, by some order.
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order structure = case toList structure of
  [] -> error "maximumBy: empty structure"
  first : rest -> List.foldl' (\best x -> case order best x of { GT -> best; _ -> x }) first rest
minimumBy order structure = case toList structure of
  [] -> error "minimumBy: empty structure"
  first : rest -> List.foldl' (\best x -> case order best x of { GT -> x; _ -> best }) first rest

-- | The first element that satisfies a condition.
find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find test structure = foldr (\x rest -> if test x then Just x else rest) Nothing structure
{-# INLINE find #-}
