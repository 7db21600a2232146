{-# LANGUAGE NoImplicitPrelude #-}

-- | Unpacks and searches the runs of "Gic.Unicode.Tables".
module Gic.Unicode.Runs (unpackRuns, lookUp) where

import Gic.Base
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Gives rows of three 32-bit numbers. The first row starts with the number of rows. Each of the others
-- is a run: its first code point, that one's value, and the next one's.
unpackRuns :: Bytes -> Bytes
unpackRuns !packed = runIO $ do
  -- A run takes at least two digits.
  rows <- newBytes (12 + 6 * byteCount packed)
  let run :: Int -> Int -> Int -> IO Bytes
      run !at !row !point
        | at == byteCount packed = rows <$ write32 rows 0 row
        | otherwise = do
            let !(Number coded first) = number packed at
                !(Number value second) = number packed first
                !(Number other next) = number packed (if coded .&. 1 == 0 then first else second)
            write32 rows (3 * row) point
            write32 rows (3 * row + 1) value
            write32 rows (3 * row + 2) other
            run next (row + 1) (point + coded >>. 1)
  run 0 1 0
{-# NOINLINE unpackRuns #-}

-- A value, and the offset after its digits.
data Number = Number !Int !Int

number :: Bytes -> Int -> Number
number !packed !start = go start 0 0
  where
    go :: Int -> Int -> Int -> Number
    go !at !shift !low
      | digit < 32 = Number value (at + 1)
      | otherwise = go (at + 1) (shift + 5) value
      where
        !digit = index8 packed at - 48
        !value = low + (digit .&. 31) <<. shift
{-# NOINLINE number #-}

-- | A code point's value, from the unpacked runs.
lookUp :: Bytes -> Int -> Int
lookUp !rows !point = search 1 (index32 rows 0)
  where
    search :: Int -> Int -> Int
    search !low !high
      | high - low == 1 = index32 rows (3 * low + 1 + (point - index32 rows (3 * low)) .&. 1)
      | index32 rows (3 * middle) <= point = search middle high
      | otherwise = search low middle
      where
        !middle = (low + high) >>. 1
{-# NOINLINE lookUp #-}
