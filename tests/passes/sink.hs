-- A suspension moves into the branch that needs it.
module Subject (subject) where

subject :: (a -> b) -> a -> Bool -> Maybe (b, b)
subject f x flag = let y = f x in if flag then Just (y, y) else Nothing
