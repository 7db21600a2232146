-- A binding that is certain to be needed is evaluated at once.
module Subject (subject) where

subject :: (a -> Bool) -> a -> Bool -> Maybe Bool
subject f x flag = let y = f x in if flag then y `seq` Just y else if y then Nothing else Just flag
