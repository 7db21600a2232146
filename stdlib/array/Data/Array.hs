-- | Immutable arrays of lazy values. "Data.Array.IArray" has the same functions for every kind of
-- array.
module Data.Array
  ( module Data.Ix
  , Array
  , array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, ixmap
  ) where

import Data.Ix
import Gic.Array.Immutable (Array)
import Gic.Array.Immutable qualified as Any

infixl 9 !, //

-- | An array with the given bounds and entries. A later entry replaces an earlier one. The indices
-- are evaluated and the values are not, so a value may depend on the array itself.
array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits entries = Any.array limits entries
{-# INLINE array #-}

-- | An array with the given bounds, and elements in the order of its indices.
listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits items = Any.listArray limits items
{-# INLINE listArray #-}

-- | Starts each element at one value, and strictly combines the entries for its index into it.
accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f initial limits entries = Any.accumArray f initial limits entries
{-# INLINE accumArray #-}

-- | The element at an index.
(!) :: Ix i => Array i e -> i -> e
table ! i = table Any.! i
{-# INLINE (!) #-}

-- | The least and greatest index.
bounds :: Array i e -> (i, i)
bounds (Any.Array low high _ _) = (low, high)

-- | The indices, in order.
indices :: Ix i => Array i e -> [i]
indices table = Any.indices table
{-# INLINE indices #-}

-- | The elements, in the order of their indices.
elems :: Array i e -> [e]
elems (Any.Array _ _ count slots) = Any.elems (Any.Array 1 count count slots)
{-# INLINE elems #-}

-- | The indices with their elements, in order.
assocs :: Ix i => Array i e -> [(i, e)]
assocs table = Any.assocs table
{-# INLINE assocs #-}

-- | A copy with some elements replaced.
(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
table // entries = table Any.// entries
{-# INLINE (//) #-}

-- | A copy with entries strictly combined into its elements.
accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f table entries = Any.accum f table entries
{-# INLINE accum #-}

-- | An array with new bounds, whose indices are mapped to those of the old one.
ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap = Any.ixmap
