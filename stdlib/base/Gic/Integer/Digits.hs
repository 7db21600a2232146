{-# LANGUAGE NoImplicitPrelude #-}

-- | Conversion between integers and digits, most significant first, by halves.
module Gic.Integer.Digits (integerToDigits, integerFromDigits) where

import Gic.Base
import Gic.Integer.Arithmetic
import Gic.Integer.Bits
import Gic.Integer.Machine
import Gic.Prim
import Gic.Types

-- | The digits of a number that is not negative, in a base above 1. There is at least one.
integerToDigits :: Int -> Integer -> [Int]
integerToDigits !base whole = leading (squares (Small base) []) whole []
  where
    -- The greatest comes first, and its square is greater than the number.
    squares :: Integer -> [Integer] -> [Integer]
    squares power smaller
      | 2 * (integerLength power - 1) >= integerLength whole = power : smaller
      | otherwise = squares (integerMultiply power power) (power : smaller)
    leading, padded :: [Integer] -> Integer -> [Int] -> [Int]
    leading [] n after = let !digit = integerToInt n in digit : after
    leading (power : smaller) n after
      | n < power = leading smaller n after
      | otherwise = case integerQuotRem n power of
          (high, low) -> leading smaller high (padded smaller low after)
    padded [] n after = leading [] n after
    padded (power : smaller) n after = case integerQuotRem n power of
      (high, low) -> padded smaller high (padded smaller low after)

-- | The number with these digits, in a base above 1.
integerFromDigits :: Int -> [Int] -> Integer
integerFromDigits !base = gather [] 0 1
  where
    !limit = intQuot maxInt base
    -- Packs digits into words. The last word may hold fewer than the others.
    gather :: [Integer] -> Int -> Int -> [Int] -> Integer
    gather [] !value !_ [] = Small value
    gather done value weight [] =
      integerAdd (integerMultiply (merge (Small (fullWeight 1)) done) (Small weight)) (Small value)
    gather done value weight (digit : rest)
      | weight <= limit = gather done (value * base + digit) (weight * base) rest
      | otherwise = gather (Small value : done) digit base rest
    fullWeight :: Int -> Int
    fullWeight weight = if weight <= limit then fullWeight (weight * base) else weight
    -- Here the least significant part comes first.
    merge :: Integer -> [Integer] -> Integer
    merge _ [n] = n
    merge weight parts = merge (integerMultiply weight weight) (pairs parts)
      where
        pairs (low : high : rest) = let !n = integerAdd low (integerMultiply high weight) in n : pairs rest
        pairs rest = rest
