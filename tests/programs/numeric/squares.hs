-- Squares and remainders of every length near a change of method, with limbs that provoke carries.
import Data.Bits

patterns :: Int -> [Integer]
patterns limbs =
  [ones, ones `div` 3, bit (bits - 1) + bit (bits - 64) - 1, bit (bits - 63) + 1, 3 ^ (40 * limbs), ones - bit (bits `div` 2)]
  where
    bits = 64 * limbs
    ones = bit bits - 1

divides :: Integer -> Integer -> Bool
divides n d = q * d + r == n && 0 <= r && r < d && n `rem` d == r
  where
    (q, r) = n `quotRem` d

main :: IO ()
main = mapM_ (print . check) ([2 .. 8] ++ [23, 24, 25, 39, 40, 41, 79, 81, 163])
  where
    check limbs =
      ( limbs
      , and [x * x == (x - 1) * (x + 1) + 1 | x <- xs]
      , and [divides n d | x <- xs, d <- xs, n <- [x * x, x * d - 1, d `shiftL` (64 * limbs) - 1]]
      , sum [x * x `mod` d | x <- xs, d <- xs] `mod` 1000000007 )
      where
        xs = patterns limbs
