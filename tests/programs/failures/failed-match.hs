-- A failed match ends the program with exit code 1, after its output is written.
only :: Maybe a -> a
only (Just x) = x

value :: Int
value = only Nothing

main :: IO ()
main = putStr "before" >> print value
