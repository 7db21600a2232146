-- | Two functors side by side.
module Data.Functor.Product (Product (..)) where

import Data.Functor.Classes
import Gic.Base (Alternative (..), MonadPlus, liftA2)
import Gic.Read (Read (..))

-- | A value in each of two functors.
data Product f g a = Pair (f a) (g a)
  deriving (Functor, Foldable, Traversable)

instance (Applicative f, Applicative g) => Applicative (Product f g) where
  pure x = Pair (pure x) (pure x)
  liftA2 f (Pair a b) (Pair a' b') = Pair (liftA2 f a a') (liftA2 f b b')

instance (Alternative f, Alternative g) => Alternative (Product f g) where
  empty = Pair empty empty
  Pair a b <|> Pair a' b' = Pair (a <|> a') (b <|> b')

instance (Monad f, Monad g) => Monad (Product f g) where
  Pair a b >>= next =
    Pair (a >>= \x -> case next x of Pair a' _ -> a') (b >>= \x -> case next x of Pair _ b' -> b')

instance (MonadPlus f, MonadPlus g) => MonadPlus (Product f g)

instance (Eq1 f, Eq1 g) => Eq1 (Product f g) where
  liftEq equal (Pair a b) (Pair a' b') = liftEq equal a a' && liftEq equal b b'

instance (Ord1 f, Ord1 g) => Ord1 (Product f g) where
  liftCompare order (Pair a b) (Pair a' b') = liftCompare order a a' <> liftCompare order b b'

instance (Show1 f, Show1 g) => Show1 (Product f g) where
  liftShowsPrec one many precedence (Pair a b) =
    showsBinaryWith (liftShowsPrec one many) (liftShowsPrec one many) "Pair" precedence a b

instance (Read1 f, Read1 g) => Read1 (Product f g) where
  liftReadPrec one many =
    readData (readBinaryWith (liftReadPrec one many) (liftReadPrec one many) "Pair" Pair)

instance (Eq1 f, Eq1 g, Eq a) => Eq (Product f g a) where
  (==) = eq1

instance (Ord1 f, Ord1 g, Ord a) => Ord (Product f g a) where
  compare = compare1

instance (Show1 f, Show1 g, Show a) => Show (Product f g a) where
  showsPrec = showsPrec1

instance (Read1 f, Read1 g, Read a) => Read (Product f g a) where
  readPrec = readPrec1
