-- None of these streams depends on the loop around it, but each is cheap to make again and too long to keep.
import Data.List (foldl')

counting :: Int -> Int -> [Int]
counting n limit = if n > limit then [] else n : counting (n + 1) limit

-- It fuses with nothing.
mix :: Int -> [Int] -> Int
mix seed [] = seed
mix seed (x : rest) = (mix $! (seed * 31 + x) `mod` 1000003) rest
{-# NOINLINE mix #-}

streams :: Int -> [Int]
streams seed =
  [ mix seed (counting 1 4000000)
  , mix seed (drop 5 (filter odd [1 .. 8000000]))
  , mix seed (map fromInteger [1 .. 4000000])
  , mix seed (map fromEnum (concatMap show [1 .. 700000 :: Int] ++ "end"))
  , mix seed (zipWith (+) (cycle [1, 2, 3]) (take 4000000 (iterate' 0)))
  , mix seed [x + y | x <- [1 .. 2000], y <- [1 .. 2000]]
  ]
  where iterate' n = n `seq` n : iterate' (n + 2)
{-# NOINLINE streams #-}

local :: Int -> [Int]
local size = [mix seed (map (* 3) [1 .. size]) + foldl' (+) seed (counting 1 size) | seed <- [1, 2]]
{-# NOINLINE local #-}

main :: IO ()
main = mapM_ (print . streams) [1, 2] >> print (local 4000000)
