-- | The functor that holds a fixed value.
module Data.Functor.Const (Const (..)) where

import Gic.Base (IsString, liftA2)
import Gic.Read (Read (..), readUnary)
import Gic.Show (showUnary)

-- | A value of the first type, and none of the second.
newtype Const a b = Const {getConst :: a}
  deriving (Eq, Ord, Bounded, Num, Semigroup, Monoid, IsString)

instance Show a => Show (Const a b) where
  showsPrec precedence (Const x) = showUnary "Const" precedence x

instance Read a => Read (Const a b) where
  readPrec = readUnary "Const" Const

instance Functor (Const m) where
  fmap _ (Const x) = Const x

instance Foldable (Const m) where
  foldMap _ _ = mempty

instance Traversable (Const m) where
  traverse _ (Const x) = pure (Const x)

instance Monoid m => Applicative (Const m) where
  pure _ = Const mempty
  liftA2 _ (Const x) (Const y) = Const (x <> y)
