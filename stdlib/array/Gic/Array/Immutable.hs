-- | The class of immutable arrays, the operations on all of them, and the boxed kind.
module Gic.Array.Immutable
  ( Array (..), UArray (..), Contents (..), IArray (..), copyContents, copyUnboxed
  , blank, safeRangeSize, safeIndex
  , array, listArray, accumArray, (!), indices, elems, assocs, (//), accum, amap, ixmap
  , unsafeArray, unsafeReplace, unsafeAccum, unsafeAccumArray
  , equalArrays, showsArray, readsArray
  ) where

import Data.Foldable qualified as Foldable
import Gic.Base (build)
import Gic.Container (Held (..))
import Gic.Ix
import Gic.NFData
import Gic.Prim
import Gic.Types (Bytes, Slots, Type)

infixl 9 !, //

-- | An array of lazy values. The fields are the bounds, the number of elements and the storage.
data Array i e = Array !i !i !Int !(Slots e)

-- | An array of evaluated values of a fixed size, without pointers.
data UArray i (e :: Type) = UArray !i !i !Int !Bytes

-- | Any array of the library, so that freezing and thawing can keep or copy its storage whole.
data Contents i e = Boxed !(Array i e) | Unboxed !(UArray i e)

-- | The kinds of immutable array, with the elements that each can hold.
class IArray a e where
  -- | The least and greatest index.
  bounds :: Ix i => a i e -> (i, i)

  numElements :: Ix i => a i e -> Int

  -- | The element at an offset from 0, which is not checked.
  unsafeAt :: Ix i => a i e -> Int -> e

  -- | Takes the bounds, the number of elements, and perhaps a value for them all.
  allocate :: (i, i) -> Int -> Maybe e -> IO (a i e)

  duplicate :: a i e -> IO (a i e)

  -- | Fetches an element without evaluating it.
  peek :: a i e -> Int -> IO e

  -- | Only for an array that is being built, or is inside a mutable one.
  poke :: a i e -> Int -> e -> IO ()

  contents :: a i e -> Contents i e

  -- | The array itself, if it is of this kind.
  adopt :: Contents i e -> Maybe (a i e)

instance IArray Array e where
  bounds (Array low high _ _) = (low, high)
  numElements (Array _ _ count _) = count
  unsafeAt (Array _ _ _ slots) offset = indexSlot slots offset
  allocate (low, high) count initial = do
    slots <- case initial of
      Just x -> newSlots count x
      Nothing -> newSlots count undefinedElement
    return $! Array low high count slots
  duplicate (Array low high count slots) = do
    copy <- newSlots count undefinedElement
    copySlots slots 0 copy 0 count
    return $! Array low high count copy
  peek (Array _ _ _ slots) offset = readSlot slots offset
  poke (Array _ _ _ slots) offset x = writeSlot slots offset x
  contents = Boxed
  adopt (Boxed boxed) = Just boxed
  adopt _ = Nothing

undefinedElement :: a
undefinedElement = errorWithoutStackTrace "(Array.!): undefined array element"
{-# NOINLINE undefinedElement #-}

copyContents :: Contents i e -> IO (Contents i e)
copyContents (Boxed boxed) = Boxed <$> duplicate boxed
copyContents (Unboxed unboxed) = Unboxed <$> copyUnboxed unboxed

copyUnboxed :: UArray i e -> IO (UArray i e)
copyUnboxed (UArray low high count bytes) = do
  copy <- newBytes (byteCount bytes)
  copyBytes bytes 0 copy 0 (byteCount bytes)
  return $! UArray low high count copy

-- | 'rangeSize', which must not overflow to a negative number.
safeRangeSize :: Ix i => (i, i) -> Int
safeRangeSize limits =
  let count = rangeSize limits
   in if count < 0 then errorWithoutStackTrace "Negative range size" else count

-- | 'index', checked against the number of elements too.
safeIndex :: Ix i => (i, i) -> Int -> i -> Int
safeIndex = offsetWithin
{-# INLINE safeIndex #-}

offsetIn :: (IArray a e, Ix i) => a i e -> i -> Int
offsetIn table i = offsetWithin (bounds table) (numElements table) i
{-# INLINE offsetIn #-}

-- | Makes an array, lets an action fill it, and gives it.
create :: IO (a i e) -> (a i e -> IO ()) -> a i e
create start fill = runIO (start >>= \table -> fill table >> return table)
{-# INLINE create #-}

blank :: (IArray a e, Ix i) => (i, i) -> Maybe e -> IO (a i e)
blank limits = allocate limits (safeRangeSize limits)
{-# INLINE blank #-}

-- | These take how to find the offset of each entry.
assign :: IArray a e => (a i e -> key -> Int) -> [(key, e)] -> a i e -> IO ()
assign locate entries table = mapM_ (\(key, x) -> (poke table $! locate table key) x) entries
{-# INLINE assign #-}

combine :: IArray a e => (a i e -> key -> Int) -> (e -> x -> e) -> [(key, x)] -> a i e -> IO ()
combine locate f entries table = mapM_ step entries
  where
    step (key, x) = do
      let !offset = locate table key
      old <- peek table offset
      poke table offset $! f old x
{-# INLINE combine #-}

-- | An array with the given bounds and entries. A later entry replaces an earlier one.
array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array limits entries = create (blank limits Nothing) (assign offsetIn entries)
{-# INLINE array #-}

-- | An array with the given bounds, and elements in the order of its indices.
listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray limits items = create (blank limits Nothing) $ \table ->
  let !count = numElements table
      step x rest = oneShot $ \ !offset -> do
        poke table offset x
        if offset + 1 < count then rest (offset + 1) else return ()
   in if count == 0 then return () else foldr step (\_ -> return ()) items 0
{-# INLINE listArray #-}

-- | Starts each element at one value, and strictly combines the entries for its index into it.
accumArray :: (IArray a e, Ix i) => (e -> e' -> e) -> e -> (i, i) -> [(i, e')] -> a i e
accumArray f initial limits entries =
  create (blank limits (Just initial)) (combine offsetIn f entries)
{-# INLINE accumArray #-}

-- | A copy with some elements replaced.
(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
table // entries = create (duplicate table) (assign offsetIn entries)
{-# INLINE (//) #-}

-- | A copy with entries strictly combined into its elements.
accum :: (IArray a e, Ix i) => (e -> e' -> e) -> a i e -> [(i, e')] -> a i e
accum f table entries = create (duplicate table) (combine offsetIn f entries)
{-# INLINE accum #-}

-- | Like the functions without the prefix, but these take offsets from 0 and do not check them.
unsafeArray :: (IArray a e, Ix i) => (i, i) -> [(Int, e)] -> a i e
unsafeArray limits entries = create (blank limits Nothing) (assign (const id) entries)

unsafeReplace :: (IArray a e, Ix i) => a i e -> [(Int, e)] -> a i e
unsafeReplace table entries = create (duplicate table) (assign (const id) entries)

unsafeAccum :: (IArray a e, Ix i) => (e -> e' -> e) -> a i e -> [(Int, e')] -> a i e
unsafeAccum f table entries = create (duplicate table) (combine (const id) f entries)

unsafeAccumArray :: (IArray a e, Ix i) => (e -> e' -> e) -> e -> (i, i) -> [(Int, e')] -> a i e
unsafeAccumArray f initial limits entries =
  create (blank limits (Just initial)) (combine (const id) f entries)

-- | The element at an index.
(!) :: (IArray a e, Ix i) => a i e -> i -> e
table ! i = unsafeAt table $! offsetIn table i
{-# INLINE (!) #-}

-- | An element that neither is evaluated nor keeps the array alive.
fetch :: IArray a e => a i e -> Int -> Held e
fetch table offset = runIO (peek table offset >>= \x -> return (Held x))
{-# INLINE fetch #-}

-- | The indices, in order.
indices :: (IArray a e, Ix i) => a i e -> [i]
indices table = range (bounds table)
{-# INLINE indices #-}

-- | The elements, in the order of their indices.
elems :: (IArray a e, Ix i) => a i e -> [e]
elems table = build $ \cons nil ->
  let step offset rest = case fetch table offset of Held x -> cons x rest
   in foldr step nil [0 .. numElements table - 1]
{-# INLINE elems #-}

-- | The indices with their elements, in order.
assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs table = build $ \cons nil ->
  let step i rest = case fetch table $! offsetIn table i of Held x -> cons (i, x) rest
   in foldr step nil (indices table)
{-# INLINE assocs #-}

-- | Applies a function to every element.
amap :: (IArray a e', IArray a e, Ix i) => (e' -> e) -> a i e' -> a i e
amap f table = transfer (bounds table) (numElements table) f table
{-# INLINE amap #-}

transfer :: (IArray a e', IArray a e) => (i, i) -> Int -> (e' -> e) -> a i e' -> a i e
transfer limits count f source = create (allocate limits count Nothing) $ \target ->
  let go offset
        | offset < count = peek source offset >>= \x -> poke target offset (f x) >> go (offset + 1)
        | otherwise = return ()
   in go 0
{-# INLINE transfer #-}

-- | An array with new bounds, whose indices are mapped to those of the old one.
ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap limits f table = listArray limits [table ! f i | i <- range limits]

-- | Empty arrays are equal, whatever their bounds.
equalArrays :: (IArray a e, Ix i, Eq e) => a i e -> a i e -> Bool
equalArrays x y
  | count /= numElements y = False
  | otherwise = count == 0 || bounds x == bounds y && all same [0 .. count - 1]
  where
    count = numElements x
    same offset = unsafeAt x offset == unsafeAt y offset

showsArray :: (IArray a e, Ix i, Show i, Show e) => Int -> a i e -> ShowS
showsArray precedence table = showParen (precedence > 9) $
  showString "array " . showsPrec 11 (bounds table) . showChar ' ' . showsPrec 11 (assocs table)

readsArray :: (IArray a e, Ix i, Read i, Read e) => Int -> ReadS (a i e)
readsArray precedence = readParen (precedence > 10) $ \text ->
  [ (array limits entries, rest)
  | ("array", afterName) <- lex text
  , (limits, afterBounds) <- readsPrec 11 afterName
  , (entries, rest) <- readsPrec 11 afterBounds
  ]

instance (Ix i, Eq e) => Eq (Array i e) where
  (==) = equalArrays

instance (Ix i, Ord e) => Ord (Array i e) where
  compare x y = compare (assocs x) (assocs y)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec = showsArray

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec = readsArray

instance Functor (Array i) where
  fmap f table@(Array low high count _) = transfer (low, high) count f table

instance Foldable.Foldable (Array i) where
  foldr f end table = go 0
    where
      go offset
        | offset < length table = case fetch table offset of Held x -> f x (go (offset + 1))
        | otherwise = end
  foldl f start table = go (length table - 1)
    where
      go offset
        | offset >= 0 = case fetch table offset of Held x -> f (go (offset - 1)) x
        | otherwise = start
  foldl' f start table = go 0 start
    where
      go offset !result
        | offset < length table = case fetch table offset of Held x -> go (offset + 1) (f result x)
        | otherwise = result
  foldr1 f = foldr1 f . nonEmpty "foldr1: empty Array"
  foldl1 f = foldl1 f . nonEmpty "foldl1: empty Array"
  length (Array _ _ count _) = count
  null table = length table == 0
  sum = Foldable.foldl' (+) 0
  product = Foldable.foldl' (*) 1

nonEmpty :: String -> Array i e -> [e]
nonEmpty message table = if null table then errorWithoutStackTrace message else Foldable.toList table

instance Ix i => Traversable (Array i) where
  traverse f table = listArray (bounds table) <$> traverse f (elems table)

instance (NFData i, NFData e) => NFData (Array i e) where
  rnf table@(Array low high _ _) = rnf low `seq` rnf high `seq` Foldable.foldl' (const rnf) () table
