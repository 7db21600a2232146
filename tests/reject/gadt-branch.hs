-- Checks that a GADT branch must have the type that its constructor refines.
{-# LANGUAGE GADTs #-}
data Expr a where
  Number :: Int -> Expr Int
  Truth :: Bool -> Expr Bool

evaluate :: Expr a -> a
evaluate (Number n) = n
evaluate (Truth b) = fromEnum b

main = print (evaluate (Number 1))
