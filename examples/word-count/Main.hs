-- | Charts the commonest words of the standard input.
module Main (main) where

import Chart (bars)
import Data.Char (isAlpha, toLower)
import Data.List (sortOn)
import Data.Map.Strict qualified as Map
import Data.Ord (Down (..))

commonest :: Int -> String -> [(String, Int)]
commonest limit = take limit . sortOn (Down . snd) . tally . words . map letter
  where
    tally found = Map.toList (Map.fromListWith (+) [(word, 1) | word <- found])
    letter c = if isAlpha c then toLower c else ' '

main :: IO ()
main = interact (unlines . bars . commonest 8)
