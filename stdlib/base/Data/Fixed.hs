-- | Numbers with a fixed count of decimal places, and division of any real numbers.
module Data.Fixed
  ( div', mod', divMod'
  , Fixed (..), HasResolution (..), showFixed
  , E0, Uni, E1, Deci, E2, Centi, E3, Milli, E6, Micro, E9, Nano, E12, Pico
  ) where

import Gic.Read.Scan

-- | How many whole times one number holds another, rounded down.
div' :: (Real a, Integral b) => a -> a -> b
div' x y = floor (toRational x / toRational y)

-- | What 'div'' leaves over.
mod' :: Real a => a -> a -> a
mod' x y = x - fromInteger (div' x y) * y

divMod' :: (Real a, Integral b) => a -> a -> (b, a)
divMod' x y = let count = div' x y in (count, x - fromIntegral count * y)

-- | A whole number of the units that @a@ names. Results are rounded down.
newtype Fixed a = MkFixed Integer
  deriving (Eq, Ord)

class HasResolution a where
  -- | The number of units in 1.
  resolution :: p a -> Integer

data E0
data E1
data E2
data E3
data E6
data E9
data E12

instance HasResolution E0 where resolution _ = 1
instance HasResolution E1 where resolution _ = 10
instance HasResolution E2 where resolution _ = 100
instance HasResolution E3 where resolution _ = 1000
instance HasResolution E6 where resolution _ = 1000000
instance HasResolution E9 where resolution _ = 1000000000
instance HasResolution E12 where resolution _ = 1000000000000

type Uni = Fixed E0
type Deci = Fixed E1
type Centi = Fixed E2
type Milli = Fixed E3
type Micro = Fixed E6
type Nano = Fixed E9
type Pico = Fixed E12

-- Makes a number from its units, given the resolution.
inUnits :: forall a. HasResolution a => (Integer -> Integer) -> Fixed a
inUnits units = MkFixed (units (resolution (MkFixed 0 :: Fixed a)))

-- | It counts in units.
instance Enum (Fixed a) where
  succ (MkFixed x) = MkFixed (x + 1)
  pred (MkFixed x) = MkFixed (x - 1)
  toEnum n = MkFixed (toEnum n)
  fromEnum (MkFixed x) = fromEnum x
  enumFrom (MkFixed x) = map MkFixed [x ..]
  enumFromThen (MkFixed x) (MkFixed y) = map MkFixed [x, y ..]
  enumFromTo (MkFixed x) (MkFixed z) = map MkFixed [x .. z]
  enumFromThenTo (MkFixed x) (MkFixed y) (MkFixed z) = map MkFixed [x, y .. z]

instance HasResolution a => Num (Fixed a) where
  MkFixed x + MkFixed y = MkFixed (x + y)
  MkFixed x - MkFixed y = MkFixed (x - y)
  MkFixed x * MkFixed y = inUnits (div (x * y))
  negate (MkFixed x) = MkFixed (negate x)
  abs (MkFixed x) = MkFixed (abs x)
  signum (MkFixed x) = fromInteger (signum x)
  fromInteger n = inUnits (* n)

instance HasResolution a => Real (Fixed a) where
  toRational x@(MkFixed units) = fromInteger units / fromInteger (resolution x)

instance HasResolution a => Fractional (Fixed a) where
  MkFixed x / MkFixed y = inUnits (\one -> div (x * one) y)
  fromRational x = inUnits (\one -> floor (x * fromInteger one))

instance HasResolution a => RealFrac (Fixed a) where
  properFraction x@(MkFixed units) = case quotRem units (resolution x) of
    (whole, rest) -> (fromInteger whole, MkFixed rest)

instance HasResolution a => Show (Fixed a) where
  showsPrec precedence x = showParen (precedence > 6 && x < 0) (showString (showFixed False x))

instance HasResolution a => Read (Fixed a) where
  readsPrec _ = scannerToS (scanSigned negate literal)
    where
      literal count text = case scanNumber count text of
        Scanned (MkDecimal _ _ (Just _)) _ _ -> Rejected
        scanned -> exactly . decimalParts <$> scanned
      exactly (mantissa, e) = fromRational (fromInteger mantissa * 10 ^^ e)

-- | Shows a number, without the zeros at its end if asked.
showFixed :: HasResolution a => Bool -> Fixed a -> String
showFixed trim x@(MkFixed units) = ['-' | units < 0] ++ show whole ++ ['.' | not (null shown)] ++ shown
  where
    one = resolution x
    (whole, rest) = quotRem (abs units) one
    places = length (takeWhile (< one) (iterate (* 10) 1))
    digits = show (negate (div (negate rest * 10 ^ places) one))
    padded = replicate (places - length digits) '0' ++ digits
    shown = if trim then reverse (dropWhile (== '0') (reverse padded)) else padded
