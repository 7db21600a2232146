{-# LANGUAGE DerivingStrategies #-}

-- | Unsigned integers of fixed widths. Their arithmetic wraps around.
module Data.Word
  ( Word, Word8, Word16, Word32, Word64
  , byteSwap16, byteSwap32, byteSwap64, bitReverse8, bitReverse16, bitReverse32, bitReverse64
  ) where

import Data.Bits
import Gic.Ix (Ix)
import Gic.Narrow
import Gic.Real.Enum

-- | An unsigned integer of 8 bits.
newtype Word8 = Word8 (Narrow Word8)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word8 where
  width = 8
  signed = False
  typeName = "Word8"

-- | An unsigned integer of 16 bits.
newtype Word16 = Word16 (Narrow Word16)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word16 where
  width = 16
  signed = False
  typeName = "Word16"

-- | An unsigned integer of 32 bits.
newtype Word32 = Word32 (Narrow Word32)
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word32 where
  width = 32
  signed = False
  typeName = "Word32"

-- | An unsigned integer of 64 bits.
newtype Word64 = Word64 Word
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Enum Word64 where
  succ x = if x == maxBound then succError "Word64" else x + 1
  pred x = if x == minBound then predError "Word64" else x - 1
  toEnum n = if n < 0 then toEnumError "Word64" n (minBound :: Word) maxBound else fromIntegral n
  fromEnum (Word64 x) = if testBit x 63 then fromEnumError "Word64" x else fromIntegral x
  enumFrom (Word64 x) = map Word64 [x ..]
  enumFromThen (Word64 x) (Word64 y) = map Word64 [x, y ..]
  enumFromTo (Word64 x) (Word64 z) = map Word64 [x .. z]
  enumFromThenTo (Word64 x) (Word64 y) (Word64 z) = map Word64 [x, y .. z]
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}

-- Exchanges each group of bits under a mask with the group above it.
exchange :: Int -> Word64 -> Word64 -> Word64
exchange size mask x = unsafeShiftL (x .&. mask) size .|. unsafeShiftR x size .&. mask

-- | Reverses the order of the bytes.
byteSwap64 :: Word64 -> Word64
byteSwap64 x = rotate (exchange 16 0x0000FFFF0000FFFF (exchange 8 0x00FF00FF00FF00FF x)) 32

byteSwap32 :: Word32 -> Word32
byteSwap32 = viaWord64 byteSwap64

byteSwap16 :: Word16 -> Word16
byteSwap16 x = rotate x 8

-- | Reverses the order of the bits.
bitReverse64 :: Word64 -> Word64
bitReverse64 x =
  byteSwap64 (exchange 4 0x0F0F0F0F0F0F0F0F (exchange 2 0x3333333333333333 (exchange 1 0x5555555555555555 x)))

bitReverse32 :: Word32 -> Word32
bitReverse32 = viaWord64 bitReverse64

bitReverse16 :: Word16 -> Word16
bitReverse16 = viaWord64 bitReverse64

bitReverse8 :: Word8 -> Word8
bitReverse8 = viaWord64 bitReverse64

viaWord64 :: (Integral a, FiniteBits a) => (Word64 -> Word64) -> a -> a
viaWord64 reversal x = fromIntegral (unsafeShiftR (reversal (fromIntegral x)) (64 - finiteBitSize x))
{-# INLINE viaWord64 #-}
