-- A tail call becomes a jump, though the function has other calls of itself.
module Subject (subject) where

subject :: (a -> Bool) -> [a] -> [a]
subject _ [] = []
subject keep (x : xs) = if keep x then x : subject keep xs else subject keep xs
