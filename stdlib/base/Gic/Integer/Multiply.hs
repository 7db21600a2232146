{-# LANGUAGE NoImplicitPrelude #-}

-- | Products of runs of limbs: by rows, by Karatsuba's method, or by a transform, as they grow.
module Gic.Integer.Multiply (multiply) where

import Gic.Base
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Integer.Transform

-- | Stores the @n + m@ limbs of the product of two runs that are not empty, apart from both.
multiply :: Limbs -> Limbs -> Int -> Limbs -> Int -> IO ()
multiply !target !a !n !b !m
  | n < m = multiply target b m a n
  | m < 24 || n < 40 && isSame a b && n == m = multiplyByRows target a n b m
  | m >= 1200 = multiplyByTransform target a n b m
  | m <= half = do
      upper <- newLimbs (n - half + m)
      multiply target a half b m
      multiply upper (skip half a) (n - half) b m
      _ <- addLonger (skip half target) upper (n - half + m) (skip half target) m
      return ()
  | otherwise = karatsuba target a n b m half
  where
    !half = (n + 1) >>. 1

-- The middle term a0 * b1 + a1 * b0 is a0 * b0 + a1 * b1 - (a0 - a1) * (b0 - b1).
karatsuba :: Limbs -> Limbs -> Int -> Limbs -> Int -> Int -> IO ()
karatsuba !target !a !n !b !m !half = do
  middle <- newLimbs (2 * whole)
  let !crossed = skip whole middle
  aSwapped <- halvesApart middle a half (n - half)
  let !other = if n == m && isSame a b then middle else skip half middle
  bSwapped <- halvesApart other b half (m - half)
  multiply crossed middle half other half
  multiply target a half b half
  multiply (skip whole target) (skip half a) (n - half) (skip half b) (m - half)
  outer <- addLonger middle target whole (skip whole target) (n + m - whole)
  inner <- if aSwapped == bSwapped
    then fmap minus (subtractSame middle middle crossed whole)
    else addSame middle middle crossed whole
  carry <- addSame (skip half target) (skip half target) middle whole
  let !top = skip (3 * half) target
  _ <- addCarry top top (n + m - 3 * half) (outer + inner + carry)
  return ()
  where
    !whole = 2 * half

-- Stores the distance between the low and the high limbs, and tells whether the high are greater.
halvesApart :: Limbs -> Limbs -> Int -> Int -> IO Bool
halvesApart !target !a !low !high = do
  borrow <- subtractLonger target a low (skip low a) high
  if borrow == 0
    then return False
    else subtractSame target (skip low a) a high >> upTo (low - high) (\i -> put target (high + i) 0) >> return True
