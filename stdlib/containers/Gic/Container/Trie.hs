-- | The arithmetic of the binary tries behind "Data.IntMap" and "Data.IntSet".
--
-- A branch covers an aligned range of keys, whose length is a power of two, and is labelled with
-- the pivot: the first key of the upper half. The pivot's lowest set bit is thus the bit that the
-- branch tests, and the bits above that are common to the range. The branch that covers all keys
-- has the pivot 0. Keys go left exactly when they are less than the pivot, so a trie is also a
-- search tree in signed order.
module Gic.Container.Trie
  ( Key, outside, pivotBetween
  , Overlap (..), overlap
  ) where

import Gic.Prim

type Key = Int

-- | The bits that all the keys under a pivot share.
commonBits :: Int -> Int
commonBits pivot = pivot `intXor` negate pivot
{-# INLINE commonBits #-}

-- | Whether a key is beyond the range of a pivot.
outside :: Key -> Int -> Bool
outside key pivot = (key `intXor` pivot) `intAnd` commonBits pivot /= 0
{-# INLINE outside #-}

-- | Whether the first pivot has the longer range.
wider :: Int -> Int -> Bool
wider first second = commonBits first `wordLess` commonBits second
{-# INLINE wider #-}

-- | The pivot that separates two keys, given the lesser one first.
pivotBetween :: Key -> Key -> Int
pivotBetween low high = high `intAnd` (minBound `intShiftRight` intLeadingZeros (low `intXor` high))
{-# INLINE pivotBetween #-}

-- | How the ranges of two pivots lie. The middle cases say which is within which half of the other.
data Overlap = Same | SecondInLeft | SecondInRight | FirstInLeft | FirstInRight | Apart

overlap :: Int -> Int -> Overlap
overlap first second
  | first == second = Same
  | first `wider` second = within second first SecondInLeft SecondInRight
  | otherwise = within first second FirstInLeft FirstInRight
  where
    within inner outer inLeft inRight
      | inner `outside` outer = Apart
      | inner < outer = inLeft
      | otherwise = inRight
    {-# INLINE within #-}
{-# INLINE overlap #-}
