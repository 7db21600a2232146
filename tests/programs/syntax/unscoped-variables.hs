-- A program from before GHC2021, whose local signatures reuse the names of outer type variables.
newtype Stack a = Stack [a]

instance Show a => Show (Stack a) where
  show (Stack items) = show (twice items) ++ twice "!"
    where
      twice :: [a] -> [a]
      twice list = list ++ list

main :: IO ()
main = print (Stack [1, 2 :: Int])
