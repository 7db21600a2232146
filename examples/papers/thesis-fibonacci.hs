-- The thesis's recursive example (section 2.1.2). The contexts of fib form a tree, in which the
-- labels of its two recursive calls are the ways down.
--
--   gic eval thesis-fibonacci.hs --trace

result :: Int
result = fib 4

fib :: Int -> Int
fib n = if n < 2 then 1 else fib (n - 1) + fib (n - 2)
