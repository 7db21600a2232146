-- | Functors.
module Data.Functor (Functor (..), (<$>), (<&>), ($>), void) where

import Gic.Base (void)

infixl 1 <&>
infixl 4 $>

-- | '<$>' with its arguments swapped.
(<&>) :: Functor f => f a -> (a -> b) -> f b
structure <&> f = fmap f structure

-- | '<$' with its arguments swapped.
($>) :: Functor f => f a -> b -> f b
structure $> value = value <$ structure
