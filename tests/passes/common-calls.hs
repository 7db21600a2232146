-- A costly call is made once for both of its uses.
module Subject (subject) where

subject :: Int -> Int
subject n = if n == 0 then 1 else subject (n - 1) + subject (n - 1)
