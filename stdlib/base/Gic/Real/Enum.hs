{-# LANGUAGE NoImplicitPrelude #-}

-- | Counting through and showing 'Integer' and 'Word'.
module Gic.Real.Enum (succError, predError, toEnumError, fromEnumError) where

import Gic.Base
import Gic.Enum
import Gic.Integer
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types

instance Show Integer where
  showsPrec precedence (Small n) after = showSignedInt precedence n after
  showsPrec _ (Positive limbs) after = showLarge limbs after
  showsPrec precedence (Negative limbs) after
    | precedence > 6 = let !text = showLarge limbs (')' : after) in '(' : '-' : text
    | otherwise = let !text = showLarge limbs after in '-' : text

showLarge :: Bytes -> ShowS
showLarge !limbs after = chunks 1 (integerToDigits 1000000000000000000 (Positive limbs))
  where
    chunks :: Int -> [Int] -> String
    chunks !_ [] = after
    chunks width (chunk : others) = padded width chunk (chunks 18 others)
    -- At least so many digits.
    padded :: Int -> Int -> ShowS
    padded !width !chunk rest
      | width <= 1 && higher == 0 = digit : rest
      | otherwise = padded (width - 1) higher (digit : rest)
      where
        !higher = wordQuot chunk 10
        !digit = unsafeChr (48 + chunk - 10 * higher)
{-# NOINLINE showLarge #-}

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum n = Small n
  fromEnum n = integerToInt n
  enumFrom x = endless x 1
  enumFromThen x y = endless x (y - x)
  enumFromTo x z = range x z
  enumFromThenTo x y z = steppedRange x (y - x) z

endless, endlessFused, range, rangeFused :: Integer -> Integer -> [Integer]
endless !n step = n : endless (n + step) step
endlessFused first step = build (\cons _ -> let go !n = cons n (go (n + step)) in go first)
range n final = if n > final then [] else n : range (n + 1) final
rangeFused first !final = build (\cons nil ->
  let go n = if n > final then nil else cons n (go (n + 1)) in go first)
{-# FUSE endless endlessFused #-}
{-# FUSE range rangeFused #-}

steppedRange, steppedRangeFused :: Integer -> Integer -> Integer -> [Integer]
steppedRange first step limit = foldSteps (:) [] first step limit
steppedRangeFused first step limit = build (\cons nil -> foldSteps cons nil first step limit)
{-# FUSE steppedRange steppedRangeFused #-}

foldSteps :: (Integer -> b -> b) -> b -> Integer -> Integer -> Integer -> b
foldSteps cons nil first !step !limit = go first
  where
    !rising = step >= 0
    go n = if (if rising then n > limit else n < limit) then nil else cons n (go (n + step))
{-# INLINE foldSteps #-}

instance Show Word where
  showsPrec _ (Word n) after
    | n >= 0 = showSignedInt 0 n after
    | otherwise = showSignedInt 0 (wordQuot n 10) (intToDigit (wordRem n 10) : after)

instance Bounded Word where
  minBound = Word 0
  maxBound = Word (negate 1)

instance Enum Word where
  succ n = if n == maxBound then succError "Word" else n + 1
  pred n = if n == minBound then predError "Word" else n - 1
  toEnum n = if n < 0 then toEnumError "Word" n (minBound :: Word) maxBound else Word n
  fromEnum (Word n) = if n < 0 then fromEnumError "Word" (Word n) else n
  enumFrom x = enumFromTo x maxBound
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo x z = map unsigned (enumFromTo (signed x) (signed z))
  enumFromThenTo x y z = map unsigned (enumFromThenTo (signed x) (signed y) (signed z))
  {-# INLINE enumFromTo #-}
  {-# INLINE enumFromThenTo #-}

-- Flipping the top bit keeps the order.
signed :: Word -> Int
signed (Word n) = intXor n minInt

unsigned :: Int -> Word
unsigned n = Word (intXor n minInt)

-- | The failures of a bounded type of numbers, given its name.
succError, predError :: String -> a
succError name = error ("Enum.succ{" ++ name ++ "}: tried to take `succ' of maxBound")
predError name = error ("Enum.pred{" ++ name ++ "}: tried to take `pred' of minBound")
{-# NOINLINE succError #-}
{-# NOINLINE predError #-}

toEnumError :: Show a => String -> Int -> a -> a -> b
toEnumError name n low high =
  error ("Enum.toEnum{" ++ name ++ "}: tag (" ++ shows n (") is outside of bounds " ++ showBounds low high))
{-# NOINLINE toEnumError #-}

fromEnumError :: String -> Word -> a
fromEnumError name n = error $
  "Enum.fromEnum{" ++ name ++ "}: value (" ++ shows n (") is outside of Int's bounds " ++ showBounds minInt maxInt)
{-# NOINLINE fromEnumError #-}

showBounds :: Show a => a -> a -> String
showBounds low high = showTuple [shows low, shows high] []
