-- | The applicative functors with which traversals map, fold and pass a state.
module Gic.Accumulate (Rightward (..), Leftward (..), Plain (..), Summary (..)) where

import Gic.Base (liftA2)

-- | Passes a state lazily from left to right.
newtype Rightward s a = Rightward {rightward :: s -> (s, a)}

-- | Passes a state lazily from right to left.
newtype Leftward s a = Leftward {leftward :: s -> (s, a)}

-- | Has no effect.
newtype Plain a = Plain {plain :: a}

-- | Gathers a monoid, and no result.
newtype Summary m a = Summary {summary :: m}

instance Functor (Rightward s) where
  fmap f action = Rightward (\state -> let (next, x) = rightward action state in (next, f x))

instance Applicative (Rightward s) where
  pure x = Rightward (\state -> (state, x))
  liftA2 f first second = Rightward $ \state ->
    let (middle, x) = rightward first state
        (final, y) = rightward second middle
     in (final, f x y)

instance Functor (Leftward s) where
  fmap f action = Leftward (\state -> let (next, x) = leftward action state in (next, f x))

instance Applicative (Leftward s) where
  pure x = Leftward (\state -> (state, x))
  liftA2 f first second = Leftward $ \state ->
    let (middle, y) = leftward second state
        (final, x) = leftward first middle
     in (final, f x y)

instance Functor Plain where
  fmap f (Plain x) = Plain (f x)

instance Applicative Plain where
  pure = Plain
  Plain f <*> Plain x = Plain (f x)

instance Functor (Summary m) where
  fmap _ (Summary m) = Summary m

instance Monoid m => Applicative (Summary m) where
  pure _ = Summary mempty
  Summary first <*> Summary second = Summary (first <> second)
