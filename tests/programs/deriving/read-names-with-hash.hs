{-# LANGUAGE MagicHash #-}
data Cell = Empty# | Full# Int | Int `Pair#` Int | Int :# Int deriving (Show, Read)
data Row = Row# { width# :: Int, (#) :: Cell } deriving (Show, Read)

main :: IO ()
main = do
  mapM_ (\text -> print (reads text :: [(Cell, String)]))
    ["Empty#", "Empty #", "Empty", "(Empty#)", show (Full# 3), show (1 `Pair#` 2), show (1 :# 2)]
  print (read (show (Just Empty#, [Row# 2 Empty#])) :: (Maybe Cell, [Row]))
