module SumTo (sumTo) where

sumTo :: Int -> Int
sumTo limit = go 0 1
  where
    go total n
      | n > limit = total
      | otherwise = go (total + n) (n + 1)
