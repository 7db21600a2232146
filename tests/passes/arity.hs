-- A function that only chooses a lambda takes its parameter.
module Subject (subject) where

subject :: Bool -> a -> (a, Bool)
subject flag = case flag of
  True -> \x -> (x, False)
  False -> \x -> (x, True)
