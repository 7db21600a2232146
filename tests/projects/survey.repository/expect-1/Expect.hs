module Expect (expect) where

import Control.Monad (unless)
import System.Exit (die)

expect :: String -> String -> IO ()
expect wanted found = unless (wanted == found) (die found)
