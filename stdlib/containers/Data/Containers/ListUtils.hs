-- | Removing repeats from lists, lazily and in less than quadratic time.
module Data.Containers.ListUtils (nubOrd, nubOrdOn, nubInt, nubIntOn) where

import Data.IntSet qualified as IntSet
import Data.Set qualified as Set

-- | Keeps the first of equal elements.
nubOrd :: Ord a => [a] -> [a]
nubOrd = nubOrdOn id

-- | Keeps the first of elements with equal keys.
nubOrdOn :: Ord b => (a -> b) -> [a] -> [a]
nubOrdOn = firsts Set.member Set.insert Set.empty

nubInt :: [Int] -> [Int]
nubInt = nubIntOn id

nubIntOn :: (a -> Int) -> [a] -> [a]
nubIntOn = firsts IntSet.member IntSet.insert IntSet.empty

firsts :: (key -> set -> Bool) -> (key -> set -> set) -> set -> (a -> key) -> [a] -> [a]
firsts member insert empty keyOf = go empty
  where
    go _ [] = []
    go seen (x : rest)
      | member key seen = go seen rest
      | otherwise = x : go (insert key seen) rest
      where
        key = keyOf x
{-# INLINE firsts #-}
