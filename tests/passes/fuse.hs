-- A consumer and a producer take their forms in `foldr` and `build`.
module Subject (subject) where

subject :: (a -> b) -> [a] -> Int
subject f xs = length (map f xs)
