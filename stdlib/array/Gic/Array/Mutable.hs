-- | The class of mutable arrays, its instances, and the operations on all of them.
module Gic.Array.Mutable
  ( MArray (..), STArray (..), STUArray (..), IOArray (..), IOUArray (..)
  , newListArray, readArray, writeArray, getElems, getAssocs, mapArray, mapIndices
  , freeze, thaw, unsafeFreeze, unsafeThaw, castSTUArray, castIOUArray
  ) where

import Control.Monad (forM_)
import Control.Monad.ST.Lazy qualified as Lazy
import Gic.Array.Immutable
import Gic.Array.Unboxed
import Gic.Ix
import Gic.Prim (oneShot, sameObject)
import Gic.ST
import Gic.Types (Type)

-- | The kinds of mutable array, with the elements that each can hold and the monad that it is in.
class Monad m => MArray a e m where
  -- | The least and greatest index.
  getBounds :: Ix i => a i e -> m (i, i)

  getNumElements :: Ix i => a i e -> m Int

  -- | An array with one value at every index.
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray limits x = do
    table <- unsafeNewArray_ limits
    forM_ [0 .. safeRangeSize limits - 1] $ \offset -> unsafeWrite table offset x
    return table

  -- | An array whose elements are undefined if they are boxed, and zero if not.
  newArray_ :: Ix i => (i, i) -> m (a i e)
  newArray_ limits = newArray limits undefinedElement

  -- | An array whose elements must be written before they are read.
  unsafeNewArray_ :: Ix i => (i, i) -> m (a i e)
  unsafeNewArray_ = newArray_

  -- | Reads at an offset from 0, which is not checked.
  unsafeRead :: Ix i => a i e -> Int -> m e

  -- | Writes at an offset from 0, which is not checked.
  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()

  -- | The storage, or if the flag is set a copy of it, for an array of the library.
  snapshot :: Bool -> a i e -> m (Maybe (Contents i e))
  snapshot _ _ = return Nothing

  -- | The converse of 'snapshot', for storage of the right kind.
  revive :: Bool -> Contents i e -> m (Maybe (a i e))
  revive _ _ = return Nothing

-- | A mutable array of lazy values, in 'ST'.
newtype STArray (s :: Type) i e = STArray (Array i e)

-- | A mutable array of unboxed values, in 'ST'.
newtype STUArray (s :: Type) i e = STUArray (UArray i e)

-- | A mutable array of lazy values, in 'IO'.
newtype IOArray i e = IOArray (Array i e)

-- | A mutable array of unboxed values, in 'IO'.
newtype IOUArray i e = IOUArray (UArray i e)

