{-# LANGUAGE NoImplicitPrelude #-}

-- | The types of array indices.
module Gic.Ix (Ix (..), indexError) where

import Gic.Base
import Gic.Enum
import Gic.Num
import Gic.Prim (wordLess)
import Gic.Real
import Gic.Show
import Gic.Tuple ()
import Gic.Types (Integer, Word)

-- | Types whose ranges can be numbered from 0. Define 'range', 'index' and 'inRange'.
class Ord a => Ix a where
  -- | The values between two bounds, in order.
  range :: (a, a) -> [a]
  -- | A value's position in a range.
  index :: (a, a) -> a -> Int
  -- | 'index', for a value that is known to be in the range.
  unsafeIndex :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  -- | 'rangeSize', for a range that is known not to be empty.
  unsafeRangeSize :: (a, a) -> Int
  -- | 'index' in an array with the given number of elements. Whatever the other methods do, the
  -- result is less than that number.
  offsetWithin :: (a, a) -> Int -> a -> Int
  index bounds i = if inRange bounds i then unsafeIndex bounds i else outOfRange
  unsafeIndex bounds i = index bounds i
  rangeSize bounds@(_, high) = if inRange bounds high then unsafeIndex bounds high + 1 else 0
  unsafeRangeSize bounds@(_, high) = unsafeIndex bounds high + 1
  offsetWithin bounds count i = below count (index bounds i)
  {-# INLINE index #-}
  {-# INLINE offsetWithin #-}

-- | Checks both ends of an array with one comparison.
below :: Int -> Int -> Int
below count offset = if wordLess offset count then offset else outOfRange
{-# INLINE below #-}

outOfRange :: a
outOfRange = error "Error in array index"

-- | Fails with the bounds, the index that is outside them, and the name of their type.
indexError :: Show a => (a, a) -> a -> String -> b
indexError bounds i name = error $
  "Ix{" ++ name ++ "}.index: Index " ++ showParen True (shows i)
    (" out of range " ++ showParen True (shows bounds) "")
{-# NOINLINE indexError #-}

between :: Ord a => (a, a) -> a -> Bool
between (low, high) i = low <= i && i <= high
{-# INLINE between #-}

checkedIndex :: (Ix a, Show a) => String -> (a, a) -> a -> Int
checkedIndex name bounds i =
  if inRange bounds i then unsafeIndex bounds i else indexError bounds i name
{-# INLINE checkedIndex #-}

instance Ix Int where
  range (low, high) = [low .. high]
  index = checkedIndex "Int"
  unsafeIndex (low, _) i = i - low
  offsetWithin (low, _) count i = below count (i - low)
  inRange = between

instance Ix Char where
  range (low, high) = [low .. high]
  index = checkedIndex "Char"
  unsafeIndex (low, _) i = ord i - ord low
  inRange = between

instance Ix Word where
  range (low, high) = [low .. high]
  unsafeIndex (low, _) i = fromIntegral (i - low)
  inRange = between

instance Ix Integer where
  range (low, high) = [low .. high]
  index = checkedIndex "Integer"
  unsafeIndex (low, _) i = fromInteger (i - low)
  inRange = between

instance Ix Bool where
  range (low, high) = [low .. high]
  index = checkedIndex "Bool"
  unsafeIndex (low, _) i = fromEnum i - fromEnum low
  inRange = between

instance Ix Ordering where
  range (low, high) = [low .. high]
  index = checkedIndex "Ordering"
  unsafeIndex (low, _) i = fromEnum i - fromEnum low
  inRange = between

instance Ix () where
  range _ = [()]
  unsafeIndex _ () = 0
  inRange _ () = True

instance (Ix a, Ix b) => Ix (a, b) where
  range ((a, b), (a', b')) = [(i, j) | i <- range (a, a'), j <- range (b, b')]
  unsafeIndex ((a, b), (a', b')) (i, j) =
    unsafeIndex (a, a') i * unsafeRangeSize (b, b') + unsafeIndex (b, b') j
  inRange ((a, b), (a', b')) (i, j) = inRange (a, a') i && inRange (b, b') j
  {-# INLINE range #-}
  {-# INLINE unsafeIndex #-}
  {-# INLINE inRange #-}

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range ((a, b, c), (a', b', c')) =
    [(i, j, k) | i <- range (a, a'), j <- range (b, b'), k <- range (c, c')]
  unsafeIndex ((a, b, c), (a', b', c')) (i, j, k) =
    unsafeIndex (((a, b), c), ((a', b'), c')) ((i, j), k)
  inRange ((a, b, c), (a', b', c')) (i, j, k) = inRange (((a, b), c), ((a', b'), c')) ((i, j), k)

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range ((a, b, c, d), (a', b', c', d')) =
    [(i, j, k, l) | (i, j, k) <- range ((a, b, c), (a', b', c')), l <- range (d, d')]
  unsafeIndex ((a, b, c, d), (a', b', c', d')) (i, j, k, l) =
    unsafeIndex (((a, b, c), d), ((a', b', c'), d')) ((i, j, k), l)
  inRange ((a, b, c, d), (a', b', c', d')) (i, j, k, l) =
    inRange (((a, b, c), d), ((a', b', c'), d')) ((i, j, k), l)

instance (Ix a, Ix b, Ix c, Ix d, Ix e) => Ix (a, b, c, d, e) where
  range ((a, b, c, d, e), (a', b', c', d', e')) =
    [(i, j, k, l, m) | (i, j, k, l) <- range ((a, b, c, d), (a', b', c', d')), m <- range (e, e')]
  unsafeIndex ((a, b, c, d, e), (a', b', c', d', e')) (i, j, k, l, m) =
    unsafeIndex (((a, b, c, d), e), ((a', b', c', d'), e')) ((i, j, k, l), m)
  inRange ((a, b, c, d, e), (a', b', c', d', e')) (i, j, k, l, m) =
    inRange (((a, b, c, d), e), ((a', b', c', d'), e')) ((i, j, k, l), m)
