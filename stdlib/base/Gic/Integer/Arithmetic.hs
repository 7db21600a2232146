{-# LANGUAGE NoImplicitPrelude #-}

-- | Arithmetic on 'Integer'. Each function is the case of small operands, to be inlined, and one
-- call for all the others.
module Gic.Integer.Arithmetic
  ( integerToInt, integerFromWord, integerNegate, integerAbs, integerSignum
  , integerAdd, integerSubtract, integerMultiply
  , integerQuot, integerRem, integerQuotRem, integerDiv, integerMod, integerDivMod
  ) where

import Gic.Base
import Gic.Integer.Machine
import Gic.Integer.Magnitude
import Gic.Prim
import Gic.Types

instance Eq Integer where
  Small x == Small y = x == y
  x == y = compareLarge x y == 0
  Small x /= Small y = x /= y
  x /= y = compareLarge x y /= 0
  {-# INLINE (==) #-}
  {-# INLINE (/=) #-}

instance Ord Integer where
  compare (Small x) (Small y) = compare x y
  compare x y = compare (compareLarge x y) 0
  Small x < Small y = x < y
  x < y = compareLarge x y < 0
  Small x <= Small y = x <= y
  x <= y = compareLarge x y <= 0
  Small x > Small y = x > y
  x > y = compareLarge x y > 0
  Small x >= Small y = x >= y
  x >= y = compareLarge x y >= 0
  {-# INLINE compare #-}
  {-# INLINE (<) #-}
  {-# INLINE (<=) #-}
  {-# INLINE (>) #-}
  {-# INLINE (>=) #-}

-- | The value modulo 2^64.
integerToInt :: Integer -> Int
integerToInt (Small n) = n
integerToInt (Positive bytes) = index64 bytes 0
integerToInt (Negative bytes) = minus (index64 bytes 0)
{-# INLINE integerToInt #-}

-- | Reads a word as unsigned.
integerFromWord :: Int -> Integer
integerFromWord n = if n >= 0 then Small n else fromTwoWords False 0 n
{-# INLINE integerFromWord #-}

integerNegate, integerAbs, integerSignum :: Integer -> Integer
integerNegate (Small n) | n /= minInt = Small (minus n)
integerNegate x = negateLarge x
integerAbs x = if isNegative x then integerNegate x else x
integerSignum (Small n) = Small (n >>. 63 .|. boolToInt (n > 0))
integerSignum (Positive _) = Small 1
integerSignum (Negative _) = Small (minus 1)
{-# INLINE integerNegate #-}

integerAdd, integerSubtract, integerMultiply :: Integer -> Integer -> Integer
integerAdd (Small x) (Small y) | (x .^. (x + y)) .&. (y .^. (x + y)) >= 0 = Small (x + y)
integerAdd x y = addLarge x y
integerSubtract (Small x) (Small y) | (x .^. y) .&. (x .^. (x - y)) >= 0 = Small (x - y)
integerSubtract x y = subtractLarge x y
integerMultiply (Small x) (Small y)
  | intLeadingZeros (x .^. x >>. 63) + intLeadingZeros (y .^. y >>. 63) > 65 = Small (x * y)
integerMultiply x y = multiplyLarge x y
{-# INLINE integerAdd #-}
{-# INLINE integerSubtract #-}
{-# INLINE integerMultiply #-}

integerQuot, integerRem, integerDiv, integerMod :: Integer -> Integer -> Integer
integerQuot (Small x) (Small y) | y > 0 = Small (intQuot x y)
integerQuot x y = case quotRemLarge x y of (q, _) -> q
integerRem (Small x) (Small y) | y > 0 = Small (intRem x y)
integerRem x y = remLarge x y
integerDiv (Small x) (Small y) | y > 0 = Small (floorDivide x y)
integerDiv x y = case divModLarge x y of (q, _) -> q
integerMod (Small x) (Small y) | y > 0 = Small (floorModulo x y)
integerMod x y = modLarge x y
{-# INLINE integerQuot #-}
{-# INLINE integerRem #-}
{-# INLINE integerDiv #-}
{-# INLINE integerMod #-}

integerQuotRem, integerDivMod :: Integer -> Integer -> (Integer, Integer)
integerQuotRem (Small x) (Small y) | y > 0 = smallPair x y (intQuot x y)
integerQuotRem x y = quotRemLarge x y
integerDivMod (Small x) (Small y) | y > 0 = smallPair x y (floorDivide x y)
integerDivMod x y = divModLarge x y
{-# INLINE integerQuotRem #-}
{-# INLINE integerDivMod #-}

smallPair :: Int -> Int -> Int -> (Integer, Integer)
smallPair x y quotient = let { !q = Small quotient; !r = Small (x - quotient * y) } in (q, r)
{-# INLINE smallPair #-}

divModLarge :: Integer -> Integer -> (Integer, Integer)
divModLarge x y = case quotRemLarge x y of
  (q, r)
    | opposes r y -> let { !less = integerSubtract q (Small 1); !more = integerAdd r y } in (less, more)
    | otherwise -> (q, r)
{-# NOINLINE divModLarge #-}

modLarge :: Integer -> Integer -> Integer
modLarge x y = let !r = remLarge x y in if opposes r y then integerAdd r y else r
{-# NOINLINE modLarge #-}

-- Whether a remainder is on the other side of zero from the divisor.
opposes :: Integer -> Integer -> Bool
opposes (Small 0) _ = False
opposes r y = isNegative r /= isNegative y
