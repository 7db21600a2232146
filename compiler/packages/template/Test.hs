module Main (main) where

import Control.Monad (unless)
import Greeting (greeting)
import System.Exit (die)

main :: IO ()
main = unless (greeting "world" == "Hello, world!") (die "the greeting is wrong")
