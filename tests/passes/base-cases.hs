-- A tree recursion tests for a leaf before it calls itself.
module Subject (subject) where

data Tree = Leaf | Node Tree Tree

subject :: Tree -> Int
subject Leaf = 1
subject (Node left right) = subject left + subject right
