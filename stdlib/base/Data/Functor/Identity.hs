-- | The functor that adds nothing.
module Data.Functor.Identity (Identity (..)) where

import Control.Monad.Fix (MonadFix (..))
import Control.Monad.Zip (MonadZip (..))
import Gic.Base (IsString, liftA2)
import Gic.Ix (Ix)
import Gic.Read (Read (..), readUnary)
import Gic.Show (showUnary)

-- | A value, as a monad without effects.
newtype Identity a = Identity {runIdentity :: a}
  deriving
    ( Eq, Ord, Bounded, Enum, Ix, Num, Real, Integral, Fractional
    , Semigroup, Monoid, IsString, Functor, Foldable, Traversable )

instance Show a => Show (Identity a) where
  showsPrec precedence (Identity x) = showUnary "Identity" precedence x

instance Read a => Read (Identity a) where
  readPrec = readUnary "Identity" Identity

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
  liftA2 f (Identity x) (Identity y) = Identity (f x y)
  _ *> second = second

instance Monad Identity where
  Identity x >>= next = next x

instance MonadFix Identity where
  mfix f = let x = runIdentity (f x) in Identity x

instance MonadZip Identity where
  mzipWith = liftA2
