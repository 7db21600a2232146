{-# LANGUAGE NoImplicitPrelude #-}

-- | Floating-point numbers.
module Gic.Float
  ( Double, Float, Floating (..), RealFloat (..)
  , floatToDigits, Notation (..), formatFloat, showFloat, fromRat
  ) where

import Gic.Base
import Gic.Float.Arithmetic
import Gic.Float.Decimal
import Gic.Float.Digits
import Gic.Float.Exponential
import Gic.Float.Trigonometric
import Gic.Integer
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Show
import Gic.Types

infixr 8 **

-- | Numbers with the elementary functions.
class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt :: a -> a
  (**), logBase :: a -> a -> a
  sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  -- | @log (1 + x)@ and @exp x - 1@, precise near zero.
  log1p, expm1 :: a -> a
  -- | @log (1 + exp x)@ and @log (1 - exp x)@.
  log1pexp, log1mexp :: a -> a
  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x
  log1p x = log (1 + x)
  expm1 x = exp x - 1
  log1pexp x = log1p (exp x)
  log1mexp x = log1p (negate (exp x))

-- | Numbers made of a mantissa and an exponent.
class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  -- | The length of the mantissa.
  floatDigits :: a -> Int
  -- | The least and the greatest 'exponent' of a normal number.
  floatRange :: a -> (Int, Int)
  -- | A mantissa of full length and the power of the radix that scales it, or two zeros.
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  -- | The power of the radix that scales the 'significand', which is below 1 in size.
  exponent :: a -> Int
  significand :: a -> a
  -- | Multiplies by a power of the radix.
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  -- | @atan2 y x@ is the angle of the point @(x, y)@, from @-pi@ to @pi@.
  atan2 :: a -> a -> a
  -- | Hidden: 'floatToDigits' in base 10.
  decimalDigits :: a -> Digits
  exponent x = case decodeFloat x of (mantissa, e) -> if mantissa == 0 then 0 else e + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat n x
    | x == 0 || isNaN x || isInfinite x = x
    | otherwise = case (decodeFloat x, floatRange x) of
        ((mantissa, e), (least, greatest)) ->
          let enough = greatest - least + 2 * floatDigits x
           in encodeFloat mantissa (e + max (negate enough) (min enough n))
  atan2 y x
    | x > 0 = atan (y / x)
    | isNaN x || isNaN y = x + y
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | y > 0 = if x == 0 then pi / 2 else pi + atan (y / x)
    | x < 0 || isNegativeZero x = pi
    | otherwise = y
  decimalDigits x = digitsInBase 10 x

instance Floating Double where
  pi = 3.141592653589793
  exp x = expDouble x
  log x = logDouble x
  sqrt x = doubleSqrt x
  x ** y = powerDouble x y
  sin x = sinDouble x
  cos x = cosDouble x
  tan x = tanDouble x
  asin x = asinDouble x
  acos x = acosDouble x
  atan x = atanDouble x
  sinh x = sinhDouble x
  cosh x = coshDouble x
  tanh x = tanhDouble x
  asinh x = asinhDouble x
  acosh x = acoshDouble x
  atanh x = atanhDouble x
  log1p x = log1pDouble x
  expm1 x = expm1Double x
  log1pexp x = if x <= 18 then log1p (exp x) else x + exp (negate x)
  log1mexp x = if x > negate 0.6931471805599453 then log (negate (expm1 x)) else log1p (negate (exp x))

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (negate 1021, 1024)
  decodeFloat x = case decodeDouble x of (mantissa, e) -> let !n = Small mantissa in (n, e)
  encodeFloat n e = encodeTruncated n e
  scaleFloat n x
    | wordLessEqual (n + 1022) 2045 = x * powerOfTwo n
    | x == 0 || not (isFinite x) = x
    | otherwise = case decodeDouble x of
        (mantissa, e) -> encode doublePrecision mantissa (e + max (negate 2200) (min 2200 n))
  isNaN x = x /= x
  isInfinite x = abs x == infinity
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = doubleToBits x == minInt
  isIEEE _ = True
  decimalDigits x = doubleDigits x

instance Show Double where
  showsPrec precedence x after = showSignedFloat precedence x after

inDouble :: (Double -> Double) -> Float -> Float
inDouble f x = doubleToFloat (f (floatToDouble x))
{-# INLINE inDouble #-}

instance Floating Float where
  pi = 3.1415927
  exp x = inDouble exp x
  log x = inDouble log x
  sqrt x = floatSqrt x
  x ** y = inDouble (** floatToDouble y) x
  sin x = inDouble sin x
  cos x = inDouble cos x
  tan x = inDouble tan x
  asin x = inDouble asin x
  acos x = inDouble acos x
  atan x = inDouble atan x
  sinh x = inDouble sinh x
  cosh x = inDouble cosh x
  tanh x = inDouble tanh x
  asinh x = inDouble asinh x
  acosh x = inDouble acosh x
  atanh x = inDouble atanh x
  log1p x = inDouble log1p x
  expm1 x = inDouble expm1 x
  log1pexp x = if x <= 18 then log1p (exp x) else x + exp (negate x)
  log1mexp x = if x > negate 0.6931472 then log (negate (expm1 x)) else log1p (negate (exp x))

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (negate 125, 128)
  decodeFloat x = case decodeDouble (floatToDouble x) of
    (0, _) -> (0, 0)
    (mantissa, e) -> let { !n = Small (intShiftRight mantissa 29); !power = min 105 (e + 29) } in (n, power)
  encodeFloat n e = doubleToFloat (encodeTruncated n e)
  scaleFloat n x = inDouble (scaleFloat n) x
  isNaN x = x /= x
  isInfinite x = abs x == floatFromBits 0x7F800000
  isDenormalized x = x /= 0 && abs x < 1.1754944e-38
  isNegativeZero x = floatToBits x == 0x80000000
  isIEEE _ = True
  decimalDigits x = singleDigits x

instance Show Float where
  showsPrec precedence x after = showSignedFloat precedence x after

-- | The fewest digits in a base that identify a number which is not negative, and an exponent:
-- @([1, 2, 5], 2)@ stands for 0.125 times the square of the base.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits (Small 10) x = decimalDigits x
floatToDigits base x = digitsInBase base x
{-# INLINE floatToDigits #-}

digitsInBase :: RealFloat a => Integer -> a -> Digits
digitsInBase base x = case decodeFloat x of
  (mantissa, e)
    | mantissa == 0 -> ([0], 0)
    | base < 2 -> errorWithoutStackTrace "Numeric.floatToDigits: the base is below 2"
    | e <= least -> shortestDigits base radix (quot (abs mantissa) (radix ^ (least - e))) least False
    | otherwise -> shortestDigits base radix (abs mantissa) e (abs mantissa == smallest)
  where
    radix = floatRadix x
    least = fst (floatRange x) - floatDigits x
    smallest = if radix == 2 then integerShiftLeft 1 (floatDigits x - 1) else radix ^ (floatDigits x - 1)

-- | Shows a number in a notation, with so many places or else with all, and maybe with a point
-- even when no place follows it.
formatFloat :: RealFloat a => Notation -> Maybe Int -> Bool -> a -> ShowS
formatFloat notation Nothing _ x after = withSign (layOut notation) x after
formatFloat notation (Just places) point x after = withSign (layOutRounded notation places point) x after
{-# INLINE formatFloat #-}

withSign :: RealFloat a => (Digits -> ShowS) -> a -> ShowS
withSign write x after
  | isNaN x = "NaN" ++ after
  | otherwise =
      let !unsigned = if isInfinite x then "Infinity" ++ after else (write $! decimalDigits x) after
       in if x < 0 || isNegativeZero x then '-' : unsigned else unsigned
{-# NOINLINE withSign #-}

-- | Shows a number as 'show' does.
showFloat :: RealFloat a => a -> ShowS
showFloat x after = withSign (layOut General) x after

showSignedFloat :: RealFloat a => Int -> a -> ShowS
showSignedFloat precedence x after
  | precedence > 6 && (x < 0 || isNegativeZero x) = '(' : showFloat x (')' : after)
  | otherwise = showFloat x after

-- | The number nearest to a fraction, with a tie to the even mantissa.
fromRat :: forall a. RealFloat a => Rational -> a
fromRat x
  | denominator x == 0 = fromInteger (numerator x) / 0
  | x == 0 = 0
  | x < 0 = negate (fromRat (negate x))
  | otherwise = settle (max least (estimate - floatDigits sample))
  where
    sample = 0 :: a
    radix = floatRadix sample
    least = fst (floatRange sample) - floatDigits sample
    bits = integerLength (numerator x) - integerLength (denominator x) - 1
    estimate = div bits (integerLength (radix - 1) - boolToInt (bits < 0 && radix > 2))
    settle :: Int -> a
    settle e
      | scaled >= fromInteger (radix ^ floatDigits sample) = settle (e + 1)
      | otherwise = encodeFloat (round scaled) e
      where
        scaled = x / fromInteger radix ^^ e
