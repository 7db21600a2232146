import Control.Monad (unless)
import Ledger.Entries (totals)
import qualified Ledger.Map as Map
import Money
import System.Exit (exitFailure)

-- A test runs in its package's folder.
main :: IO ()
main = do
  entries <- readFile "data/entries.txt"
  unless (Map.lookup "food" (totals entries) == Just (Money 2149)) exitFailure
