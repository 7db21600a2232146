-- | Mutable state inside pure functions.
module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Gic.ST
