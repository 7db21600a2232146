-- | Functors that consume their argument.
module Data.Functor.Contravariant
  ( Contravariant (..), phantom, (>$<), (>$$<), ($<), Predicate (..), Op (..)
  , Comparison (..), defaultComparison, Equivalence (..), defaultEquivalence, comparisonEquivalence
  ) where

import Control.Category qualified as Category
import Data.Function (on)
import Data.Functor.Const (Const (..))
import Data.Proxy (Proxy (..))

infixl 4 >$, $<, >$<, >$$<

-- | Consumers whose input can be converted.
class Contravariant f where
  contramap :: (a -> b) -> f b -> f a
  (>$) :: b -> f b -> f a
  x >$ consumer = contramap (const x) consumer

-- | Changes the argument of a functor that neither holds nor consumes it.
phantom :: (Functor f, Contravariant f) => f a -> f b
phantom x = () >$ (() <$ x)

-- | Infix 'contramap'.
(>$<) :: Contravariant f => (a -> b) -> f b -> f a
(>$<) = contramap

-- | '>$<' with its arguments swapped.
(>$$<) :: Contravariant f => f b -> (a -> b) -> f a
(>$$<) = flip contramap

-- | '>$' with its arguments swapped.
($<) :: Contravariant f => f b -> b -> f a
($<) = flip (>$)

instance Contravariant (Const a) where
  contramap _ (Const x) = Const x

instance Contravariant Proxy where
  contramap _ _ = Proxy

-- | Conditions, under conjunction.
newtype Predicate a = Predicate {getPredicate :: a -> Bool}

instance Contravariant Predicate where
  contramap f (Predicate test) = Predicate (test . f)

instance Semigroup (Predicate a) where
  Predicate p <> Predicate q = Predicate (\x -> p x && q x)

instance Monoid (Predicate a) where
  mempty = Predicate (const True)

-- | Orders. In a combination, the second breaks the ties of the first.
newtype Comparison a = Comparison {getComparison :: a -> a -> Ordering}
  deriving (Semigroup, Monoid)

instance Contravariant Comparison where
  contramap f (Comparison order) = Comparison (order `on` f)

-- | The order of 'compare'.
defaultComparison :: Ord a => Comparison a
defaultComparison = Comparison compare

-- | Equivalences, under conjunction.
newtype Equivalence a = Equivalence {getEquivalence :: a -> a -> Bool}

instance Contravariant Equivalence where
  contramap f (Equivalence equal) = Equivalence (equal `on` f)

instance Semigroup (Equivalence a) where
  Equivalence p <> Equivalence q = Equivalence (\x y -> p x y && q x y)

instance Monoid (Equivalence a) where
  mempty = Equivalence (\_ _ -> True)

-- | The equivalence of '=='.
defaultEquivalence :: Eq a => Equivalence a
defaultEquivalence = Equivalence (==)

-- | The ties of an order.
comparisonEquivalence :: Comparison a -> Equivalence a
comparisonEquivalence (Comparison order) = Equivalence (\x y -> order x y == EQ)

-- | Functions, with the result's type first.
newtype Op a b = Op {getOp :: b -> a}
  deriving (Semigroup, Monoid)

instance Contravariant (Op a) where
  contramap f (Op g) = Op (g . f)

instance Category.Category Op where
  id = Op id
  Op f . Op g = Op (g . f)
