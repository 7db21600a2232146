{-# LANGUAGE NoImplicitPrelude #-}

-- | Exact conversion between binary floating point and decimal digits. It does without 'Integer', so
-- a program that only shows or reads such numbers holds none of that arithmetic.
module Gic.Float.Decimal (Digits, doubleDigits, singleDigits, shortestDecimal, fromDigits) where

import Gic.Base
import Gic.Float.Arithmetic
import Gic.Integer.Limbs (upTo)
import Gic.Integer.Machine
import Gic.List
import Gic.Prim
import Gic.Types

-- | The digits after the point, and the power of the base that scales them.
type Digits = ([Int], Int)

-- | The fewest decimal digits that identify a number. Its sign is ignored.
doubleDigits :: Double -> Digits
doubleDigits x = digitsOfBits 52 (minus 1074) (doubleToBits (doubleAbs x))

singleDigits :: Float -> Digits
singleDigits x = digitsOfBits 23 (minus 149) (floatToBits (floatAbs x))

-- Takes the bits of the fraction and the exponent of the least positive number.
digitsOfBits :: Int -> Int -> Int -> Digits
digitsOfBits !width !least !bits
  | bits == 0 = ([0], 0)
  | otherwise = shortestDecimal (bits - above <<. width) (least + above) (above > 0 && bits <<. minus width == 0)
  where
    !above = max 0 (bits >>. width - 1)

-- | @shortestDecimal mantissa e narrow@ is for a positive @mantissa * 2^e@ in the range of 'Double'. It
-- gives the fewest digits that are strictly nearer to it than to its neighbours, and of those the nearest.
-- @narrow@ says that the gap below is half the gap above.
--
-- This is Giulietti's Schubfach. It scales by a power of ten so that the interval around the number is from
-- 1 to 10 wide. Then the answer is the multiple of ten in it, or else the whole number in it that is nearest.
shortestDecimal :: Int -> Int -> Bool -> Digits
shortestDecimal !mantissa !e !narrow = collect (if tens > low then tens else max (low + 1) (min high nearest)) k []
  where
    -- The logarithm of the width, rounded down: log 2 and log (3 / 4) in units of 2^-32.
    !k = (e * 1292913986 - 536607788 * boolToInt narrow) >>. 32
    !power = indexSlot powersOfTen (324 - k)
    !low = scale power e (4 * mantissa - 2 + boolToInt narrow) >>. 2
    !nearest = (scale power e (4 * mantissa) + 2) >>. 2
    !high = (scale power e (4 * mantissa + 2) - 1) >>. 2
    !tens = high - wordRem high 10
    collect :: Int -> Int -> [Int] -> Digits
    collect 0 !count digits = (digits, count)
    collect n count !digits =
      let { !higher = wordQuot n 10; !digit = n - 10 * higher }
       in collect higher (count + 1) $! case digits of { [] | digit == 0 -> []; _ -> digit : digits }
{-# NOINLINE shortestDecimal #-}

-- The whole part of a power of ten times @n * 2^e@, made odd if there is a fraction. With the power
-- rounded up to 128 bits, no true fraction is small enough to be taken for the error.
scale :: Leading -> Int -> Int -> Int
scale (Leading upper lower inexact twos) !e !n = top .|. carryIf 1 middle
  where
    !shifted = n <<. (e + twos + 128)
    !middle = shifted * upper + wordMultiplyHigh shifted (lower + inexact)
    !top = wordMultiplyHigh shifted upper + carryIf middle (shifted * upper)
{-# NOINLINE scale #-}

-- From 10^-324 to 10^324. Each is worked out when it is first used.
powersOfTen :: Slots Leading
powersOfTen = runIO $ do
  slots <- newSlots 649 (Leading 0 0 0 0)
  upTo 649 $ \i -> writeSlot slots i (leadingBits 10 [1] 1 (i - 324))
  return slots
{-# NOINLINE powersOfTen #-}

-- | The number nearest to some digits in a base from 8 to 16, times a power of ten.
fromDigits :: Precision -> Int -> [Int] -> Int -> Double
fromDigits !precision !base digits !e = case digits of
  0 : rest -> fromDigits precision base rest e
  _ | count == 0 || count + e < minus 400 -> 0
    | count + e > 400 -> infinity
    | Leading upper lower inexact twos <- leadingBits base digits (min decisiveDigits count) (e + max 0 (count - decisiveDigits)) ->
        encode precision (upper >>>. 1 .|. carryIf 0 (upper .&. 1 .|. lower .|. inexact)) (twos + 65)
    where
      !count = length digits

-- No number that is halfway between two doubles has more digits.
decisiveDigits :: Int
decisiveDigits = 768

-- The first 128 bits of a number, 1 if any later bit is set, and the power of two that scales them.
data Leading = Leading !Int !Int !Int !Int

-- Of so many digits, of which the first is not 0, times a power of ten. Further digits only make it inexact.
-- The number is held in cells of 32 bits, the least first, with enough of them after the point.
leadingBits :: Int -> [Int] -> Int -> Int -> Leading
leadingBits !base digits !count !e = runIO $ do
  cells <- newBytes (4 * (point + count >>. 3 + fives (max 0 e) + 2))
  let gather :: Int -> Int -> [Int] -> IO Int
      gather !_ !dropped [] = return dropped
      gather left dropped (digit : rest)
        | left == 0 = gather 0 (dropped .|. digit) rest
        | otherwise = multiplyAdd cells point base digit >> gather (left - 1) dropped rest
  gather count 0 digits >>= timesPowerOfFive cells e >>= leadingCells cells (e - 32 * point)
  where
    !point = 6 + fives (max 0 (minus e))
    -- The cells that a power of five takes, less one.
    fives n = (n * 75) >>. 10
{-# NOINLINE leadingBits #-}

cellCount :: Bytes -> Int
cellCount cells = byteCount cells >>. 2

-- Multiplies the cells from some position on by a factor below 2^32, and adds a number there.
multiplyAdd :: Bytes -> Int -> Int -> Int -> IO ()
multiplyAdd !cells !i !factor !carry = when (i < cellCount cells) $ do
  cell <- read32 cells i
  write32 cells i (cell * factor + carry)
  multiplyAdd cells (i + 1) factor (highHalf (cell * factor + carry))
{-# NOINLINE multiplyAdd #-}

-- Takes and gives a word that is not zero if something has been dropped.
timesPowerOfFive :: Bytes -> Int -> Int -> IO Int
timesPowerOfFive !cells !e !dropped
  | e > 0 = multiplyAdd cells 0 factor 0 >> timesPowerOfFive cells (e - step) dropped
  | e < 0 = divide (cellCount cells - 1) 0
  | otherwise = return dropped
  where
    !step = min 13 (absolute e)
    !factor = let go :: Int -> Int -> Int; go 0 !n = n; go left n = go (left - 1) (5 * n) in go step 1
    divide :: Int -> Int -> IO Int
    divide !i !remainder
      | i < 0 = timesPowerOfFive cells (e + step) (dropped .|. remainder)
      | otherwise = do
          cell <- read32 cells i
          let !quotient = wordQuot (remainder <<. 32 .|. cell) factor
          write32 cells i quotient
          divide (i - 1) (lowHalf (cell - quotient * factor))
{-# NOINLINE timesPowerOfFive #-}

leadingCells :: Bytes -> Int -> Int -> IO Leading
leadingCells !cells !twos !dropped = search (cellCount cells - 1)
  where
    search :: Int -> IO Leading
    search !top = read32 cells top >>= \cell -> if cell == 0 then search (top - 1) else do
      let !gap = intLeadingZeros cell - 32
          pair i = liftM2 (\high low -> high <<. 32 .|. low) (read32 cells i) (read32 cells (i - 1))
      multiplyAdd cells 0 (1 <<. gap) 0
      upper <- pair top
      lower <- pair (top - 2)
      rest <- anyBelow (top - 3) dropped
      return $! Leading upper lower (carryIf 0 rest) (twos + 32 * (top - 3) - gap)
    anyBelow :: Int -> Int -> IO Int
    anyBelow 0 !bits = return bits
    anyBelow i bits = read32 cells (i - 1) >>= \cell -> anyBelow (i - 1) (bits .|. cell)
{-# NOINLINE leadingCells #-}
