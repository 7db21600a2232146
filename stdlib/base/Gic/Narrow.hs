{-# LANGUAGE AllowAmbiguousTypes #-}

-- | What the integer types of 8, 16 and 32 bits have in common.
module Gic.Narrow (Width (..), Narrow (..)) where

import Data.Bits
import Gic.Base (overflowError)
import Gic.Ix
import Gic.Num
import Gic.Prim
import Gic.Read
import Gic.Real
import Gic.Real.Enum

-- | Describes the type @t@.
class Width t where
  width :: Int
  signed :: Bool
  typeName :: String

-- | An 'Int' that is always within the range of @t@.
newtype Narrow t = Narrow Int

wrap :: forall t. Width t => Int -> Narrow t
wrap n
  | signed @t = Narrow (intShiftRight (intShiftLeft n (64 - width @t)) (64 - width @t))
  | otherwise = Narrow (unsignedBits @t n)
{-# INLINE wrap #-}

unsignedBits :: forall t. Width t => Int -> Int
unsignedBits n = intAnd n (intShiftLeft 1 (width @t) - 1)
{-# INLINE unsignedBits #-}

-- Only the least number divided by -1 leaves the range.
quotient :: forall t. Width t => Int -> Narrow t
quotient n = if signed @t && n == intShiftLeft 1 (width @t - 1) then overflowError else Narrow n
{-# INLINE quotient #-}

instance Eq (Narrow t) where
  Narrow x == Narrow y = x == y
  Narrow x /= Narrow y = x /= y

instance Ord (Narrow t) where
  compare (Narrow x) (Narrow y) = compare x y
  Narrow x < Narrow y = x < y
  Narrow x <= Narrow y = x <= y
  Narrow x > Narrow y = x > y
  Narrow x >= Narrow y = x >= y

instance Show (Narrow t) where
  showsPrec precedence (Narrow x) = showsPrec precedence x

instance Width t => Read (Narrow t) where
  readPrec = readIntegral

instance Width t => Bounded (Narrow t) where
  minBound = Narrow (if signed @t then intShiftLeft (-1) (width @t - 1) else 0)
  maxBound = Narrow (intShiftLeft 1 (width @t - boolToInt (signed @t)) - 1)

instance Width t => Num (Narrow t) where
  Narrow x + Narrow y = wrap (x + y)
  Narrow x - Narrow y = wrap (x - y)
  Narrow x * Narrow y = wrap (x * y)
  negate (Narrow x) = wrap (negate x)
  abs (Narrow x) = wrap (abs x)
  signum (Narrow x) = Narrow (signum x)
  fromInteger n = wrap (fromInteger n)
  fromWord n = wrap (fromWord n)
  {-# INLINE fromInteger #-}

instance Width t => Enum (Narrow t) where
  succ x = if x == maxBound then succError (typeName @t) else x + 1
  pred x = if x == minBound then predError (typeName @t) else x - 1
  toEnum n
    | wrap @t n == Narrow n = Narrow n
    | otherwise = toEnumError (typeName @t) n (minBound :: Narrow t) maxBound
  fromEnum (Narrow x) = x
  enumFrom x = enumFromTo x maxBound
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo (Narrow x) (Narrow z) = map Narrow [x .. z]
  enumFromThenTo (Narrow x) (Narrow y) (Narrow z) = map Narrow [x, y .. z]
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}

instance Width t => Real (Narrow t) where
  toRational (Narrow x) = toRational x

instance Width t => Integral (Narrow t) where
  quot (Narrow x) (Narrow y) = quotient (quot x y)
  rem (Narrow x) (Narrow y) = Narrow (rem x y)
  div (Narrow x) (Narrow y) = quotient (if signed @t then div x y else quot x y)
  mod (Narrow x) (Narrow y) = Narrow (if signed @t then mod x y else rem x y)
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = let { !q = div x y; !r = x - q * y } in (q, r)
  toInteger (Narrow x) = toInteger x
  convertIntegral (Narrow x) = fromIntegral x
  {-# INLINE quot #-}
  {-# INLINE rem #-}
  {-# INLINE div #-}
  {-# INLINE mod #-}
  {-# INLINE quotRem #-}
  {-# INLINE divMod #-}

instance Width t => Ix (Narrow t) where
  range (low, high) = [low .. high]
  unsafeIndex (Narrow low, _) (Narrow i) = i - low
  inRange (low, high) i = low <= i && i <= high

instance Width t => Bits (Narrow t) where
  Narrow x .&. Narrow y = Narrow (x .&. y)
  Narrow x .|. Narrow y = Narrow (x .|. y)
  xor (Narrow x) (Narrow y) = Narrow (xor x y)
  complement (Narrow x) = wrap (complement x)
  shiftL (Narrow x) count = wrap (shiftL x count)
  shiftR (Narrow x) count = Narrow (shiftR x count)
  unsafeShiftL (Narrow x) count = wrap (unsafeShiftL x count)
  unsafeShiftR (Narrow x) count = Narrow (unsafeShiftR x count)
  rotate (Narrow x) count =
    let !left = count .&. (width @t - 1)
     in wrap (unsafeShiftL x left .|. unsafeShiftR (unsignedBits @t x) (width @t - left))
  zeroBits = Narrow 0
  bit position = wrap (bit position)
  testBit (Narrow x) position = testBit (unsignedBits @t x) position
  bitSizeMaybe _ = Just (width @t)
  isSigned _ = signed @t
  popCount (Narrow x) = popCount (unsignedBits @t x)
  {-# INLINE shiftL #-}
  {-# INLINE shiftR #-}
  {-# INLINE rotate #-}

instance Width t => FiniteBits (Narrow t) where
  finiteBitSize _ = width @t
  countLeadingZeros (Narrow x) = countLeadingZeros (unsignedBits @t x) - (64 - width @t)
  countTrailingZeros (Narrow x) = min (width @t) (countTrailingZeros x)
