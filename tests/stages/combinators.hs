-- Each kind of combinator: plain and strict application, dropped variables, `case` and `Y`.

substitute :: (a -> b -> c) -> (a -> b) -> a -> c
substitute f g x = f x (g x)

first :: a -> b -> a
first x _ = x

delayed :: (a -> b) -> a -> b
delayed f x = f x

mapList :: (a -> b) -> [a] -> [b]
mapList _ [] = []
mapList f (x : xs) = f x : mapList f xs

alternate :: a -> a -> [a]
alternate x y = xs
  where
    xs = x : ys
    ys = y : xs

result :: [Int]
result = take 3 (mapList (delayed (substitute first negate)) (alternate 1 2))
