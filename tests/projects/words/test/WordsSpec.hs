module WordsSpec (spec) where

spec :: IO ()
spec = putStrLn "the spec ran"
