module Main (main) where

import Data.Char (toUpper)

data Light = Red | Amber | Green

instance Num Light where
  fromInteger _ = Red

next :: Light -> Light
next Red = Green
next Green = Amber
next Red = Amber

spare :: Int
spare = 1

main :: IO ()
main = next 0 `seq` pure ()
