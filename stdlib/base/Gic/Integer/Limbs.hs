{-# LANGUAGE NoImplicitPrelude #-}

-- | Linear passes over runs of 64-bit limbs, least significant first.
-- The target comes first, and may be the same run as a source. Those that take most of the time
-- are primitives, since each target has its own way to carry and to multiply.
module Gic.Integer.Limbs
  ( Limbs (..), newLimbs, zeroLimbs, skip, get, put, copy, upTo, carrying, isSame, compareLimbs
  , addSame, subtractSame, addCarry, subtractBorrow, addLonger, subtractLonger
  , scale, multiplyByRows, divideByRows, shiftUp, shiftDown
  ) where

import Gic.Base
import Gic.Integer.Machine
import Gic.Prim
import Gic.Types

-- | The limbs of an array from some position on.
data Limbs = Limbs !Bytes !Int

-- | So many limbs, which must be written before they are read.
newLimbs :: Int -> IO Limbs
newLimbs count = do
  bytes <- newRawBytes (count * 8)
  return (Limbs bytes 0)
{-# INLINE newLimbs #-}

zeroLimbs :: Int -> IO Limbs
zeroLimbs count = do
  bytes <- newBytes (count * 8)
  return (Limbs bytes 0)
{-# INLINE zeroLimbs #-}

skip :: Int -> Limbs -> Limbs
skip count (Limbs bytes start) = Limbs bytes (start + count)

get :: Limbs -> Int -> IO Int
get (Limbs bytes start) i = read64 bytes (start + i)

put :: Limbs -> Int -> Int -> IO ()
put (Limbs bytes start) i limb = write64 bytes (start + i) limb

copy :: Limbs -> Limbs -> Int -> IO ()
copy (Limbs target to) (Limbs source from) count =
  copyBytes source (from * 8) target (to * 8) (count * 8)

-- | Runs an action on each number from 0 to just below a count.
upTo :: Int -> (Int -> IO ()) -> IO ()
upTo count action = go 0
  where
    go :: Int -> IO ()
    go !i = if i < count then action i >> go (i + 1) else return ()
{-# INLINE upTo #-}

-- | Passes a carry through a step for each limb.
carrying :: Int -> Int -> (Int -> Int -> IO Int) -> IO Int
carrying count first step = go 0 first
  where
    go :: Int -> Int -> IO Int
    go !i !carry = if i < count then step i carry >>= go (i + 1) else return carry
{-# INLINE carrying #-}

-- | Whether two runs start at the same place.
isSame :: Limbs -> Limbs -> Bool
isSame (Limbs a i) (Limbs b j) = sameObject a b && i == j

compareLimbs :: Limbs -> Limbs -> Int -> IO Ordering
compareLimbs !a !b !count
  | count == 0 = return EQ
  | otherwise = do
      x <- get a (count - 1)
      y <- get b (count - 1)
      if x == y then compareLimbs a b (count - 1) else return $! if wordLess x y then LT else GT

-- | Adds or subtracts runs of the same length, and gives the carry or borrow.
addSame, subtractSame :: Limbs -> Limbs -> Limbs -> Int -> IO Int
addSame (Limbs target i) (Limbs a j) (Limbs b k) count = limbsAdd target i a j b k count
subtractSame (Limbs target i) (Limbs a j) (Limbs b k) count = limbsSubtract target i a j b k count

-- | Adds or subtracts one word, given last.
addCarry, subtractBorrow :: Limbs -> Limbs -> Int -> Int -> IO Int
addCarry !target !a !count !carry
  | count == 0 = return carry
  | carry == 0 = copy target a count >> return 0
  | otherwise = do
      x <- get a 0
      put target 0 (x + carry)
      addCarry (skip 1 target) (skip 1 a) (count - 1) (carryIf (x + carry) x)
subtractBorrow !target !a !count !borrow
  | count == 0 = return borrow
  | borrow == 0 = copy target a count >> return 0
  | otherwise = do
      x <- get a 0
      put target 0 (x - borrow)
      subtractBorrow (skip 1 target) (skip 1 a) (count - 1) (carryIf x borrow)

-- | Adds or subtracts a run that is no longer than the first.
addLonger, subtractLonger :: Limbs -> Limbs -> Int -> Limbs -> Int -> IO Int
addLonger !target !a !n !b !m =
  addSame target a b m >>= addCarry (skip m target) (skip m a) (n - m)
subtractLonger !target !a !n !b !m =
  subtractSame target a b m >>= subtractBorrow (skip m target) (skip m a) (n - m)

-- | Stores a run times a word, and gives the limb that does not fit.
scale :: Limbs -> Limbs -> Int -> Int -> IO Int
scale (Limbs target i) (Limbs a j) count factor = limbsScale target i a j count factor

-- | Stores the product of two runs, apart from both. A square takes about half the time.
multiplyByRows :: Limbs -> Limbs -> Int -> Limbs -> Int -> IO ()
multiplyByRows (Limbs target i) (Limbs a j) n (Limbs b k) m = limbsMultiply target i a j n b k m
{-# INLINE multiplyByRows #-}

-- | Long division, on the terms of @divideInverted@ in "Gic.Integer.Divide".
divideByRows :: Limbs -> Int -> Limbs -> Limbs -> Int -> IO ()
divideByRows (Limbs q i) count (Limbs u j) divisor@(Limbs v k) n =
  get divisor (n - 1) >>= \top -> limbsDivide q i count u j v k n (reciprocal top)
{-# INLINE divideByRows #-}

-- | Shifts left by less than 64 bits, and gives the bits that fall out. What it stores, it first
-- combines with a mask by exclusive or.
shiftUp :: Int -> Limbs -> Limbs -> Int -> Int -> IO Int
shiftUp !mask !target !a !count !bits = carrying count 0 $ \i carry -> do
  x <- get a i
  put target i ((x <<. bits .|. carry) .^. mask)
  return $! x >>>. 1 >>>. (63 - bits)

-- | Shifts at least one limb right by less than 64 bits. The mask applies to what it reads.
shiftDown :: Int -> Limbs -> Limbs -> Int -> Int -> IO ()
shiftDown !mask !target !a !count !bits = do
  first <- get a 0
  final <- carrying (count - 1) (first .^. mask) $ \i x -> do
    next <- get a (i + 1)
    put target i (x >>>. bits .|. (next .^. mask) <<. 1 <<. (63 - bits))
    return $! next .^. mask
  put target (count - 1) (final >>>. bits)
