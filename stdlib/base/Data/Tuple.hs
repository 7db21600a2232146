-- | Pairs.
module Data.Tuple (fst, snd, curry, uncurry, swap) where

-- | Swaps the components of a pair.
swap :: (a, b) -> (b, a)
swap (a, b) = (b, a)
