-- A function that calls itself only in tail position becomes a loop.
module Subject (subject) where

subject :: a -> [a] -> a
subject x [] = x
subject _ (y : ys) = subject y ys
