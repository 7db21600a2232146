{-# LANGUAGE NoImplicitPrelude #-}

-- | Operators on machine words, for the modules below the numeric classes.
module Gic.Integer.Machine
  ( (+), (-), (*), (.&.), (.|.), (.^.), (<<.), (>>.), (>>>.), invert, minus, absolute
  , lowHalf, highHalf, carryIf, wordLength, floorDivide, floorModulo, wordGcd
  , Division (..), reciprocal, divideWide
  ) where

import Gic.Base
import Gic.Prim

infixl 8 <<., >>., >>>.
infixl 7 *, .&.
infixl 6 +, -, .^.
infixl 5 .|.

(+), (-), (*), (.&.), (.|.), (.^.) :: Int -> Int -> Int
x + y = intAdd x y
x - y = intSubtract x y
x * y = intMultiply x y
x .&. y = intAnd x y
x .|. y = intOr x y
x .^. y = intXor x y

-- | Shifts left, right with the sign, and right with zeros. The count is below 64.
(<<.), (>>.), (>>>.) :: Int -> Int -> Int
x <<. count = intShiftLeft x count
x >>. count = intShiftRight x count
x >>>. count = wordShiftRight x count

invert, minus, absolute, lowHalf, highHalf :: Int -> Int
invert x = x .^. (0 - 1)
minus x = 0 - x
absolute x = (x .^. x >>. 63) - x >>. 63
lowHalf x = x .&. 0xFFFFFFFF
highHalf x = x >>>. 32

-- | 1 if the first word is below the second, and otherwise 0.
carryIf :: Int -> Int -> Int
carryIf x y = boolToInt (wordLess x y)

-- | The number of bits up to the highest that is set.
wordLength :: Int -> Int
wordLength x = 64 - intLeadingZeros x

-- | Division that rounds down, by a positive divisor, without branches.
floorDivide, floorModulo :: Int -> Int -> Int
floorDivide x y = wordQuot (x .^. x >>. 63) y .^. x >>. 63
floorModulo x y = let !r = intRem x y in r + y .&. r >>. 63
{-# INLINE floorDivide #-}
{-# INLINE floorModulo #-}

-- | The greatest common divisor of unsigned words: one step of Euclid's, then the binary method.
wordGcd :: Int -> Int -> Int
wordGcd !x !y
  | wordLess x y = wordGcd y x
  | y == 0 = x
  | y == 1 = 1
  | otherwise = case wordRem x y of
      0 -> y
      r -> go (oddPart y) (oddPart r) <<. intTrailingZeros (y .|. r)
  where
    oddPart n = n >>>. intTrailingZeros n
    go :: Int -> Int -> Int
    go !a !b
      | a == b = a
      | otherwise =
          let !difference = a - b
              !swapped = minus (carryIf a b)
           in go (((difference .^. swapped) - swapped) >>>. intTrailingZeros difference)
                 (b + difference .&. swapped)

-- | A quotient and a remainder.
data Division = Division !Int !Int

-- | The low word of @(2^128 - 1) / d@, where the top bit of @d@ is set.
reciprocal :: Int -> Int
reciprocal !d = case step (invert d) of
  Division high r -> case step r of
    Division low _ -> high <<. 32 .|. low
  where
    -- Divides r * 2^32 + (2^32 - 1). The estimate from the upper half is at most 2 too large.
    step r = correct (wordQuot r (highHalf d)) r
    correct :: Int -> Int -> Division
    correct !q !r
      | highHalf left == 0 && wordLess (left <<. 32 .|. 0xFFFFFFFF) (q * lowHalf d) = correct (q - 1) r
      | otherwise = Division q ((r <<. 32 .|. 0xFFFFFFFF) - q * d)
      where
        !left = r - q * highHalf d

-- | Divides two words, the high one below @d@, by @d@ with its 'reciprocal' (Möller and Granlund).
divideWide :: Int -> Int -> Int -> Int -> Division
divideWide high low d inverse
  | wordLess r d = Division q r
  | otherwise = Division (q + 1) (r - d)
  where
    !fraction = high * inverse + low
    !estimate = wordMultiplyHigh high inverse + high + carryIf fraction low + 1
    !left = low - estimate * d
    !excess = minus (carryIf fraction left)
    !q = estimate + excess
    !r = left + d .&. excess
{-# INLINE divideWide #-}
