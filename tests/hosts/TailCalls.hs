-- | Loops of known and unknown tail calls. A frame for each call would not fit in a small heap.
module Main (main) where

import Steps

newtype Machine = Machine (Machine -> Int -> Int)

bounce :: Machine -> Int -> Int
bounce self@(Machine next) n = if n == 0 then 42 else next self $! n - 1
{-# NOINLINE bounce #-}

main :: IO ()
main = do
  print (isEven 3000001)
  print (bounce (Machine bounce) 3000000)
  print (down 3000000 0)
