{-# LANGUAGE NoImplicitPrelude #-}

-- | Division of runs of limbs.
module Gic.Integer.Divide (divideByLimb, remainderByLimb, divide) where

import Gic.Base
import Gic.Integer.Limbs
import Gic.Integer.Machine
import Gic.Integer.Multiply
import Gic.Prim

-- | Stores the quotient of at least one limb by a word, and gives the remainder.
divideByLimb :: Limbs -> Limbs -> Int -> Int -> IO Int
divideByLimb !target !a !count !d
  | not (worthFolding count d) = byReciprocal (put target) a count d
  | twos == 0 = divideByOdd target a count d
  | otherwise = do
      low <- get a 0
      shiftDown 0 target a count twos
      r <- if d >>>. twos == 1 then return 0 else divideByOdd target target count (d >>>. twos)
      return $! r <<. twos .|. low .&. (1 <<. twos - 1)
  where
    !twos = intTrailingZeros d

remainderByLimb :: Limbs -> Int -> Int -> IO Int
remainderByLimb !a !count !d
  | worthFolding count d = go (count - 1) 0
  | otherwise = byReciprocal (\_ _ -> return ()) a count d
  where
    go :: Int -> Int -> IO Int
    go first initial =
      let !power32 = wordRem 0x100000000 d
          !power64 = wordRem (minus d) d
          !power96 = wordRem (power64 <<. 32) d
          fold :: Int -> Int -> IO Int
          fold !i !residue
            | i < 0 = return $! wordRem residue d
            | otherwise = do
                x <- get a i
                fold (i - 1) $
                  highHalf residue * power96 + lowHalf residue * power64 + highHalf x * power32 + lowHalf x
       in fold first initial

-- With a divisor below 2^30, a word can stand for the remainder so far without being reduced.
-- That takes the division out of the chain of steps that wait for each other.
worthFolding :: Int -> Int -> Bool
worthFolding count d = count >= 6 && d >>>. 30 == 0

-- The residue is congruent to -2^64 times the limbs so far, so Montgomery's reduction turns it into
-- the remainder. The limb less that remainder is the low word of the quotient limb times d.
divideByOdd :: Limbs -> Limbs -> Int -> Int -> IO Int
divideByOdd !target !a !count !d = go (count - 1) 0 0
  where
    !power64 = wordRem (minus d) d
    !power96 = wordRem (power64 <<. 32) d
    !bias = d <<. 33
    !inverse = refine (refine (refine (refine (3 * d .^. 2))))
    refine x = x * (2 - d * x)
    go :: Int -> Int -> Int -> IO Int
    go !i !residue !remainder
      | i < 0 = return remainder
      | otherwise = do
          x <- get a i
          let !next = (highHalf residue - highHalf x) * power96 + ((lowHalf residue - lowHalf x) * power64 + bias)
              !r = highHalf (highHalf (next * inverse) * d + highHalf (invert next))
          put target i ((x - r) * inverse)
          go (i - 1) next r

byReciprocal :: (Int -> Int -> IO ()) -> Limbs -> Int -> Int -> IO Int
byReciprocal store a count divisor = go (count - 1) 0
  where
    !bits = intLeadingZeros divisor
    !d = divisor <<. bits
    !inverse = reciprocal d
    go :: Int -> Int -> IO Int
    go !i !remainder
      | i < 0 = return $! remainder >>>. bits
      | otherwise = do
          x <- get a i
          case divideWide (remainder .|. x >>>. 1 >>>. (63 - bits)) (x <<. bits) d inverse of
            Division q r -> store i q >> go (i - 1) r
{-# INLINE byReciprocal #-}

-- | @divide q r u a n b m@ stores the @n - m + 1@ limbs of the quotient of @a@ by @b@, and the @m@ of
-- the remainder. It needs @n >= m >= 2@, and works in the @n + 1@ limbs of @u@.
divide :: Limbs -> Limbs -> Limbs -> Limbs -> Int -> Limbs -> Int -> IO ()
divide q r u a n b m = do
  bits <- intLeadingZeros <$> get b (m - 1)
  shiftUp (minus 1) u a n bits >>= put u n . invert
  _ <- shiftUp 0 r b m bits
  divideInverted q (n - m + 1) u r m
  shiftDown (minus 1) r u m bits
{-# INLINE divide #-}

-- @divideInverted q k u v n@ stores the @k@ limbs of the quotient of @u@ by @v@, and leaves the remainder
-- in the low @n@ limbs of @u@. The @n >= 2@ limbs of @v@ have their top bit set, and are greater than
-- the top @n@ of the @n + k@ limbs of @u@. Long quotients are split as by Burnikel and Ziegler.
--
-- The bits of @u@ are held inverted. So adding to its limbs subtracts from it, and a product is quicker to add.
divideInverted :: Limbs -> Int -> Limbs -> Limbs -> Int -> IO ()
divideInverted !q !k !u !v !n
  | k < 40 || n < 40 = divideByRows q k u v n
  | k >= n = do
      let !low = k >>. 1
      divideInverted (skip low q) (k - low) (skip low u) v n
      divideInverted q low u v n
  | otherwise = do
      -- The top k limbs of the divisor give an estimate that is at most 2 too large.
      let !uTop = skip (n - k) u
          !vTop = skip (n - k) v
      differences <- carrying k 0 $ \i found -> liftM2 (\x y -> found .|. invert x .^. y) (get u (n + i)) (get vTop i)
      carry <- if differences /= 0
        then divideInverted q k uTop vTop k >> return 0
        else upTo k (\i -> put q i (minus 1)) >> subtractSame uTop uTop vTop k
      excess <- newLimbs n
      multiply excess q k v (n - k)
      borrow <- addSame u u excess n
      addBack q k u v n (carry - borrow)

-- Lowers the quotient until the limb above the remainder is no longer negative.
addBack :: Limbs -> Int -> Limbs -> Limbs -> Int -> Int -> IO ()
addBack !q !k !u !v !n !top
  | top == 0 = return ()
  | otherwise = do
      _ <- subtractBorrow q q k 1
      carry <- subtractSame u u v n
      addBack q k u v n (top + carry)
