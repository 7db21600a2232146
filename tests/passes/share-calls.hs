-- A call whose arguments have turned out to be constants becomes a constant.
module Subject (subject) where

subject :: Bool -> Integer
subject flag = slow (if flag then 1000 else 2000)

slow :: Int -> Integer
slow n = if n == 0 then 1 else 3 * slow (n - 1)
