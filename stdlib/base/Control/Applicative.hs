-- | Applicative functors.
module Control.Applicative
  ( Applicative (..), Alternative (..), Const (..), ZipList (..), WrappedMonad (..)
  , WrappedArrow (..), (<$>), (<$), (<**>), liftA, liftA3, optional, asum
  ) where

import Data.Foldable (asum)
import Data.Functor.Const (Const (..))
import Gic.Arrow
import Gic.Base
  (Alternative (..), Applicative (..), MonadPlus (..), ap, liftA, liftA3, liftM, (<**>))

-- | One or none.
optional :: Alternative f => f a -> f (Maybe a)
optional item = Just <$> item <|> pure Nothing

-- | Lists that are combined by position.
newtype ZipList a = ZipList {getZipList :: [a]}
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

instance Applicative ZipList where
  pure x = ZipList (repeat x)
  liftA2 f (ZipList first) (ZipList second) = ZipList (zipWith f first second)

instance Alternative ZipList where
  empty = ZipList []
  ZipList first <|> ZipList second = ZipList (first ++ drop (length first) second)

-- | A monad as an applicative functor.
newtype WrappedMonad m a = WrapMonad {unwrapMonad :: m a}

instance Monad m => Functor (WrappedMonad m) where
  fmap = liftM

instance Monad m => Applicative (WrappedMonad m) where
  pure = WrapMonad . pure
  (<*>) = ap

instance Monad m => Monad (WrappedMonad m) where
  WrapMonad action >>= next = WrapMonad (action >>= unwrapMonad . next)

instance MonadPlus m => Alternative (WrappedMonad m) where
  empty = WrapMonad mzero
  WrapMonad first <|> WrapMonad second = WrapMonad (mplus first second)

-- | An arrow as an applicative functor.
newtype WrappedArrow a b c = WrapArrow {unwrapArrow :: a b c}

instance Arrow a => Functor (WrappedArrow a b) where
  fmap f (WrapArrow arrow) = WrapArrow (arrow >>> arr f)

instance Arrow a => Applicative (WrappedArrow a b) where
  pure x = WrapArrow (arr (const x))
  liftA2 f (WrapArrow one) (WrapArrow other) = WrapArrow (one &&& other >>> arr (uncurry f))

instance (ArrowZero a, ArrowPlus a) => Alternative (WrappedArrow a b) where
  empty = WrapArrow zeroArrow
  WrapArrow one <|> WrapArrow other = WrapArrow (one <+> other)
