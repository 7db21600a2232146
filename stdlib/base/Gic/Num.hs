{-# LANGUAGE NoImplicitPrelude #-}

-- | Addition and multiplication.
module Gic.Num (Num (..), Integer, Word, subtract) where

import Gic.Base
import Gic.Integer
import Gic.Integer.Machine (absolute)
import Gic.Prim
import Gic.Types

infixl 7 *
infixl 6 +, -

-- | Types of numbers. Define all the methods but one of 'negate' and '-'.
class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  -- | What an integer literal means.
  fromInteger :: Integer -> a
  -- | Hidden. It spares the upper half of the words a detour through a large 'Integer'.
  fromWord :: Word -> a
  x - y = x + negate y
  negate x = fromInteger (Small 0) - x
  fromWord (Word n) = fromInteger (integerFromWord n)

-- | Subtracts its first argument from its second.
subtract :: Num a => a -> a -> a
subtract x y = y - x

instance Num Int where
  x + y = intAdd x y
  x - y = intSubtract x y
  x * y = intMultiply x y
  negate x = intSubtract 0 x
  abs x = absolute x
  signum x = intOr (intShiftRight x 63) (boolToInt (x > 0))
  fromInteger n = integerToInt n
  fromWord (Word n) = n
  {-# INLINE fromInteger #-}

instance Num Integer where
  x + y = integerAdd x y
  x - y = integerSubtract x y
  x * y = integerMultiply x y
  negate x = integerNegate x
  abs x = integerAbs x
  signum x = integerSignum x
  fromInteger n = n
  {-# INLINE (+) #-}
  {-# INLINE (-) #-}
  {-# INLINE (*) #-}
  {-# INLINE negate #-}

instance Eq Word where
  Word x == Word y = intEqual x y
  Word x /= Word y = intNotEqual x y

instance Ord Word where
  compare x y = if x < y then LT else if x == y then EQ else GT
  Word x < Word y = wordLess x y
  Word x <= Word y = wordLessEqual x y
  Word x > Word y = wordLess y x
  Word x >= Word y = wordLessEqual y x

instance Num Word where
  Word x + Word y = Word (intAdd x y)
  Word x - Word y = Word (intSubtract x y)
  Word x * Word y = Word (intMultiply x y)
  negate (Word x) = Word (intSubtract 0 x)
  abs x = x
  signum (Word x) = Word (boolToInt (x /= 0))
  fromInteger n = Word (integerToInt n)
  fromWord n = n
  {-# INLINE fromInteger #-}
