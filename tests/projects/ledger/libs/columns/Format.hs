module Format (Style (..), format) where

newtype Style = Style Int
  deriving (Show)

format :: (a -> String) -> (String, a) -> String
format shown (label, value) = label ++ dots (16 - length label - length (shown value)) ++ shown value

dots :: Int -> String
dots (n + 1) = '.' : dots n
dots _ = ""
