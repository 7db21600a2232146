{-# LANGUAGE NoImplicitPrelude #-}

-- | The shortest digits that identify a floating-point number, and ways to lay them out.
module Gic.Float.Digits
  ( Digits, shortestDigits, Notation (..), layOut
  ) where

import Gic.Base
import Gic.Integer
import Gic.Integer.Limbs (upTo)
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Show
import Gic.Types

-- | The digits after the point, and the power of the base that scales them.
type Digits = ([Int], Int)

-- | @shortestDigits base radix mantissa e narrow@ is for the positive number @mantissa * radix^e@.
-- It gives the fewest digits that are strictly nearer to it than to its neighbours, and of those
-- the nearest. @narrow@ says that the gap below is smaller than the gap above.
shortestDigits :: Integer -> Integer -> Integer -> Int -> Bool -> Digits
shortestDigits 10 2 (Small mantissa) e narrow
  | mantissa < 1 <<. 53 && abs e <= 1074, Just digits <- approximately mantissa e narrow = digits
shortestDigits base radix mantissa e narrow =
  exactly base (2 * radix * mantissa * up) (2 * radix * down) (if narrow then up else radix * up) (radix * up)
  where
    up = radix ^ max 0 e
    down = radix ^ max 0 (negate e)

-- Steele and White's method. The number and the room below and above it share a denominator.
exactly :: Integer -> Integer -> Integer -> Integer -> Integer -> Digits
exactly base value unit below above
  | estimate >= 0 = settle estimate value (unit * base ^ estimate) below above
  | otherwise = let factor = base ^ negate estimate in
      settle estimate (value * factor) unit (below * factor) (above * factor)
  where
    bits = integerLength value - integerLength unit - 1
    -- At most the true exponent. The base's 64th power gives its logarithm in 64ths.
    estimate = div (64 * bits) (integerLength (base ^ (64 :: Int)) - boolToInt (bits < 0))
    settle :: Int -> Integer -> Integer -> Integer -> Integer -> Digits
    settle !e r s low high
      | r + high > s = settle (e + 1) r (s * base) low high
      | otherwise = (generate r s low high, e)
    generate r s low high = case quotRem (r * base) s of
      (digit, rest)
        | not (mayStay || mayRise) -> fromInteger digit : generate rest s (low * base) (high * base)
        | not mayRise || mayStay && 2 * rest < s -> [fromInteger digit]
        | otherwise -> [fromInteger digit + 1]
        where
          mayStay = rest < low * base
          mayRise = rest + high * base > s

-- A whole part and 64 bits of fraction.
data Scaled = Scaled !Int !Int

-- Scales by a power of ten so that the interval around the number is from 1 to 10 wide. Then the
-- answer is the multiple of ten in it, or else the whole number in it that is nearest. Gives up when
-- the scaled values are so near to a decision that their error could matter.
approximately :: Int -> Int -> Bool -> Maybe Digits
approximately !mantissa !e !narrow
  | nearlyWhole lowFraction || nearlyWhole highFraction = Nothing
  | tens > low = spell tens
  | nearlyWhole (fraction + minInt) = Nothing
  | otherwise = spell (max (low + 1) (min high (whole + fraction >>>. 63)))
  where
    -- The logarithm of the width, rounded down: log 2 and log (3 / 4) in units of 2^-32.
    !k = (e * 1292913986 - (if narrow then 536607788 else 0)) >>. 32
    !(Power upper lower twos) = indexSlot powersOfTen (324 - k)
    -- Takes quarters of the gap above.
    scale quarters =
      let !n = quarters <<. (e + twos + 126)
          !middle = n * upper + wordMultiplyHigh n lower
          !top = wordMultiplyHigh n upper + carryIf middle (n * upper)
       in Scaled top middle
    !(Scaled low lowFraction) = scale (4 * mantissa - 2 + boolToInt narrow)
    !(Scaled whole fraction) = scale (4 * mantissa)
    !(Scaled high highFraction) = scale (4 * mantissa + 2)
    !tens = high - wordRem high 10
    nearlyWhole f = wordLess (f + 16) 32
    spell n = Just $! trim n k
    trim :: Int -> Int -> Digits
    trim !n !power = if wordRem n 10 == 0 then trim (wordQuot n 10) (power + 1) else collect n power []
    collect :: Int -> Int -> [Int] -> Digits
    collect 0 !power digits = (digits, power)
    collect n power digits =
      let { !higher = wordQuot n 10; !digit = n - 10 * higher } in collect higher (power + 1) (digit : digits)

-- The first 128 bits of a number, and the power of two that scales them.
data Power = Power !Int !Int !Int

-- From 10^-324 to 10^324. Each is worked out when it is first used.
powersOfTen :: Slots Power
powersOfTen = runIO $ do
  slots <- newSlots 649 (Power 0 0 0)
  upTo 649 $ \i -> writeSlot slots i (powerOfTen (i - 324))
  return slots
{-# NOINLINE powersOfTen #-}

powerOfTen :: Int -> Power
powerOfTen n
  | n >= 0 = leading (integerShiftRight (integerShiftLeft power 128) size) (size - 128)
  | otherwise = leading (quot (integerShiftLeft 1 (size + 127)) power) (negate size - 127)
  where
    power = 10 ^ abs n
    size = integerLength power
    leading bits twos = Power (integerToInt (integerShiftRight bits 64)) (integerToInt bits) twos

-- | 'General' is 'Positional' from 0.1 to below 10^7, and for zero.
data Notation = Scientific | Positional | General

-- | Writes decimal digits, with so many places after the point or else with all of them.
-- The flag asks for a point in positional notation even when no place follows it.
layOut :: Notation -> Maybe Int -> Bool -> Digits -> ShowS
layOut General places point number@(_, e) after =
  layOut (if e < 0 || e > 7 then Scientific else Positional) places point number after
layOut Scientific places _ (digits, e) after = case places of
  Nothing -> withPoint 1 digits (showExponent e)
  Just count -> case roundDigits (1 + max 0 count) digits of
    (carried, kept) ->
      let shown = if carried then 1 : init kept else kept
          rest = showExponent (e + boolToInt carried)
       in if count <= 0 then spellOut shown rest else withPoint 1 shown rest
  where
    showExponent n = 'e' : showSignedInt 0 (case digits of { [0] -> 0; _ -> n - 1 }) after
layOut Positional places point (digits, e) after = case places of
  Nothing -> withPoint whole padded after
  Just count -> case roundDigits (whole + max 0 count) padded of
    (carried, kept) ->
      let shown = if carried then 1 : kept else kept
       in if count > 0 then withPoint (whole + boolToInt carried) shown after
          else spellOut shown (if point then '.' : after else after)
  where
    !whole = max 1 e
    padded = replicate (whole - e) 0 ++ digits

spellOut :: [Int] -> ShowS
spellOut [] after = after
spellOut (digit : rest) after = let { !c = unsafeChr (48 + digit); !text = spellOut rest after } in c : text

-- Puts the point after so many digits. Zeros fill in up to the first place.
withPoint :: Int -> [Int] -> ShowS
withPoint 0 [] after = '.' : '0' : after
withPoint 0 digits after = '.' : spellOut digits after
withPoint count [] after = '0' : withPoint (count - 1) [] after
withPoint count (digit : rest) after = let !c = unsafeChr (48 + digit) in c : withPoint (count - 1) rest after

-- Keeps so many digits, at least one, with a tie to even, and tells whether they carried over.
roundDigits :: Int -> [Int] -> (Bool, [Int])
roundDigits = go False
  where
    go :: Bool -> Int -> [Int] -> (Bool, [Int])
    go !_ count [] = (False, replicate count 0)
    go afterOdd 0 (digit : rest) = (digit > 5 || digit == 5 && (afterOdd || any (/= 0) rest), [])
    go _ count (digit : rest) = case go (odd digit) (count - 1) rest of
      (False, kept) -> (False, digit : kept)
      (True, kept) -> if digit == 9 then (True, 0 : kept) else (False, digit + 1 : kept)
