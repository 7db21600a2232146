-- Bell, Bellegarde and Hook's example B.2: a list of functions becomes a list of closures.
--
--   gic bell-function-list.hs --defunc specialized --emit core

applyEach :: [a -> b] -> a -> [b]
applyEach [] _ = []
applyEach (f : fs) y = f y : applyEach fs y

adders :: [Int] -> [Int -> Int]
adders [] = []
adders (x : xs) = addFiveTimes x : adders xs

addFiveTimes :: Int -> Int -> Int
addFiveTimes x z = z + 5 * x

result :: [Int]
result = applyEach (adders [1, 2, 3]) 100
