module Refine (bump, guarded, walk, size) where

-- The element is attempted at once, and the tail's suspension holds a copy of the function.
bump :: [Int] -> [Int]
bump [] = []
bump (x : xs) = x + 1 : bump xs

-- The second argument is forced at most once, so its suspension is not updated.
choose :: Bool -> [a] -> [a]
choose p xs = if p then xs else []
{-# NOINLINE choose #-}

guarded :: Bool -> [Int] -> [Int]
guarded p xs = choose p (reverse xs)

-- It calls a copy of itself that takes the field of `Just`.
walk :: Maybe Int -> Int -> Int
walk Nothing n = n
walk (Just x) n = if n == 0 then x else 1 + walk (Just (x + n)) (n - 1)

data Tree = Leaf | Node !Tree !Tree

-- It tests for a leaf before each call.
size :: Tree -> Int
size Leaf = 0
size (Node l r) = size l + size r + 1
