-- An unchecked index is safe as long as nothing forces it, so it must not be read early.
module Main (main) where

import Data.Array.Base (unsafeAt)
import Data.Array.Unboxed

orZero :: Bool -> Int -> Int
orZero valid x = if valid then x else 0
{-# NOINLINE orZero #-}

unboxed :: UArray Int Int -> Int -> Int
unboxed table i = table `seq` orZero (i < 3) (unsafeAt table i)
{-# NOINLINE unboxed #-}

boxed :: Array Int Int -> Int -> Int
boxed table i = table `seq` orZero (i < 3) (unsafeAt table i)
{-# NOINLINE boxed #-}

main :: IO ()
main = do
  let indices = [0, 2, 3, 400000000, 1000000000000]
  print [i `seq` unboxed (listArray (0, 2) [5, 6, 7]) i | i <- indices]
  print [i `seq` boxed (listArray (0, 2) [5, 6, 7]) i | i <- indices]
