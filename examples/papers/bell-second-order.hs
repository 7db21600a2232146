-- Bell, Bellegarde and Hook's example B.1: an argument that itself takes a function. The closures
-- of type Int -> Int form a recursive type, because each round wraps the last one.
--
--   gic bell-second-order.hs --defunc specialized --emit core

mapChanging :: ((a -> b) -> a -> b) -> (a -> b) -> [a] -> [b]
mapChanging _ _ [] = []
mapChanging change f (x : xs) = f x : mapChanging change (change f) xs

double :: (a -> a) -> a -> a
double f x = f (f x)

increment :: Int -> Int
increment x = x + 1

result :: [Int]
result = mapChanging double increment [2, 3, 4]
