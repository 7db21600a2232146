-- Layout, fixity, sections, literals and names that are keywords only in some places.
module Main (main) where

import Data.List (sort,)

infixr 5 +++
infixl 6 `minus`
infix 4 :=:

data Equation = Int :=: Int | (:/:) Int Int | Int `Less` Int deriving Show

(+++) :: [a] -> [a] -> [a]
[] +++ ys = ys
(x : xs) +++ ys = x : xs +++ ys

minus :: Int -> Int -> Int
a `minus` b = a - b

(f <.> g) x = f (g x)
(twice) f = f . f

as, hiding, qualified, forall :: Int
as = 1; hiding = 2
(qualified, forall) | as > 0 = (3, 4) | otherwise = (0, 0)

sign :: Double -> String
sign (-1) = "minus one"
sign (- 0.5) = "minus a half"
sign n = case compare n 0 of { LT -> "negative"
; _ -> "other" }

nested :: Maybe Int -> IO ()
nested m = do
  print m
  case m of
    Nothing -> return ()
    Just n -> do
    print n
    {-# SCC "last" #-} print (n + 1)

local :: Int
local = 100 % 10 % 3 + (let infixl 7 %; a % b = a - b in 100 % 10 % 3)
  where infixr 7 %
        a % b = a - b

main :: IO ()
main = do
    print ([1] +++ [2] +++ [3], 10 `minus` 3 `minus` 2, - 2 ^ 2, - 7 `mod` 3, 1 == - 1, local)
    print (1 + 2 :=: 3, (:/:) 1 2, 1 `Less` 2)
    print (map ($ 8) [(`div` 2), (20 `div`), subtract 1, (- 1 +), (2 * 3 -), (+ 2 * 3), negate <.> twice succ])
    print (as + hiding + qualified + forall, map sign [-1, -0.5, -2, 2])
    nested (Just 4)
    print ([y | x <- [1, 2, 3], let y = x * z; z = 2, odd x], [case 'x' of c -> c | True], (do Just 1, let in 2))
    if as > 0
    then print (sort "layout")
    else return ()
    print (0x1F, 0o17, 1e2, 2.5e-3, [1..3], [False ..], "\SOH\SO\&H\1234\&5 \
      \gap", '\'', '\^A')
  >> do print (let {a = 1;; b = 2} in a + b)
  where
