-- | Values that differ from all others.
module Data.Unique (Unique, newUnique, hashUnique) where

import Data.IORef
import Gic.Prim (runIO)

-- | A value that equals only itself. Later ones are greater.
newtype Unique = Unique Int
  deriving (Eq, Ord)

counter :: IORef Int
counter = runIO (newIORef 0)
{-# NOINLINE counter #-}

-- | Makes a new value.
newUnique :: IO Unique
newUnique = atomicModifyIORef' counter (\count -> (count + 1, Unique (count + 1)))

-- | A number that stands for a value.
hashUnique :: Unique -> Int
hashUnique (Unique number) = number
