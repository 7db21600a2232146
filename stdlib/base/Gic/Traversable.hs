{-# LANGUAGE NoImplicitPrelude #-}

-- | Structures that can be rebuilt with effects.
module Gic.Traversable (Traversable (..)) where

import Gic.Base
import Gic.Foldable (Foldable)

-- | Structures whose elements can be replaced by the results of actions, run in order.
-- Define 'traverse' or 'sequenceA'.
class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse action structure = sequenceA (fmap action structure)
  sequenceA actions = traverse id actions
  mapM action structure = traverse action structure
  sequence actions = sequenceA actions

instance Traversable [] where
  traverse action list = foldr (\x rest -> liftA2 (:) (action x) rest) (pure []) list
  {-# INLINE traverse #-}

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse action (Just x) = Just <$> action x

instance Traversable (Either e) where
  traverse _ (Left e) = pure (Left e)
  traverse action (Right x) = Right <$> action x

instance Traversable NonEmpty where
  traverse action ~(x :| rest) = liftA2 (:|) (action x) (traverse action rest)

instance Traversable ((,) a) where
  traverse action (a, x) = (,) a <$> action x
