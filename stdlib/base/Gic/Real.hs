{-# LANGUAGE NoImplicitPrelude #-}

-- | Division, fractions, and conversion between types of numbers.
-- The methods marked as hidden are not exported to programs. They let a type take a short cut.
module Gic.Real
  ( Real (..), Integral (..), Fractional (..), RealFrac (..)
  , Ratio (..), Rational, (%), numerator, denominator
  , fromIntegral, realToFrac, even, odd, (^), (^^), gcd, lcm, showSigned
  , decodeDouble, doubleToRational, countFrom, countFromTo, countFromThenTo
  ) where

import Gic.Base
import Gic.Enum
import Gic.Integer
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Real.Enum ()
import Gic.Show
import Gic.Types

infixr 8 ^, ^^
infixl 7 /, `quot`, `rem`, `div`, `mod`, %

-- | An exact fraction.
type Rational = Ratio Integer

-- | Numbers that lie on the real line.
class (Num a, Ord a) => Real a where
  toRational :: a -> Rational
  -- | Hidden: 'realToFrac'.
  convertReal :: Fractional b => a -> b
  convertReal x = fromRational (toRational x)

-- | Whole numbers. Define 'quotRem' and 'toInteger'.
class (Real a, Enum a) => Integral a where
  -- | Division that rounds towards zero, and its remainder.
  quot, rem :: a -> a -> a
  -- | Division that rounds down, and its remainder.
  div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  -- | Hidden: 'fromIntegral'.
  convertIntegral :: Num b => a -> b
  -- | Hidden: 'gcd'.
  commonDivisor :: a -> a -> a
  quot x y = fst (quotRem x y)
  rem x y = snd (quotRem x y)
  div x y = fst (divMod x y)
  mod x y = snd (divMod x y)
  divMod x y = case quotRem x y of
    (q, r) -> if signum r == negate (signum y) then (q - 1, r + y) else (q, r)
  convertIntegral x = fromInteger (toInteger x)
  commonDivisor x y = euclid (abs x) (abs y)

euclid :: Integral a => a -> a -> a
euclid x y = if y == 0 then x else euclid y (rem x y)

-- | Numbers that can be divided. Define 'fromRational', and '/' or 'recip'.
class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  -- | What a literal with a point or an exponent means.
  fromRational :: Rational -> a
  -- | Hidden. It keeps NaN, the infinities and negative zero where the type has them.
  fromDouble :: Double -> a
  x / y = x * recip y
  recip x = 1 / x
  fromDouble x = fromRational (doubleToRational x)

-- | Fractions that can be rounded to whole numbers. Define 'properFraction'.
class (Real a, Fractional a) => RealFrac a where
  -- | The whole part and the rest, both with the sign of the number.
  properFraction :: Integral b => a -> (b, a)
  -- | 'round' takes a tie to the even neighbour.
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round x = case properFraction x of
    (whole, rest) ->
      let away = if rest < 0 then whole - 1 else whole + 1
          excess = abs rest - 0.5
       in if excess < 0 || excess == 0 && even whole then whole else away
  ceiling x = case properFraction x of (whole, rest) -> if rest > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, rest) -> if rest < 0 then whole - 1 else whole

