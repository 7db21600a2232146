-- Integer where carries cross the halves of limbs and whole limbs, and where a quotient's digit is
-- first guessed too large. Each line is a digest of results.
import Data.Bits
import Data.List (foldl')

borders :: [Integer]
borders = [0, 1, bit 31, bit 32 - 1, bit 32, bit 32 + 1, bit 63 - 1, bit 63, bit 64 - bit 32, bit 64 - 2, bit 64 - 1]

-- So many limbs from the borders. One in three repeats the last, which makes long carries.
operand :: Int -> Int -> Integer
operand seed count = foldl' (\n limb -> shiftL n 64 .|. limb) 0 (take count (drop (seed `mod` 4) (scanl pick (bit 63) draws)))
  where
    draws = [shiftR z 33 | z <- tail (iterate (\z -> z * 6364136223846793005 + 1442695040888963407) seed)]
    pick previous draw = if draw `mod` 3 == 0 then previous else borders !! (draw `div` 3 `mod` length borders)

-- The modulus is small, so that long division has no part in the check of itself.
digest :: [Integer] -> Integer
digest = foldl' (\h n -> (h * 1000003 + n `rem` 1000000007) `mod` 998244353) 0

results :: Integer -> Integer -> [Integer]
results x y = [x + y, x - y, y - x, x * y, x * x] ++
  concat [[q, r] | y /= 0, n <- [x, x * y, x * y - 1, x * y + y - 1, shiftL y 128 - 1], let (q, r) = quotRem n y]

-- The limbs of two operands, and how many pairs to try. They reach each method of multiplying and dividing.
sizes :: [(Int, Int, Int)]
sizes = [(2, 2, 200), (3, 2, 200), (3, 3, 200), (9, 1, 60), (9, 4, 60), (24, 23, 8), (33, 32, 8), (90, 41, 4), (1300, 1250, 1)]

main :: IO ()
main = do
  let pairs = [shiftL high 64 + low | high <- borders, low <- borders]
  print (digest (concat [results x y | x <- pairs, y <- borders]))
  print (digest [operation (bit (64 * n) - 1) y | n <- [1 .. 5], y <- pairs, operation <- [(+), (*), (-) . succ]])
  sequence_
    [ print (n, m, digest (concat [results (operand seed n) (operand (seed * 7 + 1) m) | seed <- [1 .. count]]))
    | (n, m, count) <- sizes
    ]
