-- | Mutable variables in 'IO'.
module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef'
  , atomicModifyIORef, atomicModifyIORef', atomicWriteIORef
  ) where

import Gic.Prim
import Gic.ST (IORef (..))

-- | Makes a variable.
newIORef :: a -> IO (IORef a)
newIORef x = IORef <$> newRef x

-- | A variable's value.
readIORef :: IORef a -> IO a
readIORef (IORef cell) = readRef cell

-- | Sets a variable.
writeIORef, atomicWriteIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) x = writeRef cell x
atomicWriteIORef = writeIORef

-- | Applies a function to a variable, lazily or at once.
modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef variable f = readIORef variable >>= \x -> writeIORef variable (f x)
modifyIORef' variable f = readIORef variable >>= \x -> writeIORef variable $! f x
{-# INLINE modifyIORef #-}
{-# INLINE modifyIORef' #-}

-- | Changes a variable and gives a result. The second also evaluates both.
atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef variable f = do
  (new, result) <- evaluateIO . f =<< readIORef variable
  result <$ writeIORef variable new
atomicModifyIORef' variable f = do
  (new, result) <- evaluateIO . f =<< readIORef variable
  writeIORef variable new
  evaluateIO new >> evaluateIO result
{-# INLINE atomicModifyIORef #-}
{-# INLINE atomicModifyIORef' #-}
