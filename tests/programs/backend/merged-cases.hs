-- The same test twice, where the first one's branch leaves in the same way as the second one's default.
module Main (main) where

allOdd :: [Int] -> Bool
allOdd xs = and [odd x | x <- xs, odd x]
{-# NOINLINE allOdd #-}

classify :: Int -> Int
classify n = if (if odd n then odd n else True) then 5 else 1
{-# NOINLINE classify #-}

pick :: Int -> Int -> Int
pick a b = case a + b of
  0 -> 7
  _ -> case a + b of
    0 -> 1
    1 -> 2
    _ -> 7
{-# NOINLINE pick #-}

main :: IO ()
main = do
  print (map allOdd [[], [2], [1, 2, 3]])
  print (map classify [-2 .. 2])
  print [pick a 1 | a <- [-2 .. 1]]
