-- A loop's first round may leave its arguments unevaluated, although later rounds have values.
orbit :: Int -> Double -> Double -> Double -> Int
orbit k c x y
  | k == 0 = 0
  | x * x + y * y > 4 = k
  | otherwise = orbit (k - 1) c (x * x - y * y + c) (2 * x * y + c)
{-# NOINLINE orbit #-}

firstAbove :: Int -> (Int, Int) -> [Int] -> Maybe Int
firstAbove _ _ [] = Nothing
firstAbove limit (total, count) (x : xs)
  | total + x > limit = Just count
  | otherwise = firstAbove limit (total + x, count + 1) xs
{-# NOINLINE firstAbove #-}

main :: IO ()
main = do
  print (orbit 0 undefined undefined undefined, orbit 1 undefined 0 0, map (\c -> orbit 50 c 0 0) [0.1, 0.4, 1])
  print (firstAbove undefined undefined [], firstAbove 10 (0, 0) [1 ..], firstAbove 99 (0, undefined) [1, 2])
