{-# LANGUAGE BangPatterns #-}

-- Local functions that are called with more arguments than they take.
import System.Environment (getArgs)

-- `choose` captures a variable that is already evaluated.
shifted :: Int -> Int
shifted m = let !n = m + 1; choose up = if up then (+ n) else id in choose True 1

main :: IO ()
main = do
  n <- length <$> getArgs
  -- It gives an action at one call, and a function at the other.
  let pick :: [a] -> a
      pick xs = xs !! (n * n * n `mod` length xs)
      {-# NOINLINE pick #-}
  pick [putStrLn "first", putStrLn "second"]
  print (pick [(+ 1), (* 2)] (n + 41 :: Int))
  print (shifted n)
