-- Integer on seeded operands of every size class, rich in carries. Each line is a digest of results.
import Data.Bits
import Data.List (foldl', unfoldr)
import Numeric

randoms :: Word -> [Word]
randoms seed = [stir 31 1 (stir 27 0x94d049bb133111eb (stir 30 0xbf58476d1ce4e5b9 z)) | z <- iterate (+ 0x9e3779b97f4a7c15) seed]
  where stir count factor z = (z `xor` shiftR z count) * factor

-- Numbers of between so many limbs: random, mostly ones, mostly zeros, or made of edge values.
operands :: Word -> Int -> Int -> [Integer]
operands seed least most = unfoldr next (randoms seed)
  where
    next (a : b : c : rest) =
      let (limbs, later) = splitAt (least + fromIntegral (a `mod` fromIntegral (most - least + 1))) rest
          n = join (map (toInteger . limb (b `mod` 5)) limbs) `shiftR` (if odd c then fromIntegral (shiftR c 58) else 0)
       in Just (if testBit c 1 then negate n else n, later)
    limb 0 r = [0, 1, maxBound, bit 63, bit 63 - 1, bit 32, r, maxBound] !! fromIntegral (r `mod` 8)
    limb 1 r = if r `mod` 64 == 0 then r else maxBound
    limb 2 r = if r `mod` 8 == 0 then r else 0
    limb _ r = r
    join [] = 0
    join [n] = n
    join parts = let (low, high) = splitAt (length parts `div` 2) parts in join low + shiftL (join high) (64 * length low)

digest :: [Integer] -> Integer
digest = foldl' (\h n -> (h * 1000003 + n) `mod` 2305843009213693951) 0

arithmetic, bitwise, euclid, text :: Integer -> Integer -> [Integer]
arithmetic x y = [x + y, x - y, x * y, x * x, negate x, abs x, signum y, toEnum (fromEnum (compare x y))]
  ++ concat [[q, r, d, m, rem n y, mod n y] | y /= 0, n <- [x, x * y - 1], let (q, r) = quotRem n y; (d, m) = divMod n y]
bitwise x y = [x .&. y, x .|. y, xor x y, complement x, shiftL x k, shiftR x k, toEnum (popCount x), toEnum (fromEnum (testBit x k))]
  where k = fromInteger (y `mod` 211)
euclid x y = [gcd x y, gcd (x * (x + y)) (y * (x + y)), lcm x y]
text x _ = [read (show x), toInteger (sum (zipWith (*) [1 ..] (map fromEnum (show x ++ showHex (abs x) ""))))]

check :: Int -> (Int, Int) -> (Int, Int) -> [Integer -> Integer -> [Integer]] -> IO ()
check count first second groups = print (first, second, [digest (concatMap (uncurry group) pairs) | group <- groups])
  where pairs = take count (zip (uncurry (operands 1) first) (uncurry (operands 2) second))

main :: IO ()
main = do
  let everything = [arithmetic, bitwise, euclid, text]
      edges = [s * (2 ^ k + d) | k <- [0, 30, 31, 32, 62, 63, 64, 127 :: Int], d <- [-1, 0, 1], s <- [1, -1]]
  print [digest (concat [group x y | x <- edges, y <- edges]) | group <- [arithmetic, bitwise, euclid]]
  check 400 (0, 2) (0, 2) everything
  check 300 (0, 12) (1, 1) everything
  check 150 (2, 8) (2, 6) everything
  check 12 (20, 130) (20, 90) everything
  check 4 (900, 1500) (900, 1100) [arithmetic]
  print [digest [q + 7 * r + rem x d | x <- take 8 (operands 3 6 9), let (q, r) = quotRem x d]
        | d <- [2, 3, -10, 96, 2 ^ 29, 2 ^ 30 - 1, 2 ^ 30 + 1, 2 ^ 32 + 15]]
  print (take 3 [2 ^ 63 - 2 ..] :: [Integer], [2 ^ 64, 2 ^ 63 .. -1] :: [Integer], [3, 5 .. 2] :: [Integer])
  print (Just (-(10 ^ 36)) :: Maybe Integer, -9223372036854775808 :: Integer, 0x10000000000000000000000000000000F :: Integer)
  print ((-1) ^ (2 ^ 70 + 1 :: Integer) :: Int, 3 ^ (2 ^ 65 + 3 :: Integer) :: Word)
