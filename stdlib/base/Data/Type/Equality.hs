{-# LANGUAGE GADTs #-}

-- | Proofs that two types are equal.
module Data.Type.Equality
  ((:~:) (..), sym, trans, castWith, gcastWith, apply, inner, outer, TestEquality (..)) where

import Control.Category qualified as Category

infix 4 :~:

-- | Matching on 'Refl' shows the type checker that @a@ is @b@.
data a :~: b where
  Refl :: a :~: a

instance Eq (a :~: b) where
  Refl == Refl = True

instance Ord (a :~: b) where
  compare Refl Refl = EQ

instance Show (a :~: b) where
  show Refl = "Refl"

instance Category.Category (:~:) where
  id = Refl
  (.) = flip trans

-- | Equality is symmetric.
sym :: (a :~: b) -> (b :~: a)
sym Refl = Refl

-- | Equality is transitive.
trans :: (a :~: b) -> (b :~: c) -> (a :~: c)
trans Refl Refl = Refl

-- | Converts a value by a proof.
castWith :: (a :~: b) -> a -> b
castWith Refl x = x

-- | Gives a value that needs an equality.
gcastWith :: (a :~: b) -> (a ~ b => r) -> r
gcastWith Refl x = x

-- | Equal constructors of equal arguments are equal.
apply :: (f :~: g) -> (a :~: b) -> (f a :~: g b)
apply Refl Refl = Refl

-- | Equal applications have equal arguments.
inner :: (f a :~: g b) -> (a :~: b)
inner Refl = Refl

-- | Equal applications have equal constructors.
outer :: (f a :~: g b) -> (f :~: g)
outer Refl = Refl

-- | Types whose values can show that their indices are equal.
class TestEquality f where
  testEquality :: f a -> f b -> Maybe (a :~: b)

instance TestEquality ((:~:) a) where
  testEquality Refl Refl = Just Refl
