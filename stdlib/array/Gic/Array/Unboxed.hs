{-# LANGUAGE UndecidableInstances #-}

-- | Immutable arrays of unboxed elements, and the types that can be such elements.
module Gic.Array.Unboxed (Unboxable) where

import Data.Int
import Data.Word
import Gic.Array.Immutable
import Gic.Ix
import Gic.Prim
import Gic.Types (Bytes)

-- | Types whose values fit in a fixed number of bits.
class Unboxable e where
  -- | 8, 16, 32 or 64. The argument is not used.
  bitWidth :: e -> Int

  -- | Only the low bits of the result matter.
  toBits :: e -> Int

  -- | The high bits of the argument are clear.
  fromBits :: Int -> e

instance Unboxable Char where
  bitWidth _ = 32
  toBits = charToInt
  fromBits = intToChar

instance Unboxable Double where
  bitWidth _ = 64
  toBits = doubleToBits
  fromBits = doubleFromBits

instance Unboxable Float where
  bitWidth _ = 32
  toBits = floatToBits
  fromBits = floatFromBits

instance Unboxable Int where
  bitWidth _ = 64
  toBits = id
  fromBits = id

instance Unboxable Int8 where
  bitWidth _ = 8
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Int16 where
  bitWidth _ = 16
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Int32 where
  bitWidth _ = 32
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Int64 where
  bitWidth _ = 64
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Word where
  bitWidth _ = 64
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Word8 where
  bitWidth _ = 8
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Word16 where
  bitWidth _ = 16
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Word32 where
  bitWidth _ = 32
  toBits = fromIntegral
  fromBits = fromIntegral

instance Unboxable Word64 where
  bitWidth _ = 64
  toBits = fromIntegral
  fromBits = fromIntegral

-- The next three take a width. It is a constant once the element type is known.

indexBits :: Int -> Bytes -> Int -> Int
indexBits width bytes offset = case width of
  8 -> index8 bytes offset
  16 -> index16 bytes offset
  32 -> index32 bytes offset
  _ -> index64 bytes offset
{-# INLINE indexBits #-}

readBits :: Int -> Bytes -> Int -> IO Int
readBits width bytes offset = case width of
  8 -> read8 bytes offset
  16 -> read16 bytes offset
  32 -> read32 bytes offset
  _ -> read64 bytes offset
{-# INLINE readBits #-}

writeBits :: Int -> Bytes -> Int -> Int -> IO ()
writeBits width bytes offset !bits = case width of
  8 -> write8 bytes offset bits
  16 -> write16 bytes offset bits
  32 -> write32 bytes offset bits
  _ -> write64 bytes offset bits
{-# INLINE writeBits #-}

-- | Whole 64-bit words that hold a number of elements of a width, all with the same bits.
newStorage :: Int -> Int -> Int -> IO Bytes
newStorage width count bits
  | count >= maxBound `quot` 128 = errorWithoutStackTrace ("array too large: " ++ show count ++ " elements")
  | otherwise = do
      bytes <- newBytes size
      let spread done
            | done >= size = return bytes
            | otherwise = copyBytes bytes 0 bytes done (min done (size - done)) >> spread (2 * done)
      if bits == 0 || size == 0
        then return bytes
        else mapM_ (\offset -> writeBits width bytes offset bits) [0 .. 64 `quot` width - 1] >> spread 8
  where
    size = (count * width + 63) `quot` 64 * 8
{-# NOINLINE newStorage #-}

widthOf :: forall e proxy. Unboxable e => proxy e -> Int
widthOf _ = bitWidth (undefined :: e)
{-# INLINE widthOf #-}

instance {-# OVERLAPPABLE #-} Unboxable e => IArray UArray e where
  bounds (UArray low high _ _) = (low, high)
  numElements (UArray _ _ count _) = count
  unsafeAt table@(UArray _ _ _ bytes) offset = fromBits (indexBits (widthOf table) bytes offset)
  allocate (low, high) count initial = do
    bytes <- newStorage (widthOf initial) count (maybe 0 toBits initial)
    return $! UArray low high count bytes
  duplicate = copyUnboxed
  peek table@(UArray _ _ _ bytes) offset =
    readBits (widthOf table) bytes offset >>= \bits -> return $! fromBits bits
  poke table@(UArray _ _ _ bytes) offset x = writeBits (widthOf table) bytes offset (toBits x)
  contents = Unboxed
  adopt = adoptUnboxed
  {-# INLINE unsafeAt #-}
  {-# INLINE peek #-}
  {-# INLINE poke #-}

-- One bit an element. Because this instance overlaps the general one, a user's constraint on an
-- unknown element type is never reduced to 'Unboxable', which users cannot name.
instance IArray UArray Bool where
  bounds (UArray low high _ _) = (low, high)
  numElements (UArray _ _ count _) = count
  unsafeAt (UArray _ _ _ bytes) offset = index8 bytes (byteOf offset) `intAnd` maskOf offset /= 0
  allocate (low, high) count initial = do
    bytes <- newStorage 8 (byteOf count + 1) (if initial == Just True then 255 else 0)
    return $! UArray low high count bytes
  duplicate = copyUnboxed
  peek (UArray _ _ _ bytes) offset =
    read8 bytes (byteOf offset) >>= \byte -> return $! byte `intAnd` maskOf offset /= 0
  poke (UArray _ _ _ bytes) offset !set = do
    byte <- read8 bytes (byteOf offset)
    write8 bytes (byteOf offset) $
      if set then byte `intOr` maskOf offset else byte `intAnd` (maskOf offset `intXor` 255)
  contents = Unboxed
  adopt = adoptUnboxed
  {-# INLINE unsafeAt #-}
  {-# INLINE peek #-}
  {-# INLINE poke #-}

byteOf, maskOf :: Int -> Int
byteOf offset = offset `intShiftRight` 3
maskOf offset = 1 `intShiftLeft` (offset `intAnd` 7)

adoptUnboxed :: Contents i e -> Maybe (UArray i e)
adoptUnboxed (Unboxed unboxed) = Just unboxed
adoptUnboxed _ = Nothing

instance (Ix i, Eq e, IArray UArray e) => Eq (UArray i e) where
  (==) = equalArrays

instance (Ix i, Ord e, IArray UArray e) => Ord (UArray i e) where
  compare x y = compare (assocs x) (assocs y)

instance (Ix i, Show i, Show e, IArray UArray e) => Show (UArray i e) where
  showsPrec = showsArray

instance (Ix i, Read i, Read e, IArray UArray e) => Read (UArray i e) where
  readsPrec = readsArray
