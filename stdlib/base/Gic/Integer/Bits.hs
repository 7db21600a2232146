{-# LANGUAGE NoImplicitPrelude #-}

-- | Integers as endless strings of bits in two's complement. Counts and positions are not negative.
module Gic.Integer.Bits
  ( integerAnd, integerOr, integerXor, integerComplement, integerShiftLeft, integerShiftRight
  , integerTestBit, integerPopCount, integerLength, integerTrailingZeros
  ) where

import Gic.Base
import Gic.Integer.Arithmetic
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Integer.Magnitude
import Gic.Prim
import Gic.Types

integerAnd, integerOr, integerXor :: Integer -> Integer -> Integer
integerAnd (Small x) (Small y) = Small (x .&. y)
integerAnd x y = andLarge x y
integerOr (Small x) (Small y) = Small (x .|. y)
integerOr x y = bitwise (minus 1) (minus 1) x y
integerXor (Small x) (Small y) = Small (x .^. y)
integerXor x y = bitwise 0 (minus 1) x y

andLarge :: Integer -> Integer -> Integer
andLarge x (Small y) | y >= 0 = Small (integerToInt x .&. y)
andLarge (Small x) y | x >= 0 = Small (x .&. integerToInt y)
andLarge x y = bitwise (minus 1) 0 x y
{-# NOINLINE andLarge #-}

-- The masks say whether the result has the bits that are set in both, and in just one.
bitwise :: Int -> Int -> Integer -> Integer -> Integer
bitwise !both !one x y = runIO $ do
  let !count = 1 + max (size (magnitude x)) (size (magnitude y))
      extend n = do
        limbs <- zeroLimbs count
        copy limbs (Limbs (magnitude n) 0) (size (magnitude n))
        when (isNegative n) (negateLimbs limbs count)
        return limbs
  a <- extend x
  b <- extend y
  upTo count $ \i -> do
    u <- get a i
    v <- get b i
    put a i (u .&. v .&. both .|. (u .^. v) .&. one)
  top <- get a (count - 1)
  when (top < 0) (negateLimbs a count)
  finish (top < 0) a
{-# NOINLINE bitwise #-}

negateLimbs :: Limbs -> Int -> IO ()
negateLimbs !limbs !count = do
  upTo count $ \i -> get limbs i >>= put limbs i . invert
  _ <- addCarry limbs limbs count 1
  return ()

integerComplement :: Integer -> Integer
integerComplement (Small x) = Small (invert x)
integerComplement x = subtractLarge (Small (minus 1)) x

integerShiftLeft, integerShiftRight :: Integer -> Int -> Integer
integerShiftLeft (Small x) count | count < intLeadingZeros (x .^. x >>. 63) = Small (x <<. count)
integerShiftLeft x count = shiftLeftLarge x count
integerShiftRight (Small x) count = Small (x >>. min 63 count)
integerShiftRight x count = shiftRightLarge x count

shiftLeftLarge, shiftRightLarge :: Integer -> Int -> Integer
shiftLeftLarge (Small 0) !_ = Small 0
shiftLeftLarge x count = runIO $ do
  let !a = magnitude x
      !whole = count >>. 6
  result <- zeroLimbs (size a + whole + 1)
  shiftUp 0 (skip whole result) (Limbs a 0) (size a) (count .&. 63) >>= put result (size a + whole)
  finish (isNegative x) result
shiftRightLarge x !count
  | isNegative x && integerTrailingZeros x < count = integerSubtract truncated (Small 1)
  | otherwise = truncated
  where
    !a = magnitude x
    !kept = size a - count >>. 6
    !truncated
      | kept <= 0 = Small 0
      | otherwise = runIO $ do
          result <- newLimbs kept
          shiftDown 0 result (Limbs a (count >>. 6)) kept (count .&. 63)
          finish (isNegative x) result
{-# NOINLINE shiftLeftLarge #-}
{-# NOINLINE shiftRightLarge #-}

integerTestBit :: Integer -> Int -> Bool
integerTestBit (Small x) position = x >>. min 63 position .&. 1 /= 0
integerTestBit x position = isSet /= (isNegative x && integerTrailingZeros x < position)
  where
    !a = magnitude x
    isSet = position >>. 6 < size a && index64 a (position >>. 6) >>. position .&. 1 /= 0

-- | The number of set bits in the absolute value, with the sign of the value.
integerPopCount :: Integer -> Int
integerPopCount (Small x) | x >= 0 = intPopCount x
integerPopCount x = go (size a - 1) 0
  where
    !a = magnitude x
    go :: Int -> Int -> Int
    go !i !total
      | i >= 0 = go (i - 1) (total + intPopCount (index64 a i))
      | otherwise = if isNegative x then minus total else total

-- | The number of bits in the absolute value.
integerLength :: Integer -> Int
integerLength (Small x) = wordLength (absolute x)
integerLength x = let !a = magnitude x in 64 * size a - intLeadingZeros (index64 a (size a - 1))

-- | The position of the lowest set bit of a number other than zero.
integerTrailingZeros :: Integer -> Int
integerTrailingZeros (Small x) = intTrailingZeros x
integerTrailingZeros x = go 0
  where
    !a = magnitude x
    go :: Int -> Int
    go !i = case index64 a i of
      0 -> go (i + 1)
      limb -> 64 * i + intTrailingZeros limb
