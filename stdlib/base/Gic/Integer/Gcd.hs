{-# LANGUAGE NoImplicitPrelude #-}

-- | Lehmer's greatest common divisor: Euclid's steps are found on the leading bits alone, and
-- applied to the whole numbers many at a time.
module Gic.Integer.Gcd (integerGcd) where

import Gic.Base
import Gic.Integer.Arithmetic
import Gic.Integer.Bits
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Integer.Magnitude
import Gic.Prim
import Gic.Types

integerGcd :: Integer -> Integer -> Integer
integerGcd (Small x) (Small y) = integerFromWord (wordGcd (absolute x) (absolute y))
integerGcd x y = if compareLarge a b < 0 then ordered b a else ordered a b
  where
    !a = integerAbs x
    !b = integerAbs y

ordered :: Integer -> Integer -> Integer
ordered x (Small 0) = x
ordered x y@(Small _) = integerGcd y (remLarge x y)
ordered x y = case cofactors (bitsFrom dropped (magnitude x)) (bitsFrom dropped (magnitude y)) 1 0 0 1 of
  Cofactors _ 0 _ _ -> ordered y (remLarge x y)
  matrix -> case combine matrix (magnitude x) (magnitude y) of (u, v) -> ordered u v
  where
    !dropped = integerLength x - 62

-- The rows of a matrix. Each has entries of opposite signs, below 2^31 in size.
data Cofactors = Cofactors !Int !Int !Int !Int

-- Takes steps while Collins's condition shows that the dropped bits cannot change the quotient.
cofactors :: Int -> Int -> Int -> Int -> Int -> Int -> Cofactors
cofactors !x !y !a !b !c !d
  | y /= 0
  , let !q = wordQuot x y
        !r = x - q * y
        !next = b - q * d
  , r >= absolute next && y - r >= absolute (next - d) = cofactors y r c d (a - q * c) next
  | otherwise = Cofactors a b c d

-- Half limbs keep each sum of two products within a word.
combine :: Cofactors -> Bytes -> Bytes -> (Integer, Integer)
combine (Cofactors a b c d) !xs !ys = runIO $ do
  let !count = size xs
  us <- newLimbs count
  vs <- newLimbs count
  let go :: Int -> Int -> Int -> IO ()
      go !i !uCarry !vCarry
        | i == count = return ()
        | otherwise = do
            let !x = index64 xs i
                !y = limbOf ys i
                row target p q carry = do
                  let !low = p * lowHalf x + q * lowHalf y + carry
                      !high = p * highHalf x + q * highHalf y + low >>. 32
                  put target i (high <<. 32 .|. lowHalf low)
                  return $! high >>. 32
                {-# INLINE row #-}
            u <- row us a b uCarry
            v <- row vs c d vCarry
            go (i + 1) u v
  go 0 0 0
  u <- finish False us
  v <- finish False vs
  return (u, v)
