module Greeting (greeting) where

-- | What to say to someone.
greeting :: String -> String
greeting name = "Hello, " ++ name ++ "!"
