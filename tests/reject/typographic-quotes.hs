-- Checks that quotes pasted from a word processor are refused.
main :: IO ()
main = putStrLn “hello”
