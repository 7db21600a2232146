-- Division by zero ends the program with exit code 1, after its output is written.
value :: Int
value = 1 `div` length ""

main :: IO ()
main = putStr "before" >> print value
