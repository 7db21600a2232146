{-# LANGUAGE NoImplicitPrelude #-}

-- | Multiplication by a number-theoretic transform, modulo the prime @29 * 2^57 + 1@.
-- The factors are cut into digits so narrow that no sum of their products reaches the prime.
module Gic.Integer.Transform (multiplyByTransform) where

import Gic.Base
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Prim
import Gic.Types

prime, twicePrime :: Int
prime = 4179340454199820289
twicePrime = 8358680908399640578

-- | Stores the product of runs of @n@ and @m@ limbs, where @n >= m@.
multiplyByTransform :: Limbs -> Limbs -> Int -> Limbs -> Int -> IO ()
multiplyByTransform !target !a !n !b !m = do
  let !squares = n == m && isSame a b
  roots <- newBytes (size * 8)
  x <- newBytes (size * 8)
  y <- if squares then return x else newBytes (size * 8)
  convolve target a n b m width roots x y
  where
    digitCount limbs bits = wordQuot (limbs * 64 + bits - 1) bits
    widest :: Int -> Int
    widest bits = if 2 * bits + wordLength (digitCount m bits) <= 61 then bits else widest (bits - 1)
    !width = widest 30
    !size = 1 <<. wordLength (digitCount n width + digitCount m width - 1)

-- Takes the width of a digit, and cleared arrays for the roots and for the digits of each factor.
convolve :: Limbs -> Limbs -> Int -> Limbs -> Int -> Int -> Bytes -> Bytes -> Bytes -> IO ()
convolve !target !a !n !b !m !width !roots !x !y = do
  let !size = byteCount roots >>. 3
  fillRoots roots size
  cut x a n width >> forward roots x size
  if sameObject x y then return () else cut y b m width >> forward roots y size
  upTo size $ \i -> do
    u <- read64 x i
    v <- read64 y i
    write64 x i (multiplyModulo (reduce u) (reduce v))
  transposed roots x size
  assemble target (n + m) x width size
{-# NOINLINE convolve #-}

-- Between passes, residues are only kept below four times the prime.
below :: Int -> Int -> Int
below bound x = let !less = x - bound in less + bound .&. less >>. 63
{-# INLINE below #-}

reduce :: Int -> Int
reduce x = below prime (below twicePrime x)

-- Divides two words by four times the prime, which has its top bit set.
divideByPrime :: Int -> Int -> Division
divideByPrime high low = divideWide high low (prime * 4) 1908283869694091541

multiplyModulo :: Int -> Int -> Int
multiplyModulo x y = case divideByPrime (wordMultiplyHigh x (y * 4)) (x * y * 4) of
  Division _ r -> r >>>. 2

-- The residue as a fraction of the prime, in units of 2^-64.
fractionOf :: Int -> Int
fractionOf w = case divideByPrime (w * 4) 0 of Division q _ -> q

-- Shoup's product with a residue whose fraction is known. It is below twice the prime.
times :: Int -> Int -> Int -> Int
times x w fraction = x * w - wordMultiplyHigh x fraction * prime
{-# INLINE times #-}

-- A power times a further factor.
powerModulo :: Int -> Int -> Int -> Int
powerModulo !x !n !factor
  | n == 0 = factor
  | otherwise = powerModulo (multiplyModulo x x) (n >>>. 1) (if n .&. 1 == 0 then factor else multiplyModulo x factor)

-- Roots of unity in bit-reversed order, each followed by its fraction. 3 generates the group.
fillRoots :: Bytes -> Int -> IO ()
fillRoots !roots !size = do
  let store k w = write64 roots (2 * k) w >> write64 roots (2 * k + 1) (fractionOf w)
  store 0 1
  upTo (intTrailingZeros size - 1) $ \level -> do
    let !root = powerModulo 3 (prime >>>. (level + 2)) 1
    upTo (1 <<. level) $ \k -> do
      w <- read64 roots (2 * k)
      store (1 <<. level + k) (multiplyModulo w root)

-- Applies a butterfly to each pair of positions that are 2^level apart, with their block's root.
pass :: Bytes -> Int -> Int -> (Int -> Int -> Int -> Int -> IO ()) -> IO ()
pass roots size level butterfly = upTo (size >>>. (level + 1)) $ \block -> do
  w <- read64 roots (2 * block)
  fraction <- read64 roots (2 * block + 1)
  let !half = 1 <<. level
      !middle = 2 * half * block + half
      go :: Int -> IO ()
      go !i = if i < middle then butterfly i (i + half) w fraction >> go (i + 1) else return ()
  go (middle - half)
{-# INLINE pass #-}

-- The transposed transform undoes the forward one, but for a factor and the order of the digits.
forward, transposed :: Bytes -> Bytes -> Int -> IO ()
forward !roots !digits !size = upTo (intTrailingZeros size) $ \done ->
  pass roots size (intTrailingZeros size - 1 - done) $ \i j w fraction -> do
    x <- read64 digits i
    y <- read64 digits j
    let !u = below twicePrime x
        !v = times y w fraction
    write64 digits i (u + v)
    write64 digits j (u - v + twicePrime)
transposed !roots !digits !size = upTo (intTrailingZeros size) $ \level ->
  pass roots size level $ \i j w fraction -> do
    x <- read64 digits i
    y <- read64 digits j
    write64 digits i (below twicePrime (x + y))
    write64 digits j (times (x - y + twicePrime) w fraction)

-- Cuts limbs into digits of some width.
cut :: Bytes -> Limbs -> Int -> Int -> IO ()
cut !digits !source !count !width =
  upTo (wordQuot (count * 64 + width - 1) width) $ \i -> do
    let !limb = (i * width) >>>. 6
        !offset = i * width .&. 63
    low <- get source limb
    high <- if limb + 1 < count then get source (limb + 1) else return 0
    write64 digits i ((low >>>. offset .|. high <<. 1 <<. (63 - offset)) .&. (1 <<. width - 1))

-- Scales the digits, which come in reverse, propagates their carries and packs them into limbs.
assemble :: Limbs -> Int -> Bytes -> Int -> Int -> IO ()
assemble !target !count !digits !width !size = go 0 0 0 0 0
  where
    !inverse = prime - prime >>>. intTrailingZeros size
    !fraction = fractionOf inverse
    go :: Int -> Int -> Int -> Int -> Int -> IO ()
    go !i !limb !carry !pending !filled
      | limb == count = return ()
      | otherwise = do
          x <- if i < size then read64 digits (minus i .&. (size - 1)) else return 0
          let !total = carry + below prime (times x inverse fraction)
              !digit = total .&. (1 <<. width - 1)
              !packed = pending .|. digit <<. filled
          if filled + width < 64
            then go (i + 1) limb (total >>>. width) packed (filled + width)
            else do
              put target limb packed
              go (i + 1) (limb + 1) (total >>>. width) (digit >>>. (64 - filled)) (filled + width - 64)
