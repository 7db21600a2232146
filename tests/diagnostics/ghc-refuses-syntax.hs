module Main (helper,,) where

import Data.Maybe (Maybe (Just,))
import Data.Monoid hiding (Sum ())

infixl 7 <+

(<+) :: Int -> [Int] -> Int
n <+ x : _ = n + x
n <+ ([]) = n

(left <+> right) = left ++ right

data Total = Sum Int

helper :: Total -> String
helper (Sum n) = show (n <+ [1]) <+> "one	two" <+> ['​'] <+> "a gap \	\is fine"

main :: IO ()
main = do
  putStrLn (helper (Sum 1))
  id $ do
  pure ()
