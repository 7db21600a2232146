import Paths_alex (getDataFileName)
import System.Environment (getArgs)

main :: IO ()
main = getArgs >>= run
  where
    run [flags, "-o", output, input] = do
      name : tokens <- words <$> readFile input
      template <- readFile =<< getDataFileName "template.txt"
      writeFile output (unlines ["module " ++ name ++ " where", template, "made = " ++ show [unwords ("alex" : flags : tokens)]])
    run _ = putStrLn "Alex version 3.5"
