-- | The type without values.
module Data.Void (Void, absurd, vacuous) where

import Gic.Base (empty)
import Gic.Exception (Exception)
import Gic.Read (Read (..))

-- | A type without values.
data Void

instance Eq Void where
  _ == _ = True

instance Ord Void where
  compare _ _ = EQ

instance Show Void where
  showsPrec _ = absurd

instance Read Void where
  readPrec = empty

instance Semigroup Void where
  x <> _ = x

instance Exception Void

-- | Anything follows from a value that cannot exist.
absurd :: Void -> a
absurd x = case x of {}

-- | A structure of 'Void' holds nothing, so it has any type of element.
vacuous :: Functor f => f Void -> f a
vacuous = fmap absurd
