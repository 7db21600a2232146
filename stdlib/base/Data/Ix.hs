-- | The types of array indices.
module Data.Ix (Ix (range, index, inRange, rangeSize)) where

import Gic.Ix
