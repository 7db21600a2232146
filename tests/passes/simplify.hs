-- Inlines, and picks the branch for a known constructor.
module Subject (subject) where

subject :: a -> a
subject x = case wrap x of
  Nothing -> x
  Just y -> y
  where wrap = Just
