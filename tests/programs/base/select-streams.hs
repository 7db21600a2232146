-- Functions that split a list stream through its first part, however long that is.
import Data.List

text :: Int -> String
text size = replicate size 'a' ++ " b\nc"
{-# NOINLINE text #-}

sizes :: (String, String) -> [Int]
sizes (front, back) = [length front, length back]

main :: IO ()
main = do
  print (map length (words (text 6000001)))
  print (map length (lines (text 6000002)))
  print (map length (group (text 6000003)))
  print (sizes (splitAt 6000000 (text 6000004)))
  print (sizes (partition (== 'a') (text 6000005)))
  print ("b\nc" `isSuffixOf` text 6000006, "b\n" `isInfixOf` text 6000007, last (text 6000008))
