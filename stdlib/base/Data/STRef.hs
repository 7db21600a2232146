-- | Mutable variables in 'ST'.
module Data.STRef (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef, modifySTRef') where

import Gic.Prim
import Gic.ST

-- | Makes a variable.
newSTRef :: a -> ST s (STRef s a)
newSTRef x = ST (STRef <$> newRef x)

-- | A variable's value.
readSTRef :: STRef s a -> ST s a
readSTRef (STRef cell) = ST (readRef cell)

-- | Sets a variable.
writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef (STRef cell) x = ST (writeRef cell x)

-- | Applies a function to a variable, lazily or at once.
modifySTRef, modifySTRef' :: STRef s a -> (a -> a) -> ST s ()
modifySTRef variable f = readSTRef variable >>= \x -> writeSTRef variable (f x)
modifySTRef' variable f = readSTRef variable >>= \x -> writeSTRef variable $! f x
{-# INLINE modifySTRef #-}
{-# INLINE modifySTRef' #-}
