{-# LANGUAGE NoImplicitPrelude #-}

-- | Exponentials, logarithms and the hyperbolic functions, each within about 0.52 ulp.
-- A table brings the argument so near to zero that a few terms of Taylor's series are enough.
module Gic.Float.Exponential
  ( expDouble, expm1Double, logDouble, log1pDouble, powerDouble
  , sinhDouble, coshDouble, tanhDouble, asinhDouble, acoshDouble, atanhDouble
  ) where

import Gic.Base
import Gic.Float.Arithmetic
import Gic.Float.Pair
import Gic.Float.Tables
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Types

-- Writes a number as n * log 2 / 128 + r, and passes on n, 2^(n % 128 / 128) and r in two parts.
reduceExponent :: Double -> (Int -> Pair -> Double -> Double -> a) -> a
reduceExponent x continue = continue n (Pair (tableAt powerTable j) (tableAt powerTable (j + 1))) high low
  where
    !shifted = x * 184.6649652337873 + roundingShift
    !n = shiftedToInt shifted
    !j = 2 * (n .&. 127)
    -- The first 35 bits of log 2 / 128, whose multiples are exact, and the rest.
    !high = x - (shifted - roundingShift) * 0.0054152123482253955
    !low = (shifted - roundingShift) * 1.0082281460997769e-13
{-# INLINE reduceExponent #-}

-- exp r - 1 - r
expTail :: Double -> Double
expTail r = s * (0.5 + r * 0.16666666666666666)
  + s * s * (0.041666666666666664 + r * 0.008333333333333333 + s * 0.001388888888888889)
  where
    !s = r * r
{-# INLINE expTail #-}

-- exp (x + correction) * 2^extra
scaledExp :: Double -> Double -> Int -> Double
scaledExp !x !correction !extra
  | abs x < 746 = reduceExponent x $ \n (Pair power powerLow) high low ->
      let !small = low + correction
          !y = power + (power * high + (powerLow + power * (small + expTail (high + small))))
          !e = n >>. 7 + extra
       in y * powerOfTwo (e >>. 1) * powerOfTwo (e - e >>. 1)
  | x < 0 = 0
  | otherwise = x + infinity

expDouble :: Double -> Double
expDouble x = scaledExp x 0 0

-- exp x - 1, for an argument below 50 in size.
expm1Pair :: Double -> Pair
expm1Pair !x = reduceExponent x $ \n power high low ->
  let !scaled = scalePair (powerOfTwo (n >>. 7)) power
   in addPairs (addDouble (negate 1) scaled)
        (multiplyPairs scaled (exactSum high (low + expTail (high + low))))

expm1Double :: Double -> Double
expm1Double x
  | abs x < 1e-17 = x
  | abs x < 50 = rounded (expm1Pair x)
  | otherwise = expDouble x - 1

-- Writes the logarithm of a positive finite number as w + log (1 + r), and passes on w and r.
-- The table's inverses have 8 bits, so r is exact. It is below 0.006 in size.
reduceLogarithm :: Double -> (Pair -> Double -> a) -> a
reduceLogarithm x continue = continue (Pair high low) r
  where
    !bits = if x < 1e-300 then doubleToBits (x * 4503599627370496) - 52 <<. 52 else doubleToBits x
    !fraction = bits .&. (1 <<. 52 - 1)
    !j = 3 * (fraction + 1 <<. 44) >>. 45
    !mantissa = doubleFromBits (fraction .|. 1023 <<. 52)
    !inverse = tableAt logarithmTable j
    !r = (upperBits mantissa * inverse - 1) + (mantissa - upperBits mantissa) * inverse
    !e = intToDouble (bits >>. 52 - 1023)
    -- log 2, split like the table's logarithms.
    !high = e * 0.6931471805598903 + tableAt logarithmTable (j + 1)
    !low = e * 5.497923018708371e-14 + tableAt logarithmTable (j + 2)
{-# INLINE reduceLogarithm #-}

-- log (1 + r) - r + r^2 / 2
logTail :: Double -> Double
logTail r = r * s * (0.3333333333333333 - r * 0.25
  + s * (0.2 - r * 0.16666666666666666 + s * (0.14285714285714285 - r * 0.125 + s * 0.1111111111111111)))
  where
    !s = r * r
{-# INLINE logTail #-}

logDouble :: Double -> Double
logDouble x
  | x > 0 && x < infinity = reduceLogarithm x $ \(Pair high low) r -> case orderedSum high r of
      Pair s e -> s + ((low + e + logTail r) - 0.5 * r * r)
  | x == 0 = negate infinity
  | x < 0 = notANumber
  | otherwise = x

-- The logarithm of a positive finite number, to about 67 bits.
logPair :: Double -> Pair
logPair !x = reduceLogarithm x $ \(Pair high low) r ->
  let !top = upperBits r
      !(Pair first firstError) = orderedSum high r
      !(Pair second secondError) = orderedSum first (negate 0.5 * top * top)
   in orderedSum second (low + firstError + secondError - 0.5 * (r - top) * (r + top) + logTail r)

-- For a sum that is not very near to 1.
logOfPair :: Pair -> Double
logOfPair (Pair high low) = case logPair high of
  Pair s e -> s + (e + low / high)

log1pDouble :: Double -> Double
log1pDouble x
  | abs x < 1e-6 = x - x * x * (0.5 - x * 0.3333333333333333)
  | x > negate 1 && x < 1e300 = logOfPair (exactSum 1 x)
  | otherwise = logDouble (1 + x)

-- | The special cases are those of IEEE 754.
powerDouble :: Double -> Double -> Double
powerDouble !x !y
  | y == 2 = x * x
  | y == 0.5 && x > 0 = doubleSqrt x
  | y == 0 || x == 1 = 1
  | x > 0 && x < infinity = case logPair x of
      Pair high low -> case exactProduct y high of
        Pair p e -> scaledExp p (e + y * low) 0
  | x /= x || y /= y = x + y
  | doubleToBits x >= 0 = if (x == 0) == (y < 0) then infinity else 0
  | doubleFloor y /= y = if x < 0 && isFinite x then notANumber else powerDouble (negate x) y
  | doubleFloor (0.5 * y) == 0.5 * y = powerDouble (negate x) y
  | otherwise = negate (powerDouble (negate x) y)

sinhDouble, coshDouble, tanhDouble :: Double -> Double
sinhDouble x
  | abs x < 1e-9 = x
  | abs x < 25 =
      let !e = expm1Pair (abs x)
       in withSignOf x (0.5 * rounded (addPairs e (dividePairs e (addDouble 1 e))))
  | otherwise = withSignOf x (scaledExp (abs x) 0 (negate 1))
coshDouble x
  | abs x < 25 = let !e = addDouble 1 (expm1Pair (abs x)) in 0.5 * rounded (addPairs e (dividePairs (Pair 1 0) e))
  | otherwise = scaledExp (abs x) 0 (negate 1)
tanhDouble x
  | abs x < 1e-9 = x
  | abs x < 20 = let !e = expm1Pair (2 * abs x) in withSignOf x (rounded (dividePairs e (addDouble 2 e)))
  | otherwise = signum x

asinhDouble, acoshDouble, atanhDouble :: Double -> Double
asinhDouble x
  | x == 0 = x
  | abs x < 1e-5 = x - x * x * x * 0.16666666666666666
  | abs x < 1e10 = withSignOf x (logOfPair (addDouble (abs x) (sqrtPair (addDouble 1 (exactProduct x x)))))
  | otherwise = withSignOf x (logOfTwice (abs x))
acoshDouble x
  | x < 1 = notANumber
  | x < 1e10 = logOfPair (addDouble x (sqrtPair (multiplyPairs (exactSum x 1) (exactSum x (negate 1)))))
  | otherwise = logOfTwice x
atanhDouble x
  | abs x < 1e-5 = x + x * x * x * 0.3333333333333333
  | abs x < 1 = withSignOf x (0.5 * logOfPair (dividePairs (exactSum 1 (abs x)) (exactSum 1 (negate (abs x)))))
  | abs x == 1 = x * infinity
  | otherwise = notANumber

logOfTwice :: Double -> Double
logOfTwice x
  | x < infinity = rounded (addPairs (logPair x) (Pair 0.6931471805598903 5.497923018708371e-14))
  | otherwise = x
