-- The thesis's example of the intensional transformation (section 2.1.2). The two calls of f get
-- the labels 0 and 1, and each formal becomes the list of its actuals.
--
--   gic thesis-actuals.hs -O0 --emit nvil
--   gic eval thesis-actuals.hs --trace

result :: Int
result = f 4 6 + f 5 9

f :: Int -> Int -> Int
f x y = g (x + 1) + y

g :: Int -> Int
g z = z
