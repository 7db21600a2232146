-- The example of bracket abstraction in Pottier's lecture. With only S, K and I, `\x -> x + x` becomes
-- `S (S (K (+)) I) I`. Since `S (K f) I` acts as `f`, gic gives `S (+) I`, where `+` has its dictionary.
--
--   gic pottier-combinators.hs -O0 --emit combinators
--   gic eval pottier-combinators.hs --combinators

result :: Int
result = (\x -> x + x) 5

double :: Int -> Int
double x = x + x
