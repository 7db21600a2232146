-- A loop that builds a constructor only to match it takes the field.
module Subject (subject) where

subject :: Maybe a -> [a] -> [a]
subject Nothing xs = xs
subject (Just x) [] = [x]
subject (Just _) (y : ys) = subject (Just y) ys
