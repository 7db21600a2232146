-- The program that docs/tour.md takes through every stage.

twice :: (Int -> Int) -> Int -> Int
twice f x = f (f x)

scale :: Int -> Int
scale n = twice (\m -> n * n * m) 1

result :: Int
result = scale 3
