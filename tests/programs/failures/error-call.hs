-- A call of error ends the program with exit code 1, after its output is written.
value :: Int
value = error "on purpose"

main :: IO ()
main = putStr "before" >> print value
