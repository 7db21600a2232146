-- Checks that a construction names only the fields of its own constructor.
data Shape = Circle {radius :: Int} | Square {side :: Int}

main :: IO ()
main = print (radius Circle {side = 1})
