-- | Semigroups, and wrappers that choose one for a type.
module Data.Semigroup
  ( Semigroup (..), stimesMonoid, stimesIdempotent, stimesIdempotentMonoid, mtimesDefault
  , Min (..), Max (..), First (..), Last (..), WrappedMonoid (..), Arg (..), ArgMin, ArgMax
  , Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..), diff, cycle1
  ) where

import Data.Bifunctor (Bifunctor (..))
import Data.Monoid hiding (First (..), Last (..))
import Gic.Monoid

-- | Combines so many copies of a value, or none.
mtimesDefault :: (Integral b, Monoid a) => b -> a -> a
mtimesDefault count x = if count == 0 then mempty else stimes count x

-- | The function that puts a value in front.
diff :: Semigroup m => m -> Endo m
diff x = Endo (x <>)

-- | Combines a value with itself for ever.
cycle1 :: Semigroup m => m -> m
cycle1 x = let loop = x <> loop in loop

-- | Keeps the least value.
newtype Min a = Min {getMin :: a}
  deriving (Eq, Ord, Bounded, Enum, Show, Read, Num, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Min a) where
  Min x <> Min y = Min (min x y)
  stimes = stimesIdempotent

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = maxBound

instance Applicative Min where
  pure = Min
  Min f <*> Min x = Min (f x)

instance Monad Min where
  Min x >>= next = next x

-- | Keeps the greatest value.
newtype Max a = Max {getMax :: a}
  deriving (Eq, Ord, Bounded, Enum, Show, Read, Num, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Max a) where
  Max x <> Max y = Max (max x y)
  stimes = stimesIdempotent

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = minBound

instance Applicative Max where
  pure = Max
  Max f <*> Max x = Max (f x)

instance Monad Max where
  Max x >>= next = next x

-- | Keeps the first value.
newtype First a = First {getFirst :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Functor, Foldable, Traversable)

instance Semigroup (First a) where
  x <> _ = x
  stimes = stimesIdempotent

instance Applicative First where
  pure = First
  First f <*> First x = First (f x)

instance Monad First where
  First x >>= next = next x

-- | Keeps the last value.
newtype Last a = Last {getLast :: a}
  deriving (Eq, Ord, Bounded, Show, Read, Functor, Foldable, Traversable)

instance Semigroup (Last a) where
  _ <> y = y
  stimes = stimesIdempotent

instance Applicative Last where
  pure = Last
  Last f <*> Last x = Last (f x)

instance Monad Last where
  Last x >>= next = next x

-- | A monoid as a semigroup.
newtype WrappedMonoid m = WrapMonoid {unwrapMonoid :: m}
  deriving (Eq, Ord, Bounded, Show, Read)

instance Monoid m => Semigroup (WrappedMonoid m) where
  WrapMonoid x <> WrapMonoid y = WrapMonoid (mappend x y)

instance Monoid m => Monoid (WrappedMonoid m) where
  mempty = WrapMonoid mempty

-- | A key and a value, compared by the key alone. In a tie, 'min' and 'max' keep the first.
data Arg a b = Arg a b
  deriving (Show, Read, Functor, Foldable, Traversable)

-- | Keep the value with the least key, and with the greatest.
type ArgMin a b = Min (Arg a b)
type ArgMax a b = Max (Arg a b)

instance Eq a => Eq (Arg a b) where
  Arg x _ == Arg y _ = x == y

instance Ord a => Ord (Arg a b) where
  compare (Arg x _) (Arg y _) = compare x y
  max x y = if x >= y then x else y

instance Bifunctor Arg where
  bimap f g (Arg key value) = Arg (f key) (g value)
