import System.Environment
count :: [item] -> Int
count = length
main :: IO ()
main = getArgs >>= print