undefinedElement :: a
undefinedElement = errorWithoutStackTrace "MArray: undefined array element"
{-# NOINLINE undefinedElement #-}

copyIf :: Bool -> Contents i e -> IO (Contents i e)
copyIf copying stored = if copying then copyContents stored else return stored

instance MArray (STArray s) e (ST s) where
  getBounds (STArray table) = return $! bounds table
  getNumElements (STArray table) = return $! numElements table
  newArray limits x = ST (STArray <$> blank limits (Just x))
  newArray_ limits = newArray limits undefinedElement
  unsafeRead (STArray table) offset = ST (peek table offset)
  unsafeWrite (STArray table) offset x = ST (poke table offset x)
  snapshot copying (STArray table) = ST (Just <$> copyIf copying (contents table))
  revive copying stored = ST (fmap STArray . adopt <$> copyIf copying stored)
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

-- The equation makes it general enough for a program's own instance to win.
instance {-# OVERLAPPABLE #-} s ~ t => MArray (STArray s) e (Lazy.ST t) where
  getBounds table = Lazy.strictToLazyST (getBounds table)
  getNumElements table = Lazy.strictToLazyST (getNumElements table)
  newArray limits x = Lazy.strictToLazyST (newArray limits x)
  unsafeRead table offset = Lazy.strictToLazyST (unsafeRead table offset)
  unsafeWrite table offset x = Lazy.strictToLazyST (unsafeWrite table offset x)

instance {-# OVERLAPPABLE #-} Unboxable e => MArray (STUArray s) e (ST s) where
  getBounds (STUArray table) = return $! bounds table
  getNumElements (STUArray table) = return $! numElements table
  newArray limits x = ST (STUArray <$> blank limits (Just x))
  newArray_ limits = ST (STUArray <$> blank limits Nothing)
  unsafeRead (STUArray table) offset = ST (peek table offset)
  unsafeWrite (STUArray table) offset x = ST (poke table offset x)
  snapshot copying (STUArray table) = ST (Just <$> copyIf copying (contents table))
  revive copying stored = ST (fmap STUArray . adopt <$> copyIf copying stored)
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

-- As for 'IArray', the overlap keeps users' constraints from being reduced to 'Unboxable'.
instance MArray (STUArray s) Bool (ST s) where
  getBounds (STUArray table) = return $! bounds table
  getNumElements (STUArray table) = return $! numElements table
  newArray limits x = ST (STUArray <$> blank limits (Just x))
  newArray_ limits = ST (STUArray <$> blank limits Nothing)
  unsafeRead (STUArray table) offset = ST (peek table offset)
  unsafeWrite (STUArray table) offset x = ST (poke table offset x)
  snapshot copying (STUArray table) = ST (Just <$> copyIf copying (contents table))
  revive copying stored = ST (fmap STUArray . adopt <$> copyIf copying stored)
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

instance MArray IOArray e IO where
  getBounds (IOArray table) = return $! bounds table
  getNumElements (IOArray table) = return $! numElements table
  newArray limits x = IOArray <$> blank limits (Just x)
  newArray_ limits = newArray limits undefinedElement
  unsafeRead (IOArray table) offset = peek table offset
  unsafeWrite (IOArray table) offset x = poke table offset x
  snapshot copying (IOArray table) = Just <$> copyIf copying (contents table)
  revive copying stored = fmap IOArray . adopt <$> copyIf copying stored
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

instance {-# OVERLAPPABLE #-} Unboxable e => MArray IOUArray e IO where
  getBounds (IOUArray table) = return $! bounds table
  getNumElements (IOUArray table) = return $! numElements table
  newArray limits x = IOUArray <$> blank limits (Just x)
  newArray_ limits = IOUArray <$> blank limits Nothing
  unsafeRead (IOUArray table) offset = peek table offset
  unsafeWrite (IOUArray table) offset x = poke table offset x
  snapshot copying (IOUArray table) = Just <$> copyIf copying (contents table)
  revive copying stored = fmap IOUArray . adopt <$> copyIf copying stored
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

instance MArray IOUArray Bool IO where
  getBounds (IOUArray table) = return $! bounds table
  getNumElements (IOUArray table) = return $! numElements table
  newArray limits x = IOUArray <$> blank limits (Just x)
  newArray_ limits = IOUArray <$> blank limits Nothing
  unsafeRead (IOUArray table) offset = peek table offset
  unsafeWrite (IOUArray table) offset x = poke table offset x
  snapshot copying (IOUArray table) = Just <$> copyIf copying (contents table)
  revive copying stored = fmap IOUArray . adopt <$> copyIf copying stored
  {-# INLINE unsafeRead #-}
  {-# INLINE unsafeWrite #-}

instance Eq (STArray s i e) where
  STArray (Array _ _ _ x) == STArray (Array _ _ _ y) = sameObject x y

instance Eq (STUArray s i e) where
  STUArray (UArray _ _ _ x) == STUArray (UArray _ _ _ y) = sameObject x y

instance Eq (IOArray i e) where
  IOArray (Array _ _ _ x) == IOArray (Array _ _ _ y) = sameObject x y

instance Eq (IOUArray i e) where
  IOUArray (UArray _ _ _ x) == IOUArray (UArray _ _ _ y) = sameObject x y

-- | An array with the given bounds, and elements in the order of its indices.
newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits items = do
  table <- newArray_ limits
  let !count = safeRangeSize limits
      step x rest = oneShot $ \ !offset -> do
        unsafeWrite table offset x
        if offset + 1 < count then rest (offset + 1) else return table
  if count == 0 then return table else foldr step (\_ -> return table) items 0
{-# INLINE newListArray #-}

-- | The element at an index.
readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray table i = do
  limits <- getBounds table
  count <- getNumElements table
  unsafeRead table $! offsetWithin limits count i
{-# INLINE readArray #-}

-- | Replaces the element at an index.
writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray table i x = do
  limits <- getBounds table
  count <- getNumElements table
  let !offset = offsetWithin limits count i
  unsafeWrite table offset x
{-# INLINE writeArray #-}

-- | The elements, in the order of their indices.
getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems table = getNumElements table >>= \count -> go (count - 1) []
  where
    go offset later
      | offset < 0 = return later
      | otherwise = unsafeRead table offset >>= \x -> go (offset - 1) (x : later)

-- | The indices with their elements, in order.
getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs table = getBounds table >>= \limits -> zip (range limits) <$> getElems table

-- | A new array, with a function applied to every element.
mapArray :: (MArray a e' m, MArray a e m, Ix i) => (e' -> e) -> a i e' -> m (a i e)
mapArray f source = do
  target <- getBounds source >>= newArray_
  count <- getNumElements source
  forM_ [0 .. count - 1] $ \offset -> unsafeRead source offset >>= unsafeWrite target offset . f
  return target

-- | A new array with new bounds, whose indices are mapped to those of the old one.
mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices limits f source = do
  target <- newArray_ limits
  forM_ (range limits) $ \i -> readArray source (f i) >>= writeArray target i
  return target

-- | An immutable copy. 'unsafeFreeze' copies only to change the kind, so the mutable array must
-- not be written afterwards.
freeze, unsafeFreeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze = freezeWith True
unsafeFreeze = freezeWith False

freezeWith :: (Ix i, MArray a e m, IArray b e) => Bool -> a i e -> m (b i e)
freezeWith copying table = snapshot copying table >>= \stored -> case stored >>= adopt of
  Just frozen -> return frozen
  Nothing -> getBounds table >>= \limits -> getElems table >>= \items -> return $! listArray limits items

-- | A mutable copy. 'unsafeThaw' copies only to change the kind, so the immutable array must not
-- be read afterwards.
thaw, unsafeThaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw = thawWith True
unsafeThaw = thawWith False

thawWith :: (Ix i, IArray a e, MArray b e m) => Bool -> a i e -> m (b i e)
thawWith copying table =
  revive copying (contents table) >>= maybe (newListArray (bounds table) (elems table)) return

-- | The same bytes as elements of another type. The bounds stay, so it must not be a wider type.
castSTUArray :: STUArray s i a -> ST s (STUArray s i b)
castSTUArray (STUArray table) = return (STUArray (cast table))

castIOUArray :: IOUArray i a -> IO (IOUArray i b)
castIOUArray (IOUArray table) = return (IOUArray (cast table))

cast :: UArray i a -> UArray i b
cast (UArray low high count bytes) = UArray low high count bytes
