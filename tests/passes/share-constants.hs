-- What depends on no parameter is computed once.
module Subject (subject) where

subject :: a -> (a, Double)
subject x = (x, exp 1.5)
