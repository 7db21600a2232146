import System.Environment (getArgs)

main :: IO ()
main = getArgs >>= run
  where
    run [flags, "-o", output, input] = do
      name : rules <- words <$> readFile input
      writeFile output (unlines ["module " ++ name ++ " where", "made = " ++ show [unwords ("happy" : flags : rules)]])
    run _ = putStrLn "Happy Version 2.1"
