-- | The array operations, with those that take offsets from 0 and do not check them.
module Data.Array.Base
  ( -- * Immutable arrays
    IArray (bounds, numElements, unsafeAt), UArray
  , unsafeArray, unsafeReplace, unsafeAccum, unsafeAccumArray, safeRangeSize, safeIndex
  , array, listArray, accumArray, (!), indices, elems, assocs, (//), accum, amap, ixmap
    -- * Mutable arrays
  , MArray (getBounds, getNumElements, newArray, newArray_, unsafeNewArray_, unsafeRead, unsafeWrite)
  , STUArray
  , newListArray, readArray, writeArray, getElems, getAssocs, mapArray, mapIndices
  , freeze, thaw, unsafeFreeze, unsafeThaw, castSTUArray
  ) where

import Gic.Array.Immutable
import Gic.Array.Mutable
