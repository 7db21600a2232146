{-# LANGUAGE NoImplicitPrelude #-}

-- | Semigroups and monoids.
module Gic.Monoid
  (Semigroup (..), Monoid (..), stimesMonoid, stimesIdempotent, stimesIdempotentMonoid) where

import Gic.Base
import Gic.List
import Gic.Num
import Gic.Real
import Gic.Tuple ()

infixr 6 <>

-- | Types with an associative operation.
class Semigroup a where
  (<>) :: a -> a -> a
  -- | Combines all the elements.
  sconcat :: NonEmpty a -> a
  -- | Combines a positive number of copies of a value.
  stimes :: Integral b => b -> a -> a
  sconcat (x :| rest) = foldr1 (<>) (x : rest)
  stimes count x = power (<>) count x

-- | Semigroups with an identity.
class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat list = foldr mappend mempty list

power :: Integral b => (a -> a -> a) -> b -> a -> a
power combine count x
  | count <= 0 = error "stimes: positive multiplier expected"
  | count == 1 = x
  | even count = half
  | otherwise = combine x half
  where
    half = power combine (count `quot` 2) (combine x x)
{-# NOINLINE power #-}

-- | An 'stimes' that gives 'mempty' for no copies.
stimesMonoid :: (Integral b, Monoid a) => b -> a -> a
stimesMonoid count x = case compare count 0 of
  LT -> error "stimesMonoid: negative multiplier"
  EQ -> mempty
  GT -> power mappend count x

-- | An 'stimes' for operations where @x <> x == x@.
stimesIdempotent :: Integral b => b -> a -> a
stimesIdempotent count x
  | count <= 0 = error "stimesIdempotent: positive multiplier expected"
  | otherwise = x

-- | 'stimesIdempotent', giving 'mempty' for no copies.
stimesIdempotentMonoid :: (Integral b, Monoid a) => b -> a -> a
stimesIdempotentMonoid count x = case compare count 0 of
  LT -> error "stimesIdempotentMonoid: negative multiplier"
  EQ -> mempty
  GT -> x

instance Semigroup [a] where
  (<>) = (++)
  stimes count list
    | count < 0 = error "stimes: [], negative multiplier"
    | otherwise = go count
    where
      go n = if n == 0 then [] else list ++ go (n - 1)

instance Monoid [a] where
  mempty = []
  mconcat = concat

instance Semigroup (NonEmpty a) where
  (x :| xs) <> (y :| ys) = x :| (xs ++ y : ys)

instance Semigroup Ordering where
  (<>) = thenCompare
  stimes = stimesIdempotentMonoid

instance Monoid Ordering where
  mempty = EQ

instance Semigroup () where
  _ <> _ = ()
  sconcat _ = ()
  stimes _ _ = ()

instance Monoid () where
  mempty = ()
  mconcat _ = ()

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> second = second
  first <> Nothing = first
  Just x <> Just y = Just (x <> y)
  stimes _ Nothing = Nothing
  stimes count (Just x) = case compare count 0 of
    LT -> error "stimes: Maybe, negative multiplier"
    EQ -> Nothing
    GT -> Just (stimes count x)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup (Either a b) where
  Left _ <> second = second
  first <> _ = first

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x
  stimes count f = \x -> stimes count (f x)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (a', b') = (a <> a', b <> b')
  stimes n (a, b) = (stimes n a, stimes n b)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (a', b', c') = (a <> a', b <> b', c <> c')
  stimes n (a, b, c) = (stimes n a, stimes n b, stimes n c)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (a', b', c', d') = (a <> a', b <> b', c <> c', d <> d')
  stimes n (a, b, c, d) = (stimes n a, stimes n b, stimes n c, stimes n d)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d, Semigroup e)
  => Semigroup (a, b, c, d, e) where
  (a, b, c, d, e) <> (a', b', c', d', e') = (a <> a', b <> b', c <> c', d <> d', e <> e')
  stimes n (a, b, c, d, e) = (stimes n a, stimes n b, stimes n c, stimes n d, stimes n e)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)

instance Monoid a => Applicative ((,) a) where
  pure x = (mempty, x)
  (a, f) <*> (a', x) = (a <> a', f x)

instance Monoid a => Monad ((,) a) where
  (a, x) >>= next = case next x of (a', y) -> (a <> a', y)

instance (Monoid a, Monoid b) => Applicative ((,,) a b) where
  pure x = (mempty, mempty, x)
  (a, b, f) <*> (a', b', x) = (a <> a', b <> b', f x)

instance (Monoid a, Monoid b) => Monad ((,,) a b) where
  (a, b, x) >>= next = case next x of (a', b', y) -> (a <> a', b <> b', y)
