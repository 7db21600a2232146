-- | Truth values.
module Data.Bool (Bool (..), (&&), (||), not, otherwise, bool) where

-- | Case analysis of a 'Bool': the value for 'False' comes first.
bool :: a -> a -> Bool -> a
bool false true condition = if condition then true else false
