import Data.Version
import Text.ParserCombinators.ReadP (readP_to_S)

main :: IO ()
main = do
  let beta = Version [1, 10] ["beta", "2"]
  mapM_ (putStrLn . showVersion) [beta, makeVersion [0], makeVersion []]
  print (Just beta, read (show beta) == beta)
  print (beta == Version [1, 10] ["2", "beta"], beta == makeVersion [1, 10], compare beta (makeVersion [1, 10]))
  print (makeVersion [1, 9] < beta, makeVersion [1] < makeVersion [1, 0])
  mapM_ print (readP_to_S parseVersion "1.20-rc1 rest")
