module Ledger.Entries (totals) where

import qualified Data.Map.Strict as Map
import Money

totals :: String -> Map.Map String Money
totals = Map.fromListWith (<>) . concatMap (entry . words) . lines
  where
    entry = \case
      [account, cents] -> [(account, Money (read cents))]
      _ -> []
