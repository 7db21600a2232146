{-# LANGUAGE NoImplicitPrelude #-}

-- | Integers as a sign and a run of limbs: the general cases of arithmetic.
-- The array of a 'Positive' or 'Negative' may end in one zero limb, which saves a copy.
module Gic.Integer.Magnitude
  ( size, limbOf, bitsFrom, magnitude, isNegative, finish, fromTwoWords
  , compareLarge, negateLarge, addLarge, subtractLarge, multiplyLarge, quotRemLarge, remLarge
  ) where

import Gic.Base
import Gic.Integer.Divide
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Integer.Multiply
import Gic.Prim
import Gic.Types

-- | The number of limbs that count.
size :: Bytes -> Int
size bytes = let !n = byteCount bytes >>. 3 in n - boolToInt (index64 bytes (n - 1) == 0)

-- | A limb, or zero beyond the end.
limbOf :: Bytes -> Int -> Int
limbOf bytes i = if i * 8 < byteCount bytes then index64 bytes i else 0

-- | The 64 bits from a position on.
bitsFrom :: Int -> Bytes -> Int
bitsFrom !position !bytes =
  limbOf bytes (position >>. 6) >>>. position .|. limbOf bytes (position >>. 6 + 1) <<. 1 <<. invert position

-- | The limbs of the absolute value.
magnitude :: Integer -> Bytes
magnitude (Small n) = runIO $ do
  bytes <- newRawBytes 8
  write64 bytes 0 (absolute n)
  return bytes
magnitude (Positive bytes) = bytes
magnitude (Negative bytes) = bytes

isNegative :: Integer -> Bool
isNegative (Small n) = n < 0
isNegative (Positive _) = False
isNegative (Negative _) = True

-- | The integer with a sign (true if negative) and a whole array, which must not change again.
finish :: Bool -> Limbs -> IO Integer
finish !negative limbs@(Limbs bytes _) = go count
  where
    !count = byteCount bytes >>. 3
    go :: Int -> IO Integer
    go 0 = return (Small 0)
    go n = get limbs (n - 1) >>= settle n
    settle :: Int -> Int -> IO Integer
    settle !n !top
      | top == 0 = go (n - 1)
      | n == 1 && fitsSmall negative top = return $! Small (if negative then minus top else top)
      | n + 1 >= count = return $! signed negative bytes
      | otherwise = do
          trimmed <- newRawBytes (n * 8)
          copyBytes bytes 0 trimmed 0 (n * 8)
          return $! signed negative trimmed

fitsSmall :: Bool -> Int -> Bool
fitsSmall negative limb = limb >= 0 || negative && limb == minInt

signed :: Bool -> Bytes -> Integer
signed negative bytes = if negative then Negative bytes else Positive bytes

-- | The integer with a sign, a high limb and a low limb.
fromTwoWords :: Bool -> Int -> Int -> Integer
fromTwoWords !negative !high !low
  | high == 0 && fitsSmall negative low = Small (if negative then minus low else low)
  | otherwise = runIO $ do
      bytes <- newRawBytes 16
      write64 bytes 0 low
      write64 bytes 1 high
      return $! signed negative bytes
{-# NOINLINE fromTwoWords #-}

compareMagnitudes :: Bytes -> Bytes -> Ordering
compareMagnitudes !a !b
  | size a == size b = runIO (compareLimbs (Limbs a 0) (Limbs b 0) (size a))
  | otherwise = compare (size a) (size b)

-- | -1, 0 or 1, as the first is less than, equal to or greater than the second.
compareLarge :: Integer -> Integer -> Int
compareLarge x y = constructorIndex order - 1
  where
    order = case x of
      Small m -> case y of { Small n -> compare m n; Positive _ -> LT; Negative _ -> GT }
      Positive a -> case y of { Positive b -> compareMagnitudes a b; _ -> GT }
      Negative a -> case y of { Negative b -> compareMagnitudes b a; _ -> LT }
{-# NOINLINE compareLarge #-}

negateLarge :: Integer -> Integer
negateLarge x = runIO (finish (not (isNegative x)) (Limbs (magnitude x) 0))
{-# NOINLINE negateLarge #-}

addLarge, subtractLarge :: Integer -> Integer -> Integer
addLarge x y = addOrSubtract False x y
subtractLarge x y = addOrSubtract True x y

addOrSubtract :: Bool -> Integer -> Integer -> Integer
addOrSubtract !subtracts x y = addSigned (isNegative x) (magnitude x) (isNegative y /= subtracts) (magnitude y)
{-# NOINLINE addOrSubtract #-}

addSigned :: Bool -> Bytes -> Bool -> Bytes -> Integer
addSigned !aNegative !a !bNegative !b
  | n < m || n == m && aNegative /= bNegative && isLess = addSigned bNegative b aNegative a
  | aNegative == bNegative = runIO $ do
      total <- newLimbs (n + 1)
      addLonger total (Limbs a 0) n (Limbs b 0) m >>= put total n
      finish aNegative total
  | otherwise = runIO $ do
      difference <- newLimbs n
      _ <- subtractLonger difference (Limbs a 0) n (Limbs b 0) m
      finish aNegative difference
  where
    !n = size a
    !m = size b
    isLess = case runIO (compareLimbs (Limbs a 0) (Limbs b 0) n) of { LT -> True; _ -> False }

multiplyLarge :: Integer -> Integer -> Integer
multiplyLarge (Small x) (Small y) =
  fromTwoWords (x .^. y < 0) (wordMultiplyHigh (absolute x) (absolute y)) (absolute x * absolute y)
multiplyLarge (Small x) y = multiplyBySmall y x
multiplyLarge x (Small y) = multiplyBySmall x y
multiplyLarge x y = runIO $ do
  let !a = magnitude x
      !b = magnitude y
      !i = lowZeros a 0
      !j = lowZeros b 0
  result <- newLimbs (size a + size b)
  upTo (i + j) $ \k -> put result k 0
  multiply (skip (i + j) result) (Limbs a i) (size a - i) (Limbs b j) (size b - j)
  finish (isNegative x /= isNegative y) result
  where
    lowZeros :: Bytes -> Int -> Int
    lowZeros bytes i = if index64 bytes i == 0 then lowZeros bytes (i + 1) else i
{-# NOINLINE multiplyLarge #-}

multiplyBySmall :: Integer -> Int -> Integer
multiplyBySmall !_ 0 = Small 0
multiplyBySmall x 1 = x
multiplyBySmall x factor = runIO $ do
  let !a = magnitude x
      !n = size a
  result <- newLimbs (n + 1)
  scale result (Limbs a 0) n (absolute factor) >>= put result n
  finish (isNegative x /= (factor < 0)) result

-- | Division that rounds towards zero. Both results are evaluated.
quotRemLarge :: Integer -> Integer -> (Integer, Integer)
quotRemLarge x y = divideLarge True x y

-- The quotient may be wrong unless the flag asks for it.
divideLarge :: Bool -> Integer -> Integer -> (Integer, Integer)
divideLarge !_ !_ (Small 0) = divideByZeroError
divideLarge _ x (Small 1) = (x, Small 0)
divideLarge _ (Small x) (Small y)
  | y == minus 1 = let !q = fromTwoWords (x > 0) 0 (absolute x) in (q, Small 0)
  | otherwise = let { !q = Small (intQuot x y); !r = Small (intRem x y) } in (q, r)
divideLarge _ x (Small y) = quotRemByLimb x (y < 0) (absolute y)
divideLarge wanted x y
  | n < m = (Small 0, x)
  | m == 1 = quotRemByLimb x (isNegative y) (index64 b 0)
  | otherwise = runIO $ do
      u <- newLimbs (if wanted then n + 1 else 2 * (n + 1) - m)
      left <- newLimbs m
      quotient <- if wanted then newLimbs (n + 1 - m) else return (skip (n + 1) u)
      divide quotient left u (Limbs a 0) n (Limbs b 0) m
      q <- if wanted then finish (isNegative x /= isNegative y) quotient else return (Small 0)
      r <- finish (isNegative x) left
      return (q, r)
  where
    !a = magnitude x
    !b = magnitude y
    !n = size a
    !m = size b
{-# NOINLINE divideLarge #-}

quotRemByLimb :: Integer -> Bool -> Int -> (Integer, Integer)
quotRemByLimb !x !negative !d = runIO $ do
  let !a = magnitude x
      !n = max 1 (size a)
  quotient <- newLimbs n
  left <- divideByLimb quotient (Limbs a 0) n d
  q <- finish (isNegative x /= negative) quotient
  let !r = fromTwoWords (isNegative x) 0 left
  return (q, r)

remLarge :: Integer -> Integer -> Integer
remLarge x (Small y) | y /= 0 =
  let !a = magnitude x
      !d = absolute y
      !r | d .&. (d - 1) == 0 = index64 a 0 .&. (d - 1)
         | otherwise = runIO (remainderByLimb (Limbs a 0) (size a) d)
   in Small (if isNegative x then minus r else r)
remLarge x y = case divideLarge False x y of (_, r) -> r
{-# NOINLINE remLarge #-}
