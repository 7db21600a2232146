module Twice (result) where

twice :: (Int -> Int) -> Int -> Int
twice f x = f (f x)

data Pair = Pair Int Int

first :: Pair -> Int
first (Pair a _) = a

result :: Int -> Int
result n = let shared = twice (\m -> first (Pair n m)) n in first (Pair shared shared)
