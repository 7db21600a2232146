{-# LANGUAGE NoImplicitPrelude #-}

-- | 'Double' and 'Float' as fractions: comparison, arithmetic, and correctly rounded conversion.
module Gic.Float.Arithmetic
  ( infinity, notANumber, isFinite, powerOfTwo, withSignOf
  , Precision, doublePrecision, singlePrecision, encode, encodeTruncated
  ) where

import Gic.Base
import Gic.Enum
import Gic.Integer
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.Integer.Magnitude
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Types

infinity, notANumber :: Double
infinity = doubleFromBits 0x7FF0000000000000
notANumber = doubleFromBits (0xFFF8 <<. 48)

isFinite :: Double -> Bool
isFinite x = doubleAbs x < infinity

-- | For an exponent from -1022 to 1023.
powerOfTwo :: Int -> Double
powerOfTwo e = doubleFromBits ((e + 1023) <<. 52)

-- | Negates the second number if the sign bit of the first is set.
withSignOf :: Double -> Double -> Double
withSignOf sign x = doubleFromBits (doubleToBits x .^. doubleToBits sign .&. minInt)

-- | The bits of a mantissa, and the exponent of the least positive number.
data Precision = Precision !Int !Int

doublePrecision, singlePrecision :: Precision
doublePrecision = Precision 53 (negate 1074)
singlePrecision = Precision 24 (negate 149)

-- | A whole number times a power of two, rounded to the nearest number of a precision.
encode :: Precision -> Int -> Int -> Double
encode (Precision precision least) !n !e
  | n == 0 = 0
  | e > 1024 || e + width > 1024 = signed infinity
  | e + width < least = signed 0
  | otherwise =
      let !unit = max least (e + width - precision)
          !dropped = unit - e
          -- The bits that are kept, and then the first that is not.
          !kept = if dropped > 0 then absolute n >>>. (dropped - 1) else absolute n <<. (1 - dropped)
          !aboveTie = boolToInt (intTrailingZeros n < dropped - 1)
          !rounded = (kept + (aboveTie .|. kept >>. 1 .&. 1)) >>. 1
       in signed (intToDouble rounded * powerOfTwo (unit >>. 1) * powerOfTwo (unit - unit >>. 1))
  where
    !width = wordLength (absolute n)
    signed = withSignOf (doubleFromBits n)
{-# NOINLINE encode #-}

-- | Like 'encode' for 'Double', but a number beyond 'Int' is cut to 53 bits and not rounded, as in GHC 9.0.
encodeTruncated :: Integer -> Int -> Double
encodeTruncated (Small n) !e = encode doublePrecision n e
encodeTruncated n e = encode doublePrecision (if isNegative n then negate kept else kept) (min 1024 e + dropped)
  where
    !dropped = integerLength n - 53
    !kept = bitsFrom dropped (magnitude n)
{-# NOINLINE encodeTruncated #-}

-- A quotient of more than 55 bits, whose last bit is set if it is not exact, rounds like the fraction.
encodeFraction :: Precision -> Integer -> Integer -> Double
encodeFraction !_ n (Small 0) = intToDouble (integerToInt (signum n)) / 0
encodeFraction precision n d = case quotRemLarge (scaled n e) (scaled d (negate e)) of
  (q, Small 0) -> encode precision (integerToInt q) (negate e)
  (q, _) -> encode precision (2 * integerToInt q + signum (integerToInt q)) (negate e - 1)
  where
    !e = 58 + integerLength d - integerLength n
{-# NOINLINE encodeFraction #-}

scaled :: Integer -> Int -> Integer
scaled n count = if count > 0 then integerShiftLeft n count else n
{-# NOINLINE scaled #-}

-- Whether a number is at most 2^bits in size.
within :: Int -> Int -> Bool
within bits n = wordLessEqual (n + 1 <<. bits) (2 <<. bits)
{-# INLINE within #-}

-- Converts a number that is whole, but for a fraction to be dropped.
wholePart :: Num a => Double -> a
wholePart x
  | doubleAbs x < 9223372036854775808 = fromInteger (Small (doubleToInt x))
  | otherwise = fromInteger (largeWhole x)
{-# INLINE wholePart #-}

largeWhole :: Double -> Integer
largeWhole x = case decodeDouble x of (mantissa, e) -> integerShiftLeft (Small mantissa) e
{-# NOINLINE largeWhole #-}

fractionalPart :: Double -> Double
fractionalPart x = if doubleAbs x < 4503599627370496 then x - intToDouble (doubleToInt x) + 0 else 0

instance Eq Double where
  x == y = doubleEqual x y
  x /= y = not (doubleEqual x y)

instance Ord Double where
  compare x y = if doubleLess x y then LT else if doubleEqual x y then EQ else GT
  x < y = doubleLess x y
  x <= y = doubleLessEqual x y
  x > y = doubleLess y x
  x >= y = doubleLessEqual y x

instance Num Double where
  x + y = doubleAdd x y
  x - y = doubleSubtract x y
  x * y = doubleMultiply x y
  negate x = doubleNegate x
  abs x = doubleAbs x
  signum x = if x > 0 then 1 else if x < 0 then doubleNegate 1 else x
  fromInteger (Small n) = intToDouble n
  fromInteger n = encodeTruncated n 0
  fromWord (Word n) = intToDouble (highHalf n) * 4294967296 + intToDouble (lowHalf n)
  {-# INLINE fromInteger #-}

instance Real Double where
  toRational x = doubleToRational x
  convertReal x = fromDouble x

instance Fractional Double where
  x / y = doubleDivide x y
  recip x = doubleDivide 1 x
  fromRational (Small n :% Small d) | within 53 n && within 53 d = intToDouble n / intToDouble d
  fromRational (n :% d) = encodeFraction doublePrecision n d
  fromDouble x = x
  {-# INLINE fromRational #-}

instance RealFrac Double where
  properFraction x = let !rest = fractionalPart x in (wholePart x, rest)
  truncate x = wholePart x
  round x = wholePart (doubleNearest x)
  ceiling x = wholePart (doubleCeiling x)
  floor x = wholePart (doubleFloor x)
  {-# INLINE properFraction #-}
  {-# INLINE truncate #-}
  {-# INLINE round #-}
  {-# INLINE ceiling #-}
  {-# INLINE floor #-}

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum n = intToDouble n
  fromEnum x = truncate x
  enumFrom x = countFrom x 1
  enumFromThen x y = countFrom x (y - x)
  enumFromTo x z = countFromTo x z
  enumFromThenTo x y z = countFromThenTo x y z
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}

instance Eq Float where
  x == y = floatEqual x y
  x /= y = not (floatEqual x y)

instance Ord Float where
  compare x y = if floatLess x y then LT else if floatEqual x y then EQ else GT
  x < y = floatLess x y
  x <= y = floatLessEqual x y
  x > y = floatLess y x
  x >= y = floatLessEqual y x

instance Num Float where
  x + y = floatAdd x y
  x - y = floatSubtract x y
  x * y = floatMultiply x y
  negate x = floatNegate x
  abs x = floatAbs x
  signum x = if x > 0 then 1 else if x < 0 then floatNegate 1 else x
  fromInteger n = doubleToFloat (fromInteger n)
  fromWord (Word n) = doubleToFloat (fromWord (Word (if wordLess n (1 <<. 53) then n else sticky n)))
  {-# INLINE fromInteger #-}

-- Replaces the low 11 bits by one above them that is set if any is. A 'Double' holds the result exactly,
-- and it rounds to the same 'Float'.
sticky :: Int -> Int
sticky n = (n .|. (n .&. 0x7FF) + 0x7FF) .&. negate 0x800

instance Real Float where
  toRational x = doubleToRational (asFinite x)
  convertReal x = fromDouble (floatToDouble x)

-- An infinity or a NaN becomes what it would be if its exponent were an ordinary one.
asFinite :: Float -> Double
asFinite single = if isFinite x then x else doubleFromBits (doubleToBits x - (1024 - 128) <<. 52)
  where
    x = floatToDouble single

instance Fractional Float where
  x / y = floatDivide x y
  recip x = floatDivide 1 x
  fromRational (Small n :% Small d) | within 24 n && within 24 d = fromIntegral n / fromIntegral d
  fromRational (n :% d) = doubleToFloat (encodeFraction singlePrecision n d)
  fromDouble x = doubleToFloat x
  {-# INLINE fromRational #-}

instance RealFrac Float where
  properFraction x = let !rest = doubleToFloat (fractionalPart (floatToDouble x)) in (truncate x, rest)
  truncate x = truncate (asFinite x)
  round x = round (asFinite x)
  ceiling x = ceiling (asFinite x)
  floor x = floor (asFinite x)
  {-# INLINE properFraction #-}
  {-# INLINE truncate #-}
  {-# INLINE round #-}
  {-# INLINE ceiling #-}
  {-# INLINE floor #-}

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = countFrom x 1
  enumFromThen x y = countFrom x (y - x)
  enumFromTo x z = countFromTo x z
  enumFromThenTo x y z = countFromThenTo x y z
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}
