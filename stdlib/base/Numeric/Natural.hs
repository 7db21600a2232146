{-# LANGUAGE DerivingStrategies #-}

-- | Whole numbers that are not negative.
module Numeric.Natural (Natural) where

import Data.Bits
import Gic.Base (underflowError)
import Gic.Ix (Ix)
import Gic.Read (Read (..))

-- | An unbounded number. Whatever would be negative throws an underflow.
newtype Natural = Natural Integer
  deriving newtype (Eq, Ord, Show, Real, Integral, Ix)

instance Read Natural where
  readPrec = readPrec >>= \n -> if n < 0 then fail "negative" else return (Natural n)

instance Num Natural where
  Natural x + Natural y = Natural (x + y)
  Natural x - Natural y = fromInteger (x - y)
  Natural x * Natural y = Natural (x * y)
  abs x = x
  signum (Natural x) = Natural (signum x)
  fromInteger n = if n < 0 then underflowError else Natural n

instance Enum Natural where
  succ x = x + 1
  pred x = x - 1
  toEnum n = if n < 0 then errorWithoutStackTrace "toEnum: unexpected negative Int" else fromIntegral n
  fromEnum (Natural x) = fromEnum x
  enumFrom (Natural x) = map Natural [x ..]
  enumFromThen (Natural x) (Natural y) = map Natural (if y >= x then [x, y ..] else [x, y .. 0])
  enumFromTo (Natural x) (Natural z) = map Natural [x .. z]
  enumFromThenTo (Natural x) (Natural y) (Natural z) = map Natural [x, y .. z]

instance Bits Natural where
  Natural x .&. Natural y = Natural (x .&. y)
  Natural x .|. Natural y = Natural (x .|. y)
  xor (Natural x) (Natural y) = Natural (xor x y)
  complement _ = errorWithoutStackTrace "Bits.complement: Natural complement undefined"
  shiftL (Natural x) count = Natural (shiftL x count)
  shiftR (Natural x) count = Natural (shiftR x count)
  rotate x count = shift x count
  zeroBits = 0
  bit position = Natural (bit position)
  clearBit (Natural x) position = Natural (clearBit x position)
  testBit (Natural x) position = testBit x position
  bitSizeMaybe _ = Nothing
  bitSize _ = errorWithoutStackTrace "Data.Bits.bitSize(Natural)"
  isSigned _ = False
  popCount (Natural x) = popCount x
