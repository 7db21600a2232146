{-# LANGUAGE NoImplicitPrelude #-}

-- | The circular functions and their inverses, each within about 0.51 ulp.
-- A table brings the argument so near to zero that a few terms of Taylor's series are enough.
module Gic.Float.Trigonometric (sinDouble, cosDouble, tanDouble, asinDouble, acosDouble, atanDouble) where

import Gic.Base
import Gic.Float.Arithmetic
import Gic.Float.Pair
import Gic.Float.Tables
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Types

-- So many steps of pi / 64, and a remainder of at most half a step, in two parts.
data Angle = Angle !Int !Double !Double

-- The step is split in three. The first two parts have 33 bits, so their multiples are exact.
-- That is not precise enough for a large argument or a tiny remainder.
reduce :: Double -> Angle
reduce x
  | abs x < 32768 && (abs high > 1e-10 || steps == 0) =
      Angle (shiftedToInt shifted) high (low - steps * 6.319582027487346e-23)
  | otherwise = reduceExactly x
  where
    !shifted = x * 20.371832715762604 + roundingShift
    !steps = shifted - roundingShift
    !(Pair high low) = exactSum (x - steps * 0.049087385210441425) (steps * negate 1.8990939082199894e-12)
{-# INLINE reduce #-}

-- Payne and Hanek's method: the fraction of a turn comes from just those 192 bits of 1 / (2 * pi)
-- that the exponent leaves after the point.
reduceExactly :: Double -> Angle
reduceExactly x
  | not (isFinite x) = Angle 0 (x - x) 0
  | x < 0 = Angle (negate steps) (negate high) (negate low)
  | otherwise = Angle steps high low
  where
    !bits = doubleToBits (abs x)
    !mantissa = bits .&. (1 <<. 52 - 1) .|. 1 <<. 52
    !start = bits >>. 52 - 1075 + 64
    window i = index64 turnTable (start >>. 6 + i) <<. start
      .|. index64 turnTable (start >>. 6 + i + 1) >>>. 1 >>>. invert start
    !third = mantissa * window 2
    !second = mantissa * window 1 + wordMultiplyHigh mantissa (window 2)
    !first = mantissa * window 0 + wordMultiplyHigh mantissa (window 1) + carryIf second (mantissa * window 1)
    !steps = (first + 1 <<. 56) >>. 57
    piece n e = intToDouble n * powerOfTwo (negate e)
    !turns = addDouble (piece ((second .&. 0xFFFFFF) <<. 24 .|. third >>>. 40) 152) $
      exactSum (piece ((first - steps <<. 57) >>. 8) 56) (piece ((first .&. 255) <<. 40 .|. second >>>. 24) 104)
    !(Pair high low) = multiplyPairs turns (Pair 6.283185307179586 2.4492935982947064e-16)
{-# NOINLINE reduceExactly #-}

-- The sine, so many steps further on: sin (a + r) = sin a * cos r + cos a * sin r.
sine :: Int -> Angle -> Pair
sine offset (Angle steps high low) = case orderedSum sinHigh (cosHigh * top) of
  Pair s e -> Pair s $
    (e + sinLow + cosHigh * (high - top + low) + cosLow * r)
      + ((cosHigh + cosLow) * sinTail + (sinHigh + sinLow) * cosTail)
  where
    !i = 2 * ((steps + offset) .&. 127)
    !j = (i + 64) .&. 255
    !sinHigh = tableAt sineTable i
    !sinLow = tableAt sineTable (i + 1)
    !cosHigh = tableAt sineTable j
    !cosLow = tableAt sineTable (j + 1)
    !top = upperBits high
    !r = high + low
    !q = r * r
    !sinTail = r * q * (q * (0.008333333333333333 + q * (q * 2.7557319223985893e-6 - 1.984126984126984e-4)) - 0.16666666666666666)
    !cosTail = q * (q * (0.041666666666666664 + q * (q * 2.48015873015873e-5 - 0.001388888888888889)) - 0.5)
{-# INLINE sine #-}

shiftedSine :: Int -> Double -> Double
shiftedSine !offset !x = rounded (sine offset (reduce x))

sinDouble, cosDouble, tanDouble :: Double -> Double
sinDouble x = if x == 0 then x else shiftedSine 0 x
cosDouble x = shiftedSine 32 x
tanDouble x
  | x == 0 = x
  | otherwise = let !angle = reduce x in rounded (dividePairs (normal (sine 0 angle)) (normal (sine 32 angle)))
  where
    normal (Pair high low) = orderedSum high low

-- For t from 0 to 1: atan t = atan c + atan ((t - c) / (1 + c * t)), with c the nearest 64th.
arcTangent :: Pair -> Pair
arcTangent (Pair high low) = case orderedSum (tableAt arcTangentTable j) z of
  Pair s e -> Pair s (e + tableAt arcTangentTable (j + 1) + zLow + series)
  where
    !shifted = high * 64 + roundingShift
    !j = 2 * shiftedToInt shifted
    !c = (shifted - roundingShift) * 0.015625
    !top = upperBits high
    !(Pair z zLow) = dividePairs (Pair (high - c) low) (addDouble 1 (Pair (c * top) (c * (high - top + low))))
    !q = z * z
    !series = z * q * (q * (0.2 + q * (q * 0.1111111111111111 - 0.14285714285714285)) - 0.3333333333333333) - q * zLow

-- The angle of a point in the first quadrant, from its height and its width.
angleOf :: Pair -> Pair -> Pair
angleOf y@(Pair height _) x@(Pair width _)
  | height <= width = arcTangent (dividePairs y x)
  | otherwise = addPairs halfPi (negatePair (arcTangent (dividePairs x y)))

halfPi :: Pair
halfPi = Pair 1.5707963267948966 6.123233995736766e-17

-- sqrt (1 - x^2)
otherSide :: Double -> Pair
otherSide x = sqrtPair (multiplyPairs (exactSum 1 x) (exactSum 1 (negate x)))

asinDouble, acosDouble, atanDouble :: Double -> Double
asinDouble x
  | abs x < 1e-9 = x
  | abs x <= 1 = withSignOf x (rounded (angleOf (Pair (abs x) 0) (otherSide x)))
  | otherwise = notANumber
acosDouble x
  | not (abs x <= 1) = notANumber
  | x >= 0 = rounded (angleOf (otherSide x) (Pair x 0))
  | otherwise = rounded (addPairs halfPi (angleOf (Pair (negate x) 0) (otherSide x)))
atanDouble x
  | abs x < 1e-9 = x
  | abs x <= 1 = withSignOf x (rounded (arcTangent (Pair (abs x) 0)))
  | abs x < 1e20 = withSignOf x (rounded (angleOf (Pair (abs x) 0) (Pair 1 0)))
  | otherwise = signum x * rounded halfPi
