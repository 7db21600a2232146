module Format (Style (..), format) where

#include "currency.h"

import Money

data Style = Style
  deriving (Show)

format :: Money -> String
#ifdef CENTS
format (Money cents) = show (cents `div` 100) ++ "." ++ drop 1 (show (100 + cents `mod` 100)) ++ " " ++ CURRENCY
#else
format (Money cents) = show (cents `div` 100) ++ " " ++ CURRENCY
#endif
