-- A function becomes a wrapper around one on unboxed numbers.
module Subject (subject) where

subject :: Int -> Int
subject n = if n == 0 then 1 else n * subject (n - 1)
