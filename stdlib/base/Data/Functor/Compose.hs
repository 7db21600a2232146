-- | One functor inside another.
module Data.Functor.Compose (Compose (..)) where

import Data.Functor.Classes
import Gic.Base (Alternative (..), liftA2)
import Gic.Read (Read (..))

infixr 9 `Compose`

-- | The composition of two functors.
newtype Compose f g a = Compose {getCompose :: f (g a)}

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose nested) = Compose (fmap (fmap f) nested)

instance (Foldable f, Foldable g) => Foldable (Compose f g) where
  foldMap f (Compose nested) = foldMap (foldMap f) nested

instance (Traversable f, Traversable g) => Traversable (Compose f g) where
  traverse action (Compose nested) = Compose <$> traverse (traverse action) nested

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  liftA2 f (Compose first) (Compose second) = Compose (liftA2 (liftA2 f) first second)

instance (Alternative f, Applicative g) => Alternative (Compose f g) where
  empty = Compose empty
  Compose first <|> Compose second = Compose (first <|> second)

instance (Eq1 f, Eq1 g) => Eq1 (Compose f g) where
  liftEq equal (Compose x) (Compose y) = liftEq (liftEq equal) x y

instance (Ord1 f, Ord1 g) => Ord1 (Compose f g) where
  liftCompare order (Compose x) (Compose y) = liftCompare (liftCompare order) x y

instance (Show1 f, Show1 g) => Show1 (Compose f g) where
  liftShowsPrec one many precedence (Compose nested) =
      showsUnaryWith field "Compose" precedence nested
    where
      field = liftShowsPrec (liftShowsPrec one many) (liftShowList one many)

instance (Read1 f, Read1 g) => Read1 (Compose f g) where
  liftReadPrec one many = readData (readUnaryWith field "Compose" Compose)
    where
      field = liftReadPrec (liftReadPrec one many) (liftReadListPrec one many)

instance (Eq1 f, Eq1 g, Eq a) => Eq (Compose f g a) where
  (==) = eq1

instance (Ord1 f, Ord1 g, Ord a) => Ord (Compose f g a) where
  compare = compare1

instance (Show1 f, Show1 g, Show a) => Show (Compose f g a) where
  showsPrec = showsPrec1

instance (Read1 f, Read1 g, Read a) => Read (Compose f g a) where
  readPrec = readPrec1
