-- Checks generalization, the monomorphism restriction, defaulting, pattern bindings and literals.
{-# LANGUAGE BangPatterns, FlexibleContexts, ScopedTypeVariables #-}
import Control.Monad.State
import Data.Int (Int8)
import Data.Ratio

default (Int, Float)

-- Restricted: the use in `main` decides its type.
plus = (+)
shared = 2 ^ 63

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

-- A signature breaks the cycle, so that `pad` is polymorphic in `render`.
render :: Show a => Int -> a -> String
render 0 x = show x
render n x = pad n (x, x) ++ pad n 'c'
pad n x = render (n - 1) x

(identity, nothing) = (id, Nothing)
low, high :: Int
[low, high] = [1, 9]
first : others | low < high = "abc"
               | otherwise = "xyz"

tick = \step -> modify (+ step)
twice action = do { x <- get; action; y <- get; pure (x, y) }

sign (-1) = "minus one"
sign 0 = "zero"
sign 1.5 = "one and a half"
sign _ = "other"

huge :: Integer -> Bool
huge 18446744073709551616 = True
huge (-9223372036854775808) = True
huge _ = False

wrapped :: Word -> Int8 -> Bool
wrapped 18446744073709551615 (-128) = True
wrapped _ _ = False

-- The local functions are overloaded. One is used at one type, and one at two.
sums :: Integral a => a -> (a, Double, Integer)
sums n = (go n 0, square 1.5, square 3)
  where
    go 0 !total = total
    go k !total = go (k - 1) (total + double k)
    double x = 2 * x
    square x = x * x

main = do
  print (plus 1 (2 :: Double), shared, 1 / 3, isEven (10 :: Int8), isOdd 7.0)
  putStrLn (render 2 ())
  print (identity 'a', identity nothing == Just (), maybe 0 length (nothing :: Maybe String), low, high, first, others)
  print (runState (twice (tick 2)) 1, map sign [-1, -0, 1.5 :: Double], map sign [-1, 3 % 2, 2 :: Rational], sign 1.5)
  print (map huge [2 ^ 64, -2 ^ 63, 0], wrapped (-1) 128, -0.0 :: Double, 16777217 :: Float, 1e400 :: Double, -1.25e1 :: Rational)
  print (sums 100, sums (100 :: Int8))
  let (evens, odds) = (0 : map (+ 1) odds, map (+ 1) evens)
      !(quotient, remainder) = 17 `divMod` 5
      empty = []
      (left :: Int, ~(Just right)) = (3, Nothing :: Maybe ())
  print (take 3 evens, take 3 odds, quotient, remainder, 'a' : empty, True : empty, left)
  print ([(x, y) | Just x <- [Just 1, Nothing, Just 3], let y = x * x, odd y, _ <- "ab"], do { [x] <- Just "ab"; Just x })
