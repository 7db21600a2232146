-- A local function that gives an action at one use and a function at another still has effects,
-- so what is evaluated after the action must not be evaluated before it.
module Main (main) where

import Control.Exception

guarded :: Int -> Int -> IO ()
guarded n q = do
  let pick :: Int -> a -> a -> a
      pick k a b = if k * n > 10 then a else b
      {-# NOINLINE pick #-}
  pick 1 (throwIO Overflow) (putStrLn "checked")
  q `seq` print (q + pick 2 (+ 1) (* 2) q)
{-# NOINLINE guarded #-}

main :: IO ()
main = mapM_ attempt [(8, 2), (20, 0), (8, 0)]
  where
    attempt (n, d) = guarded n (n `div` d) `catch` \e -> print (e :: ArithException)
