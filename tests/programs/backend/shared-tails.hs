-- Suspensions that end by evaluating one another all get the value, wherever the stack unwinds.
chain :: Int -> [Int] -> [[Int]]
chain 0 xs = [xs]
chain n xs = xs : chain (n - 1) (pick n xs)

pick :: Int -> [Int] -> [Int]
pick n xs = if depth (n `mod` 23) >= 0 then xs else []
{-# NOINLINE pick #-}

depth :: Int -> Int
depth 0 = 0
depth n = 1 + depth (n - 1)

main :: IO ()
main = print (sum [sum (map length (reverse (chain n [1 .. n]))) | n <- [1 .. 300]])
