-- | Functions that end by calling each other.
module Steps (isEven, down) where

isEven, isOdd :: Int -> Bool
isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)
{-# NOINLINE isEven #-}
{-# NOINLINE isOdd #-}

down, across :: Int -> Double -> (Int, Double)
down n total = if n == 0 then (n, total) else across (n - 1) $! total + 0.5
across n total = down n $! total + 0.25
{-# NOINLINE down #-}
{-# NOINLINE across #-}
