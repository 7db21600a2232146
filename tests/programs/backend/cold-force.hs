-- Code that runs once forces a suspension that only one place makes, and boxes a large number.
module Main (main) where

data Box = Box Int

box :: Int -> Box
box n = Box (sum [1 .. n])
{-# NOINLINE box #-}

open :: Box -> Int
open (Box n) = n + 1
{-# NOINLINE open #-}

main :: IO ()
main = do
  size <- length <$> getContents
  let boxed = box (size + 100)
  print (open boxed)
  case boxed of Box n -> print (n * 2 ^ 40)
