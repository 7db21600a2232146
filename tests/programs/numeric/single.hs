-- Float in every place that holds a number: fields, closures, suspensions, frames, results and arrays.
import Data.Array.ST
import Data.Array.Unboxed
import Data.Word
import Numeric

data Body = Body !Float !Double !Float Float !Int deriving (Eq, Ord, Show)

newtype Metres = Metres Float deriving (Eq, Ord, Show, Num)

opaque :: a -> a
opaque x = x
{-# NOINLINE opaque #-}

-- Deep enough to unwind the stack, with numbers of three types in each frame.
deep :: Int -> Float -> Double -> Float
deep 0 x _ = x
deep n x y = let !z = x * 1.00001 in deep (n - 1) z (y + 1) / 1.000005 + z * realToFrac y / fromIntegral n

moments :: Int -> Float -> Float -> (Float, Float)
moments 0 !s !t = (s, t)
moments n s t = case moments (n - 1) (s + 0.1) t of (!a, !b) -> (a + t, b * 0.999 + s)

classify :: Float -> String
classify 0 = "zero"
classify 0.1 = "tenth"
classify (-16777217) = "rounded"
classify _ = "other"

operations :: Float -> Float -> ([Float], [Bool], Ordering)
operations x y =
  ([x + y, x - y, x * y, x / y, negate x, abs y, signum y, sqrt x, recip y], [x == y, x < y, x <= y], compare x y)
{-# INLINE operations #-}

main :: IO ()
main = do
  let bodies = [Body x (realToFrac x) (x / 3) (x * x) n | n <- [1 .. 3], let x = fromIntegral n / 7]
  print (bodies, maximum bodies, Body 0.1 0.1 (-0) 1e-45 1)
  print (deep 200000 1 0, moments 100000 0 0.3)
  print (map ($ 3) (opaque [(* x) | x <- [0.1, 0.2 .. 0.5 :: Float]]), sum (map Metres [0.1, 0.7, 1e-8]))
  print (map classify [-0, 0.1, 0.1 + 1e-8, -16777216, 0 / 0])
  -- The optimizer works the first two out, and must agree with the machine.
  print (operations 0.1 (-0.3), operations 3e38 1e-45)
  mapM_ (print . uncurry operations) (opaque [(0.1, -0.3), (3e38, 1e-45), (0 / 0, 1), (-0, 0), (16777216, 1)])
  let table = runSTUArray $ do
        cells <- newArray (0, 4 :: Int) (0.1 :: Float)
        mapM_ (\at -> readArray cells (at - 1) >>= writeArray cells at . (/ 3)) [1, 2, 3]
        return cells
  print (table :: UArray Int Float)
  print (map realToFrac (opaque [0.1, 1e-46, 1e39, 16777217 :: Double]) :: [Float])
  print (map fromIntegral (opaque [2 ^ 63 + 2 ^ 39, 2 ^ 63 + 2 ^ 39 + 1, 2 ^ 53 + 2 ^ 29 + 1, maxBound :: Word64]) :: [Float])
  print [(truncate x, round x, floor x, ceiling x) :: (Integer, Integer, Integer, Integer) | x <- opaque [-2.5, 1e20, 1 / 0 :: Float]]
  print (map log1pexp (opaque [-3, 19 :: Float]), map log1mexp (opaque [-0.1, -3, -0.69 :: Float]))
  print [(isNaN x, isInfinite x, isDenormalized x, isNegativeZero x) | x <- opaque [0 / 0, -1 / 0, 1.1754942e-38, 1.1754944e-38, -0 :: Float]]
