-- | Whole numbers as strings of bits. Negative numbers are in two's complement.
module Data.Bits
  ( Bits (..), FiniteBits (..), bitDefault, testBitDefault, popCountDefault, toIntegralSized
  ) where

import Gic.Base (overflowError)
import Gic.Integer
import Gic.Prim
import Gic.Types (Word (..))

infixl 8 `shift`, `rotate`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

-- | Types made of bits. The least significant has position 0.
class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  -- | To the left by a positive count, and to the right by a negative one.
  shift, rotate :: a -> Int -> a
  zeroBits :: a
  -- | The value with just one bit set.
  bit :: Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  testBit :: a -> Int -> Bool
  -- | The number of bits in the type, if that is fixed.
  bitSizeMaybe :: a -> Maybe Int
  bitSize :: a -> Int
  isSigned :: a -> Bool
  -- | The count must not be negative. For the unsafe shifts it must be below the size, too.
  -- A shift to the right keeps the sign.
  shiftL, unsafeShiftL, shiftR, unsafeShiftR, rotateL, rotateR :: a -> Int -> a
  -- | The number of bits that are set.
  popCount :: a -> Int
  shift x count = if count >= 0 then shiftL x count else shiftR x (negate count)
  rotate x count = if count >= 0 then rotateL x count else rotateR x (negate count)
  zeroBits = clearBit (bit 0) 0
  setBit x position = x .|. bit position
  clearBit x position = x .&. complement (bit position)
  complementBit x position = xor x (bit position)
  bitSize x = maybe (error "bitSize is undefined") id (bitSizeMaybe x)
  shiftL x count = shift x count
  unsafeShiftL x count = shiftL x count
  shiftR x count = shift x (negate count)
  unsafeShiftR x count = shiftR x count
  rotateL x count = rotate x count
  rotateR x count = rotate x (negate count)

-- | Types with a fixed number of bits.
class Bits a => FiniteBits a where
  finiteBitSize :: a -> Int
  -- | The number of clear bits above the highest set bit, and below the lowest.
  countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = clearRun x [finiteBitSize x - 1, finiteBitSize x - 2 .. 0]
  countTrailingZeros x = clearRun x [0 .. finiteBitSize x - 1]

clearRun :: Bits a => a -> [Int] -> Int
clearRun x positions = length (takeWhile (not . testBit x) positions)

-- | A 'bit' for any type of numbers.
bitDefault :: (Bits a, Num a) => Int -> a
bitDefault position = shiftL 1 position

-- | A 'testBit' for any type of numbers.
testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x position = x .&. bit position /= 0

-- | A 'popCount' for any type of numbers.
popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault = go 0
  where
    go !count x = if x == 0 then count else go (count + 1) (x .&. (x - 1))

-- | Converts a number, if the other type can hold it.
toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized x = if (x >= 0 || isSigned y) && toInteger y == toInteger x then Just y else Nothing
  where
    y = fromIntegral x

-- What a shift by 64 or more gives, or a failure if the count is negative.
shiftedOut :: Int -> a -> a
shiftedOut count result = if count < 0 then overflowError else result
{-# INLINE shiftedOut #-}

instance Bits Int where
  x .&. y = intAnd x y
  x .|. y = intOr x y
  xor x y = intXor x y
  complement x = intXor x (-1)
  shiftL !x count = if wordLess count 64 then intShiftLeft x count else shiftedOut count 0
  shiftR !x count = if wordLess count 64 then intShiftRight x count else shiftedOut count (intShiftRight x 63)
  unsafeShiftL x count = intShiftLeft x count
  unsafeShiftR x count = intShiftRight x count
  rotate x count = intOr (intShiftLeft x count) (wordShiftRight x (negate count))
  zeroBits = 0
  bit position = shiftL 1 position
  testBit x position = x .&. bit position /= 0
  bitSizeMaybe _ = Just 64
  isSigned _ = True
  popCount x = intPopCount x
  {-# INLINE shiftL #-}
  {-# INLINE shiftR #-}

instance FiniteBits Int where
  finiteBitSize _ = 64
  countLeadingZeros x = intLeadingZeros x
  countTrailingZeros x = intTrailingZeros x

instance Bits Word where
  Word x .&. Word y = Word (x .&. y)
  Word x .|. Word y = Word (x .|. y)
  xor (Word x) (Word y) = Word (xor x y)
  complement (Word x) = Word (complement x)
  shiftL (Word x) count = Word (shiftL x count)
  shiftR !x count = if wordLess count 64 then unsafeShiftR x count else shiftedOut count 0
  unsafeShiftL (Word x) count = Word (intShiftLeft x count)
  unsafeShiftR (Word x) count = Word (wordShiftRight x count)
  rotate (Word x) count = Word (rotate x count)
  zeroBits = 0
  bit position = Word (bit position)
  testBit (Word x) position = testBit x position
  bitSizeMaybe _ = Just 64
  isSigned _ = False
  popCount (Word x) = popCount x
  {-# INLINE shiftL #-}
  {-# INLINE shiftR #-}

instance FiniteBits Word where
  finiteBitSize _ = 64
  countLeadingZeros (Word x) = intLeadingZeros x
  countTrailingZeros (Word x) = intTrailingZeros x

instance Bits Integer where
  x .&. y = integerAnd x y
  x .|. y = integerOr x y
  xor x y = integerXor x y
  complement x = integerComplement x
  shiftL x count = if count < 0 then overflowError else integerShiftLeft x count
  shiftR x count = if count < 0 then overflowError else integerShiftRight x count
  rotate x count = shift x count
  zeroBits = 0
  bit position = shiftL 1 position
  testBit x position = if position < 0 then x < 0 else integerTestBit x position
  bitSizeMaybe _ = Nothing
  bitSize _ = errorWithoutStackTrace "Data.Bits.bitSize(Integer)"
  isSigned _ = True
  popCount x = integerPopCount x

instance Bits Bool where
  x .&. y = x && y
  x .|. y = x || y
  xor x y = x /= y
  complement x = not x
  shift x count = x && count == 0
  rotate x _ = x
  bit position = position == 0
  testBit x position = x && position == 0
  bitSizeMaybe _ = Just 1
  isSigned _ = False
  popCount x = fromEnum x

instance FiniteBits Bool where
  finiteBitSize _ = 1
