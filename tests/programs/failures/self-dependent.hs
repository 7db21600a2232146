-- A value that depends on itself ends the program with exit code 1, after its output is written.
value :: Int
value = value + 1

main :: IO ()
main = putStr "before" >> print value
