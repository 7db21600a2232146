-- | Solves a sudoku by backtracking in the list monad, always at the most constrained cell.
module Main (main) where

import Data.Char (digitToInt, intToDigit)
import Data.List (intercalate, minimumBy)
import Data.Map.Strict (Map)
import Data.Map.Strict qualified as Map
import Data.Ord (comparing)

type Cell = (Int, Int)

data Board = Board
  { filled :: Map Cell Int
  , -- | The digits that each empty cell can still take.
    choices :: Map Cell [Int]
  }

cells :: [Cell]
cells = [(row, column) | row <- [0 .. 8], column <- [0 .. 8]]

-- | Whether two cells share a row, a column or a box.
sees :: Cell -> Cell -> Bool
sees (r, c) (r', c') = r == r' || c == c' || (r `div` 3, c `div` 3) == (r' `div` 3, c' `div` 3)

place :: Cell -> Int -> Board -> Board
place cell digit board =
  Board
    { filled = Map.insert cell digit (filled board)
    , choices = Map.mapWithKey strike (Map.delete cell (choices board))
    }
  where
    strike other digits
      | cell `sees` other = filter (/= digit) digits
      | otherwise = digits

solutions :: Board -> [Board]
solutions board
  | Map.null (choices board) = [board]
  | otherwise = do
      let (cell, digits) = minimumBy (comparing (length . snd)) (Map.toList (choices board))
      digit <- digits
      solutions (place cell digit board)

parse :: [String] -> Board
parse rows = foldr (uncurry place) blank clues
  where
    blank = Board Map.empty (Map.fromList [(cell, [1 .. 9]) | cell <- cells])
    clues = [(cell, digitToInt clue) | (cell, clue) <- zip cells (concat rows), clue /= '.']

render :: Board -> String
render board = intercalate "\n" [unlines (map line band) | band <- thirds]
  where
    thirds = [[0 .. 2], [3 .. 5], [6 .. 8]]
    line row = unwords [[symbol (row, column) | column <- stack] | stack <- thirds]
    symbol cell = maybe '.' intToDigit (Map.lookup cell (filled board))

main :: IO ()
main = case solutions (parse puzzle) of
  [] -> putStrLn "There is no solution."
  board : _ -> putStr (render board)
  where
    puzzle =
      [ "2...8.3.."
      , ".6..7..84"
      , ".3.5..2.9"
      , "...1.54.8"
      , "........."
      , "4.27.6..."
      , "3.1..7.4."
      , "72..4..6."
      , "..4.1...3"
      ]
