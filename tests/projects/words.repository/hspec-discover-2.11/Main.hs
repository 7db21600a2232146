import System.Environment (getArgs)

main :: IO ()
main = do
  [_, _, output, name] <- getArgs
  writeFile output (unlines ["import " ++ name, "main = spec"])
