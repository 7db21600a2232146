-- Ratio, Complex and Fixed.
import Control.Exception
import Data.Complex
import Data.Fixed
import Data.Ratio
import Numeric

near :: Complex Double -> String
near (x :+ y) = showFFloat (Just 9) (x + 0) (' ' : showFFloat (Just 9) (y + 0) "")

main :: IO ()
main = do
  let some = [-7 % 2, -5 % 6, 0, 1 % 6, 5 % 2, 10 ^ 20 % 21] :: [Rational]
  mapM_ (\x -> print [(x + y, x - y, x * y, compare x y) | y <- some]) some
  print [[f x :: Integer | f <- [truncate, round, floor, ceiling]] | x <- some]
  print [approxRational x e | x <- [pi, -0.333, 2, 1e-5 :: Double], e <- [0.5, 1e-2, 1e-6]]
  print (0.75 :: Ratio Int, [1, 3 % 2 .. 3] :: [Rational], fromEnum (-7 % 2 :: Rational), sum [1 % n | n <- [1 .. 60 :: Integer]])
  mapM_ (\x -> try (evaluate x) >>= either (\e -> print (e :: ArithException)) print) [1 % 0, recip 0, 1 / 0, 0 / 1 :: Rational]
  let points = [0.3 :+ 0.4, (-2) :+ 1, 1.5 :+ (-3), (-0.25) :+ (-0.125)]
  mapM_ (\f -> print (map (near . f) points))
    [exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, asin, acos, atan, asinh, acosh, atanh, log1p . (* 8), expm1, (** (1 :+ 2))]
  print [(z / w, magnitude z, signum z, sqrt z) | z <- 3e200 :+ 4e200 : 0 : points, w <- [7 :+ 0.1, 1e-30 :+ 3e-31]]
  print (sqrt (-4) :: Complex Float, 0 ** 2 :: Complex Double, sum (1 :+ 2 :: Complex Int))
  print (Just (-1.5 :: Centi), 1 / 3 :: Micro, (-1) / 3 :: Centi, 1.25 * 1.25 :: Deci, 3 :: Uni, succ 1 :: Pico, [1, 1.5 .. 2.9] :: [Deci])
  print (map (showFixed True) [1.5, 2, -0.01 :: Milli], map read ["1.239", "-1.239", "(2)"] :: [Centi], reads "1e2" :: [(Centi, String)], round (2.5 :: Deci) :: Int)
  print (mod' 5.5 (-2) :: Double, div' (7 % 2) (1 % 3 :: Rational) :: Int, divMod' (-5.25) (2 :: Centi) :: (Int, Centi))
