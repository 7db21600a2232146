-- | The trie behind 'Data.IntSet.IntSet'. "Gic.Container.Trie" explains its pivots.
module Gic.IntSet.Tree
  ( IntSet (..), branch, block, link
  , baseOf, bitOf, lowestBit, highestBit, withoutLowest
  , insertBlock, bitsAt, foldlBits', foldrBits
  ) where

import Gic.Container.Trie
import Gic.Prim

-- | A block holds up to 64 neighbours: a multiple of 64, and a bit for each offset from it.
-- No block is empty, and 'Nil' is never under a branch.
data IntSet
  = Branch !Int !IntSet !IntSet
  | Block !Key !Int
  | Nil

-- | For halves that may have become empty.
branch :: Int -> IntSet -> IntSet -> IntSet
branch !_ Nil right = right
branch _ left Nil = left
branch pivot left right = Branch pivot left right
{-# INLINE branch #-}

-- | For bits that may all be clear.
block :: Key -> Int -> IntSet
block base bits = if bits == 0 then Nil else Block base bits
{-# INLINE block #-}

-- | Joins two tries whose ranges are apart, each given with a key in its range.
link :: Key -> IntSet -> Key -> IntSet -> IntSet
link key1 set1 key2 set2
  | key1 < key2 = Branch (pivotBetween key1 key2) set1 set2
  | otherwise = Branch (pivotBetween key2 key1) set2 set1

-- | The block of a key, and its bit there.
baseOf, bitOf :: Key -> Int
baseOf key = key `intAnd` (-64)
bitOf key = 1 `intShiftLeft` key

-- | The offsets of the extreme set bits, and the bits without the lowest.
lowestBit, highestBit, withoutLowest :: Int -> Int
lowestBit = intTrailingZeros
highestBit bits = 63 - intLeadingZeros bits
withoutLowest bits = bits `intAnd` (bits - 1)

insertBlock :: Key -> Int -> IntSet -> IntSet
insertBlock !base !bits set = case set of
  Branch pivot left right
    | base `outside` pivot -> link base (Block base bits) pivot set
    | base < pivot -> Branch pivot (insertBlock base bits left) right
    | otherwise -> Branch pivot left (insertBlock base bits right)
  Block other old
    | other == base -> Block base (old `intOr` bits)
    | otherwise -> link base (Block base bits) other set
  Nil -> Block base bits

-- | The bits of a block, which are all clear if it is absent.
bitsAt :: Key -> IntSet -> Int
bitsAt !base set = case set of
  Branch pivot left right -> if base < pivot then bitsAt base left else bitsAt base right
  Block other bits | other == base -> bits
  _ -> 0

foldlBits' :: (a -> Key -> a) -> a -> Key -> Int -> a
foldlBits' f start !base = go start
  where
    go !result 0 = result
    go result bits = go (f result $! base + lowestBit bits) (withoutLowest bits)
{-# INLINE foldlBits' #-}

foldrBits :: (Key -> b -> b) -> b -> Key -> Int -> b
foldrBits f end !base = go
  where
    go 0 = end
    go bits = let !key = base + lowestBit bits in f key (go (withoutLowest bits))
{-# INLINE foldrBits #-}
