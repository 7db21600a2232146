-- The first round is copied, so that the others get a value.
module Subject (subject) where

subject :: Int -> [Int] -> Int
subject _ [] = 0
subject best (x : xs) = if x > best then subject x xs else best
