{-# LANGUAGE NoImplicitPrelude #-}

-- | The shortest digits, in any base, that identify a floating-point number, and ways to lay them out.
module Gic.Float.Digits (shortestDigits, Notation (..), layOut, layOutRounded) where

import Gic.Base
import Gic.Float.Decimal
import Gic.Integer
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Real
import Gic.Show
import Gic.Types

-- | @shortestDigits base radix mantissa e narrow@ is for the positive number @mantissa * radix^e@.
-- It gives the fewest digits that are strictly nearer to it than to its neighbours, and of those
-- the nearest. @narrow@ says that the gap below is smaller than the gap above.
shortestDigits :: Integer -> Integer -> Integer -> Int -> Bool -> Digits
shortestDigits 10 2 (Small mantissa) e False
  | mantissa < 1 <<. 53 && e >= negate 1074 && e <= 971 = shortestDecimal mantissa e False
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

-- | 'General' is 'Positional' from 0.1 to below 10^7, and for zero.
data Notation = Scientific | Positional | General

isScientific :: Notation -> Int -> Bool
isScientific Scientific !_ = True
isScientific Positional _ = False
isScientific General e = e < 0 || e > 7

-- | Writes all of some decimal digits.
layOut :: Notation -> Digits -> ShowS
layOut notation (digits, e) after
  | isScientific notation e = withPoint 1 digits (showExponent digits e after)
  | otherwise = let !padded = afterZeros (1 - e) digits in withPoint (max 1 e) padded after

-- | Writes decimal digits with so many places after the point.
-- The flag asks for a point in positional notation even when no place follows it.
layOutRounded :: Notation -> Int -> Bool -> Digits -> ShowS
layOutRounded notation !places point (digits, e) after
  | isScientific notation e = case roundDigits (1 + max 0 places) digits of
      (carried, kept) ->
        spell 1 (if carried then 1 : drop 1 kept else kept) (showExponent digits (e + boolToInt carried) after)
  | otherwise = case roundDigits (max 1 e + max 0 places) (afterZeros (1 - e) digits) of
      (carried, kept) ->
        let !ending = places <= 0 && point
         in spell (max 1 e + boolToInt carried) (if carried then 1 : kept else kept) (if ending then '.' : after else after)
  where
    spell :: Int -> [Int] -> ShowS
    spell !whole !shown = withPoint (if places > 0 then whole else negate 1) shown

showExponent :: [Int] -> Int -> ShowS
showExponent digits !e after = let !text = showSignedInt 0 shown after in 'e' : text
  where
    shown = case digits of { 0 : _ -> 0; _ -> e - 1 }
{-# NOINLINE showExponent #-}

afterZeros :: Int -> [Int] -> [Int]
afterZeros !count !digits = if count > 0 then afterZeros (count - 1) (0 : digits) else digits

-- Puts the point after so many digits, or nowhere if the count is negative. Zeros fill in up to the first place.
withPoint :: Int -> [Int] -> ShowS
withPoint !count digits after = case digits of
  digit : rest -> next digit rest
  [] -> if count < 0 then after else next 0 []
  where
    next :: Int -> [Int] -> String
    next !digit rest =
      let { !c = unsafeChr (48 + digit); !text = c : withPoint (count - 1) rest after }
       in if count == 0 then '.' : text else text
{-# NOINLINE withPoint #-}

-- Keeps so many digits, at least one, with a tie to even, and tells whether they carried over.
roundDigits :: Int -> [Int] -> (Bool, [Int])
roundDigits = keep 0 []
  where
    keep :: Int -> [Int] -> Int -> [Int] -> (Bool, [Int])
    keep !final !kept !count digits = case digits of
      [] -> carry 0 kept (afterZeros count [])
      !digit : rest
        | count > 0 -> keep digit (digit : kept) (count - 1) rest
        | otherwise -> carry (boolToInt (digit > 5 || digit == 5 && (odd final || any (/= 0) rest))) kept []
    -- Takes the digits from the last one on.
    carry :: Int -> [Int] -> [Int] -> (Bool, [Int])
    carry !up [] !done = let !carried = up /= 0 in (carried, done)
    carry up (digit : rest) done =
      let { !next = boolToInt (digit + up == 10); !raised = digit + up - 10 * next } in carry next rest (raised : done)
{-# NOINLINE roundDigits #-}
