{-# LANGUAGE NoImplicitPrelude #-}

-- | Sums of two doubles, which carry about 100 bits through the elementary functions.
module Gic.Float.Pair
  ( Pair (..), rounded, exactSum, orderedSum, exactProduct, upperBits
  , negatePair, scalePair, addDouble, addPairs, multiplyPairs, dividePairs, sqrtPair
  , roundingShift, shiftedToInt, decodeTable, tableAt
  ) where

import Gic.Base
import Gic.Float.Arithmetic ()
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Types

-- | A number and a much smaller correction.
data Pair = Pair !Double !Double

rounded :: Pair -> Double
rounded (Pair high low) = high + low

-- | A sum and its rounding error. For 'orderedSum', the first term is zero or the larger.
exactSum, orderedSum :: Double -> Double -> Pair
exactSum x y = let { !s = x + y; !part = s - x } in Pair s ((x - (s - part)) + (y - part))
orderedSum x y = let !s = x + y in Pair s (y - (s - x))
{-# INLINE exactSum #-}
{-# INLINE orderedSum #-}

-- | The first 26 bits. The product of two such numbers is exact.
upperBits :: Double -> Double
upperBits x = doubleFromBits (doubleToBits x >>. 27 <<. 27)
{-# INLINE upperBits #-}

-- | A product and its rounding error, by Dekker's method.
exactProduct :: Double -> Double -> Pair
exactProduct x y = Pair p (((a * c - p) + a * d + b * c) + b * d)
  where
    !p = x * y
    !a = upperBits x
    !b = x - a
    !c = upperBits y
    !d = y - c
{-# INLINE exactProduct #-}

negatePair :: Pair -> Pair
negatePair (Pair high low) = Pair (negate high) (negate low)

-- | Multiplies by a power of two.
scalePair :: Double -> Pair -> Pair
scalePair factor (Pair high low) = Pair (factor * high) (factor * low)

addDouble :: Double -> Pair -> Pair
addDouble x (Pair high low) = case exactSum x high of Pair s e -> orderedSum s (e + low)

addPairs, multiplyPairs, dividePairs :: Pair -> Pair -> Pair
addPairs (Pair a b) (Pair c d) = case exactSum a c of Pair s e -> orderedSum s (e + (b + d))
multiplyPairs (Pair a b) (Pair c d) = case exactProduct a c of Pair p e -> Pair p (e + (a * d + b * c))
dividePairs (Pair a b) (Pair c d) = case exactProduct q c of
  Pair p e -> Pair q (((a - p) - e + (b - q * d)) / c)
  where
    !q = a / c

sqrtPair :: Pair -> Pair
sqrtPair (Pair high low)
  | high == 0 = Pair 0 0
  | otherwise = case exactProduct root root of
      Pair p e -> Pair root (((high - p) - e + low) / (root + root))
  where
    !root = doubleSqrt high

-- | 1.5 * 2^52. Adding it rounds a number below 2^51 to a whole one, which 'shiftedToInt' reads.
roundingShift :: Double
roundingShift = 6755399441055744

shiftedToInt :: Double -> Int
shiftedToInt x = doubleToBits x - 0x4338000000000000

-- | Reads so many words, each ended by a space. A word is 11 digits in base 64, with @0@ as the digit
-- zero, less the zeros at its end.
decodeTable :: Int -> Bytes -> Bytes
decodeTable !count !text = runIO $ do
  table <- newBytes (8 * count)
  let go :: Int -> Int -> Int -> Int -> IO Bytes
      go !at !done !shift !word
        | done == count = return table
        | index8 text at == ord ' ' = write64 table done word >> go (at + 1) (done + 1) 60 0
        | otherwise = go (at + 1) done (shift - 6) (word + (index8 text at - 48) <<. shift)
  go 0 0 60 0
{-# NOINLINE decodeTable #-}

tableAt :: Bytes -> Int -> Double
tableAt table i = doubleFromBits (index64 table i)
{-# INLINE tableAt #-}
