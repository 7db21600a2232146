-- | C's numbers, for @foreign import ccall@. They have the sizes of 64-bit Linux on both targets.
module Foreign.C.Types
  ( CChar (..), CSChar (..), CUChar (..), CShort (..), CUShort (..), CInt (..), CUInt (..)
  , CLong (..), CULong (..), CLLong (..), CULLong (..), CSize (..), CBool (..)
  , CFloat (..), CDouble (..)
  ) where

import Data.Bits
import Data.Int
import Data.Ix
import Data.Word

-- | @char@
newtype CChar = CChar Int8
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @signed char@
newtype CSChar = CSChar Int8
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @unsigned char@
newtype CUChar = CUChar Word8
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @short@
newtype CShort = CShort Int16
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @unsigned short@
newtype CUShort = CUShort Word16
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @int@
newtype CInt = CInt Int32
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @unsigned@
newtype CUInt = CUInt Word32
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @long@
newtype CLong = CLong Int64
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @unsigned long@
newtype CULong = CULong Word64
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @long long@
newtype CLLong = CLLong Int64
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @unsigned long long@
newtype CULLong = CULLong Word64
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @size_t@
newtype CSize = CSize Word64
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @bool@
newtype CBool = CBool Word8
  deriving newtype (Eq, Ord, Show, Read, Bounded, Num, Enum, Real, Integral, Ix, Bits, FiniteBits)

-- | @float@
newtype CFloat = CFloat Float
  deriving newtype (Eq, Ord, Show, Read, Num, Enum, Real, Fractional, Floating, RealFrac, RealFloat)

-- | @double@
newtype CDouble = CDouble Double
  deriving newtype (Eq, Ord, Show, Read, Num, Enum, Real, Fractional, Floating, RealFrac, RealFloat)
