-- A call with constant arguments in a branch becomes a constant.
module Subject (subject) where

subject :: Bool -> Maybe Integer
subject flag = if flag then Just $! slow 1000 else Nothing

slow :: Int -> Integer
slow n = if n == 0 then 1 else 3 * slow (n - 1)