-- | Converts a whole number to any type of number.
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral x = convertIntegral x
{-# INLINE fromIntegral #-}

-- | Converts a real number to a fractional type.
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = convertReal x
{-# INLINE realToFrac #-}

even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n = not (even n)
{-# INLINE even #-}
{-# INLINE odd #-}

-- | The greatest common divisor and the least common multiple. Neither is negative.
gcd, lcm :: Integral a => a -> a -> a
gcd x y = commonDivisor x y
lcm x y = if y == 0 || x == 0 then 0 else abs (quot x (gcd x y) * y)

-- | Raises a number to a power that is not negative.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n = case toInteger n of
  Small 2 -> x * x
  Small 3 -> x * x * x
  Small count
    | count > 0 -> power x count
    | count == 0 -> 1
  Positive limbs -> hugePower (*) x limbs
  _ -> negativeExponent
{-# INLINE (^) #-}

-- For a positive exponent. The order of the products decides how floating-point powers are rounded.
power :: Num a => a -> Int -> a
power x !n
  | n == 1 = x
  | otherwise = let square = x * x in if n .&. 1 == 0 then power square (n >>. 1) else timesPower square (n >>. 1) x

timesPower :: Num a => a -> Int -> a -> a
timesPower x !n result
  | n == 1 = x * result
  | otherwise = timesPower (x * x) (n >>. 1) (if n .&. 1 == 0 then result else x * result)

-- For an exponent beyond 'Int', given by its limbs. One copy serves every type.
hugePower :: (a -> a -> a) -> a -> Bytes -> a
hugePower times base !limbs = go 0 base
  where
    !top = integerLength (Positive limbs) - 1
    go !i x
      | i == top = x
      | index64 limbs (i >>. 6) >>. i .&. 1 == 0 = higher
      | otherwise = times x higher
      where
        higher = go (i + 1) (times x x)
{-# NOINLINE hugePower #-}

negativeExponent :: a
negativeExponent = errorWithoutStackTrace "Negative exponent"

-- | Raises a number to any whole power.
(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

-- | Shows a number at some precedence, given how to show one that is not negative.
showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned unsigned precedence x
  | x < 0 = showParen (precedence > 6) (showChar '-' . unsigned (negate x))
  | otherwise = unsigned x

-- Whole numbers

instance Real Int where
  toRational n = Small n :% 1

instance Integral Int where
  quot x y = if isPlain y then intQuot x y else rareQuotient x y
  rem x y = if isPlain y then intRem x y else rareRemainder y
  div x y = if y > 0 then floorDivide x y else negativeDiv x y
  mod x y = if y > 0 then floorModulo x y else negativeMod x y
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = let { !q = div x y; !r = x - q * y } in (q, r)
  toInteger n = Small n
  convertIntegral n = fromInteger (Small n)
  commonDivisor x y = wordGcd (abs x) (abs y)
  {-# INLINE quot #-}
  {-# INLINE rem #-}
  {-# INLINE div #-}
  {-# INLINE mod #-}
  {-# INLINE quotRem #-}
  {-# INLINE divMod #-}

-- Whether a divisor is neither 0 nor -1.
isPlain :: Int -> Bool
isPlain y = wordLess 1 (y + 1)
{-# INLINE isPlain #-}

-- These are inlined too: a call would cost the loop around them its registers.
rareQuotient, negativeDiv, negativeMod :: Int -> Int -> Int
rareQuotient !x y
  | y == 0 = divideByZeroError
  | x == minInt = overflowError
  | otherwise = negate x
negativeDiv !x y
  | isPlain y = let !q = intQuot x y in q - boolToInt (x - q * y > 0)
  | otherwise = rareQuotient x y
negativeMod !x y
  | isPlain y = let !r = intRem x y in r + y .&. negate r >>. 63
  | otherwise = rareRemainder y
{-# INLINE rareQuotient #-}
{-# INLINE negativeDiv #-}
{-# INLINE negativeMod #-}

rareRemainder :: Int -> Int
rareRemainder y = if y == 0 then divideByZeroError else 0
{-# INLINE rareRemainder #-}

instance Real Word where
  toRational n = toInteger n :% 1

instance Integral Word where
  quot (Word !x) (Word y) = if y == 0 then divideByZeroError else Word (wordQuot x y)
  rem (Word !x) (Word y) = if y == 0 then divideByZeroError else Word (wordRem x y)
  div x y = quot x y
  mod x y = rem x y
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = quotRem x y
  toInteger (Word n) = integerFromWord n
  convertIntegral n = fromWord n
  commonDivisor (Word x) (Word y) = Word (wordGcd x y)
  {-# INLINE quotRem #-}

instance Real Integer where
  toRational n = n :% 1

instance Integral Integer where
  quot x y = integerQuot x y
  rem x y = integerRem x y
  div x y = integerDiv x y
  mod x y = integerMod x y
  quotRem x y = integerQuotRem x y
  divMod x y = integerDivMod x y
  toInteger n = n
  convertIntegral n = fromInteger n
  commonDivisor x y = integerGcd x y
  {-# INLINE quot #-}
  {-# INLINE rem #-}
  {-# INLINE div #-}
  {-# INLINE mod #-}
  {-# INLINE quotRem #-}
  {-# INLINE divMod #-}

-- Fractions

-- | The fraction of two whole numbers, in lowest terms.
(%) :: Integral a => a -> a -> Ratio a
x % y
  | y == 0 = zeroDenominatorError
  | y < 0 = negate (quot x divisor) :% negate (quot y divisor)
  | otherwise = quot x divisor :% quot y divisor
  where
    divisor = gcd x y

-- | The parts of a fraction in lowest terms. The denominator is positive.
numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d

instance Eq a => Eq (Ratio a) where
  (a :% b) == (c :% d) = a == c && b == d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

-- Common factors are divided out before the products are made, which keeps the numbers short.
instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = addFractions (+) a b c d
  (a :% b) - (c :% d) = addFractions (-) a b c d
  (a :% b) * (c :% d) = (quot a first * quot c second) :% (quot b second * quot d first)
    where
      first = gcd a d
      second = gcd c b
  negate (a :% b) = negate a :% b
  abs (a :% b) = abs a :% b
  signum (a :% _) = signum a :% 1
  fromInteger n = fromInteger n :% 1

addFractions :: Integral a => (a -> a -> a) -> a -> a -> a -> a -> Ratio a
addFractions combine a b c d
  | shared == 1 = combine (a * d) (c * b) :% (b * d)
  | otherwise =
      let own = quot b shared
          total = combine (a * quot d shared) (c * own)
          divisor = gcd total shared
       in quot total divisor :% (own * quot d divisor)
  where
    shared = gcd b d
{-# INLINE addFractions #-}

instance Integral a => Fractional (Ratio a) where
  recip (a :% b)
    | a == 0 = zeroDenominatorError
    | a < 0 = negate b :% negate a
    | otherwise = b :% a
  fromRational (n :% d)
    | toInteger top == n && toInteger bottom == d = top :% bottom
    | otherwise = top % bottom
    where
      top = fromInteger n
      bottom = fromInteger d

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = toInteger a :% toInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = case quotRem a b of (q, r) -> (fromIntegral q, r :% b)
  floor (a :% b) = fromIntegral (div a b)
  round (a :% b) = case divMod a b of
    (q, r) -> fromIntegral (if r > b - r || r == b - r && odd q then q + 1 else q)

instance Show a => Show (Ratio a) where
  showsPrec precedence (a :% b) =
    showParen (precedence > 7) (showsPrec 8 a . showString " % " . showsPrec 8 b)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n :% 1
  fromEnum x = truncate x
  enumFrom x = countFrom x 1
  enumFromThen x y = countFrom x (y - x)
  enumFromTo x z = countFromTo x z
  enumFromThenTo x y z = countFromThenTo x y z

-- | The endless list with a start and a step. Each element is worked out from the start, so that
-- rounding errors do not add up.
countFrom, countFromFused :: Num a => a -> a -> [a]
countFrom first step = go 0
  where
    go !k = let !x = first + k * step in x : go (k + 1)
countFromFused first step = build (\cons _ ->
  let go !k = let !x = first + k * step in cons x (go (k + 1)) in go 0)
{-# FUSE countFrom countFromFused #-}

-- | A range of fractions. It may pass its limit by half a step.
countFromTo :: (Ord a, Fractional a) => a -> a -> [a]
countFromTo x z = let !limit = z + 0.5 in takeWhile (<= limit) (countFrom x 1)
{-# INLINE countFromTo #-}

countFromThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
countFromThenTo x y z = takeWhile (\n -> if rising then n <= limit else n >= limit) (countFrom x (y - x))
  where
    !rising = y >= x
    !limit = z + (y - x) / 2
{-# INLINE countFromThenTo #-}

-- | A signed mantissa of 53 bits and the power of two that scales it, or two zeros.
decodeDouble :: Double -> (Int, Int)
decodeDouble x
  | biased /= 0 = signed (fraction + 1 <<. 52) (biased - 1075)
  | fraction == 0 = (0, 0)
  | otherwise = let !gap = intLeadingZeros fraction - 11 in signed (fraction <<. gap) (negate 1074 - gap)
  where
    !bits = doubleToBits x
    !biased = bits >>. 52 .&. 0x7FF
    !fraction = bits .&. (1 <<. 52 - 1)
    signed :: Int -> Int -> (Int, Int)
    signed m !e = let !mantissa = if bits < 0 then negate m else m in (mantissa, e)

-- | The exact value. Infinities and NaN count as numbers beyond the greatest.
doubleToRational :: Double -> Rational
doubleToRational x = case decodeDouble x of
  (mantissa, e)
    | e >= 0 -> integerShiftLeft (Small mantissa) e :% 1
    | otherwise ->
        let !twos = min (negate e) (intTrailingZeros mantissa)
         in Small (mantissa >>. twos) :% integerShiftLeft 1 (negate e - twos)
