{-# LANGUAGE NoImplicitPrelude #-}

-- | Conversion between integers and digits, most significant first, by halves.
module Gic.Integer.Digits (integerToDigits, integerFromDigits) where

import Gic.Base
import Gic.Integer.Arithmetic
import Gic.Integer.Bits
import Gic.Integer.Machine
import Gic.Integer.Magnitude
import Gic.Prim
import Gic.Types

-- | The digits of a number that is not negative, in a base above 1. There is at least one.
integerToDigits :: Int -> Integer -> [Int]
integerToDigits !base whole = go True (squares (Small base) []) whole []
  where
    !width = integerLength whole
    -- The greatest comes first, and its square is greater than the number.
    squares :: Integer -> [Integer] -> [Integer]
    squares !power !smaller
      | 2 * (integerLength power - 1) >= width = power : smaller
      | otherwise = squares (multiplyLarge power power) (power : smaller)
    -- The flag says that no digit has come yet, so that zeros are left out.
    go :: Bool -> [Integer] -> Integer -> [Int] -> [Int]
    go !_ [] !n after = let !digit = integerToInt n in digit : after
    go leading (power : smaller) n after = case quotRemLarge n power of
      (Small 0, _) | leading -> go True smaller n after
      (high, low) -> go leading smaller high (go False smaller low after)

-- | The number with these digits, in a base above 1.
integerFromDigits :: Int -> [Int] -> Integer
integerFromDigits !base digits = widen 1 base
  where
    -- Finds how many digits a word holds, and its weight.
    widen :: Int -> Int -> Integer
    widen !width !weight
      | weight <= wordQuot maxInt base = widen (width + 1) (weight * base)
      | otherwise = merge (Small weight) (gather width (wordRem (count 0 digits) width) 0 [] digits)
    count :: Int -> [Int] -> Int
    count !total [] = total
    count total (_ : rest) = count (total + 1) rest
    -- Packs digits into words. The first word holds fewer than the others.
    gather :: Int -> Int -> Int -> [Integer] -> [Int] -> [Integer]
    gather !width 0 !value done rest = let !word = Small value in gather width width 0 (word : done) rest
    gather width left value done (digit : rest) = gather width (left - 1) (value * base + digit) done rest
    gather _ _ _ done [] = done

-- The number with at least one digit of some weight, the least significant first.
merge :: Integer -> [Integer] -> Integer
merge !weight parts = case pairs parts of
  [n] -> n
  fewer -> merge (multiplyLarge weight weight) fewer
  where
    pairs :: [Integer] -> [Integer]
    pairs (low : high : rest) = let { !n = addLarge low (multiplyLarge high weight); !others = pairs rest } in n : others
    pairs rest = rest
