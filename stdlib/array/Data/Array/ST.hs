-- | Mutable arrays in the 'ST' monad.
module Data.Array.ST (STArray, STUArray, module Data.Array.MArray, runSTArray, runSTUArray) where

import Data.Array.MArray
import Gic.Array.Immutable (Array, UArray)
import Gic.Array.Mutable (STArray (..), STUArray (..))
import Gic.ST

-- | The array that an action builds, without a copy.
runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray action = runST (action >>= \(STArray table) -> return table)
{-# INLINE runSTArray #-}

-- | The unboxed array that an action builds, without a copy.
runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray action = runST (action >>= \(STUArray table) -> return table)
{-# INLINE runSTUArray #-}
