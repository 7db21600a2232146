{-# LANGUAGE DerivingStrategies #-}

-- | Signed integers of fixed widths. Their arithmetic wraps around.
module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Data.Bits
import Gic.Ix (Ix)
import Gic.Narrow
import Gic.Real.Enum

-- | A signed integer of 8 bits.
newtype Int8 = Int8 (Narrow Int8)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int8 where
  width = 8
  signed = True
  typeName = "Int8"

-- | A signed integer of 16 bits.
newtype Int16 = Int16 (Narrow Int16)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int16 where
  width = 16
  signed = True
  typeName = "Int16"

-- | A signed integer of 32 bits.
newtype Int32 = Int32 (Narrow Int32)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int32 where
  width = 32
  signed = True
  typeName = "Int32"

-- | A signed integer of 64 bits.
newtype Int64 = Int64 Int
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Enum Int64 where
  succ x = if x == maxBound then succError "Int64" else x + 1
  pred x = if x == minBound then predError "Int64" else x - 1
  toEnum n = Int64 n
  fromEnum (Int64 x) = x
  enumFrom (Int64 x) = map Int64 [x ..]
  enumFromThen (Int64 x) (Int64 y) = map Int64 [x, y ..]
  enumFromTo (Int64 x) (Int64 z) = map Int64 [x .. z]
  enumFromThenTo (Int64 x) (Int64 y) (Int64 z) = map Int64 [x, y .. z]
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}
