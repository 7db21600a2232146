-- A costly call that does not depend on the element is made once, with the step that leads to it.
module Subject (subject) where

subject :: [a] -> [b] -> [(a, Int)]
subject xs ys = map (\x -> (x, length (drop 1 ys))) xs
