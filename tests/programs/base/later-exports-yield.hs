-- GHC 9.0 accepts this. The two names are ambiguous in later versions.
import Control.Applicative hiding (liftA2)

asum :: [Int] -> Int
asum = sum

liftA2 :: String
liftA2 = "mine"

main :: IO ()
main = print (asum [1, 2], liftA2, Nothing <|> Just ())
