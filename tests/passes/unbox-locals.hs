-- A loop takes its number unboxed.
module Subject (subject) where

subject :: Int -> [a] -> Int
subject n [] = n
subject n (_ : xs) = subject (n + 1) xs
