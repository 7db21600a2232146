-- | Immutable arrays of 'Bool', 'Char', 'Float', 'Double' or fixed-width integers.
module Data.Array.Unboxed (UArray, module Data.Array.IArray) where

import Data.Array.IArray
import Gic.Array.Immutable (UArray)
import Gic.Array.Unboxed ()
