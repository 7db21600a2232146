-- The outcome of a comparison, as a number that is compared with one which it can never be.
module Main (main) where

score :: Int -> String
score n = case fromEnum (n == 3) of
  2 -> "impossible"
  _ -> "possible " ++ show n
{-# NOINLINE score #-}

isNegative :: Int -> Bool
isNegative n = fromEnum (n /= 0) == -1
{-# NOINLINE isNegative #-}

main :: IO ()
main = do
  mapM_ (putStrLn . score) [2, 3]
  print (map isNegative [0, 1])
