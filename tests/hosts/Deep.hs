{-# LANGUAGE BangPatterns #-}

-- | Each kind of recursion, far deeper than an engine's stack.
module Main (main) where

import Control.Exception
import Data.List (foldl')

depth :: Int
depth = 30000

calls :: Int -> Int
calls 0 = 0
calls n = 1 + calls (n - 1)

-- Each suspension forces the one before it.
suspensions :: Int -> Integer
suspensions n = iterate (+ 3) 0 !! n

selectors :: Int -> (Int, Int)
selectors 0 = (0, 7)
selectors n = let (one, other) = selectors (n - 1) in (other, one)
{-# NOINLINE selectors #-}

-- Unknown calls, with too few and too many arguments.
dispatchers :: Int -> Int -> Int -> Int
dispatchers n = foldl' (\inner step -> step inner) (+) (take n (cycle steps))
  where
    steps = [\f x y -> 1 + f y x, \f x -> let !g = f x in \y -> 1 + g y, flip]
{-# NOINLINE dispatchers #-}

wide :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
  -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
wide 0 a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14
  a15 a16 a17 a18 a19 a20 a21 a22 a23 a24 a25 a26 a27 a28 a29 = a0 + a29
wide n a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14
  a15 a16 a17 a18 a19 a20 a21 a22 a23 a24 a25 a26 a27 a28 a29 =
  let !inner = wide (n - 1) a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15
        a16 a17 a18 a19 a20 a21 a22 a23 a24 a25 a26 a27 a28 a29 (a0 + 1)
   in inner + a0 + a1 + a2 + a3 + a4 + a5 + a6 + a7 + a8 + a9 + a10 + a11 + a12 + a13 + a14 +
        a15 + a16 + a17 + a18 + a19 + a20 + a21 + a22 + a23 + a24 + a25 + a26 + a27 + a28 + a29

handlers :: Int -> IO Int
handlers 0 = throwIO Overflow
handlers n = handlers (n - 1) `catch` \failure -> if n < depth then throwIO (failure :: ArithException) else pure n

isEven, isOdd :: Int -> Bool
isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)
{-# NOINLINE isEven #-}
{-# NOINLINE isOdd #-}

main :: IO ()
main = do
  print (calls depth)
  print (suspensions depth)
  print (fst (selectors (depth + 1)))
  print (dispatchers depth 1 2)
  print (wide depth 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29)
  handlers depth >>= print
  print (isEven depth)
