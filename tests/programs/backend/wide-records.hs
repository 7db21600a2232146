-- Constructors, closures, suspensions and frames with more slots than a header can count.
data Wide = Wide
  Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int
  Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int
  Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int Int
  !Double !Double !Double !Double !Double !Double !Double !Double !Double !Double
  !Double !Double !Double !Double !Double !Double !Double !Double !Double !Double

make :: Int -> Wide
make n = Wide
  (n + 0) (n + 1) (n + 2) (n + 3) (n + 4) (n + 5) (n + 6) (n + 7) (n + 8) (n + 9)
  (n + 10) (n + 11) (n + 12) (n + 13) (n + 14) (n + 15) (n + 16) (n + 17) (n + 18) (n + 19)
  (n + 20) (n + 21) (n + 22) (n + 23) (n + 24) (n + 25) (n + 26) (n + 27) (n + 28) (n + 29)
  (n + 30) (n + 31) (n + 32) (n + 33) (n + 34) (n + 35) (n + 36) (n + 37) (n + 38) (n + 39)
  (n + 40) (n + 41) (n + 42) (n + 43) (n + 44) (n + 45) (n + 46) (n + 47) (n + 48) (n + 49)
  (n + 50) (n + 51) (n + 52) (n + 53) (n + 54) (n + 55) (n + 56) (n + 57) (n + 58) (n + 59)
  (n + 60) (n + 61) (n + 62) (n + 63) (n + 64) (n + 65) (n + 66) (n + 67) (n + 68) (n + 69)
  (x * 0) (x * 1) (x * 2) (x * 3) (x * 4) (x * 5) (x * 6) (x * 7) (x * 8) (x * 9)
  (x * 10) (x * 11) (x * 12) (x * 13) (x * 14) (x * 15) (x * 16) (x * 17) (x * 18) (x * 19)
  where x = fromIntegral n
{-# NOINLINE make #-}

deep :: Int -> Int
deep 0 = 0
deep n = 1 + deep (n - 1)

use :: Wide -> (Int, Int -> Double, Int)
use (Wide
  x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19
  x20 x21 x22 x23 x24 x25 x26 x27 x28 x29 x30 x31 x32 x33 x34 x35 x36 x37 x38 x39
  x40 x41 x42 x43 x44 x45 x46 x47 x48 x49 x50 x51 x52 x53 x54 x55 x56 x57 x58 x59
  x60 x61 x62 x63 x64 x65 x66 x67 x68 x69
  d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 d10 d11 d12 d13 d14 d15 d16 d17 d18 d19) = (suspended, closure, deep 50000 `seq` total 1)
  where
    suspended = total 0
    closure k = fromIntegral (total k) + sum [d0, d1, d2, d3, d4, d5, d6, d7, d8, d9, d10, d11, d12, d13, d14, d15, d16, d17, d18, d19]
    total k = sum
      [k, x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17,
       x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35,
       x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50, x51, x52, x53,
       x54, x55, x56, x57, x58, x59, x60, x61, x62, x63, x64, x65, x66, x67, x68, x69]
{-# NOINLINE use #-}

main :: IO ()
main = do
  let results = map (use . make) [1 .. 40]
  print (sum [c | (_, _, c) <- results])
  print (sum [f a | (a, f, _) <- results])
