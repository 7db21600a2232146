-- The thesis's example 8.1.2. `partial` is applied twice, and each time computes x * x * n for the
-- same x. Full laziness computes that when x arrives, and leaves only the sum to wait for y.
--
--   gic thesis-full-laziness.hs -O0 --full-laziness --emit lifted

result :: Int
result = g 5

g :: Int -> Int
g n = use (\x y -> x * x * n + y)
  where
    use f = let partial = f (f n 4) in partial 1 * partial 8
