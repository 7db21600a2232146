-- Checks every kind of array: element types, laziness, copying, instances and error texts.
{-# LANGUAGE FlexibleContexts #-}
import Control.Exception
import Control.Monad
import Control.Monad.ST
import qualified Data.Array as A
import Data.Array.Base (getNumElements, numElements, unsafeAt, unsafeRead, unsafeWrite)
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed
import Data.Array.Unsafe
import Data.Foldable
import Data.Int
import Data.Word

data Suit = Clubs | Hearts | Spades deriving (Eq, Ord, Show, Ix)

main :: IO ()
main = boxed >> unboxed >> mutable >> failures

boxed :: IO ()
boxed = do
  let fibs = A.listArray (0, 50) (0 : 1 : [fibs A.! (i - 1) + fibs A.! (i - 2) | i <- [2 ..]]) :: Array Int Integer
      grid = A.array ((0, 'a'), (1, 'c')) [((i, c), replicate i c) | c <- "cab", i <- [0, 1 :: Int]]
      counts = A.accumArray (flip (:)) [] (Clubs, Spades) [(Spades, 1), (Clubs, 2), (Spades, 3 :: Int)]
      line = A.listArray (-1, 1) (1 : 2 : 3 : undefined) :: Array Int Int
  print (fibs A.! 50, A.bounds fibs, A.indices grid, A.elems grid, Just counts)
  print (line A.// [(0, 7), (0, 8)], A.accum (-) line [(1, 5), (1, 1)], A.ixmap (1, 2) (subtract 1) line, line)
  print (fmap negate line, foldr (:) [] line, foldl (flip (:)) [] line, foldl' (-) 0 line, length grid, maximum line, traverse (\x -> ([x], x)) line)
  print (A.listArray (1, 0) "" == A.listArray (5 :: Int, 2) "", line == A.listArray (0, 2) [1, 2, 3], compare line (fmap (+ 1) line))
  print (read "array (1,2) [(2,'b'),(1,'a')]" :: Array Int Char, length (A.elems (A.array (0, 3 :: Int) [] :: Array Int ())))

-- Stores the values in each way, and reads them back.
roundTrip :: (IArray UArray e, MArray IOUArray e IO, Eq e, Show e) => [e] -> IO ()
roundTrip values = do
  let count = length values
      table = unboxedOf values
  filled <- forM values $ \x -> (unboxedIO (newArray (1, 77) x) >>= getElems) >>= \xs -> return (xs == replicate 77 x)
  copy <- unboxedIO (thaw table)
  writeArray copy count (head values)
  edited <- getElems copy
  print (elems table, and filled, edited, table // [(1, last values)] == table)
  where
    unboxedOf :: IArray UArray e => [e] -> UArray Int e
    unboxedOf xs = listArray (1, length xs) xs
    unboxedIO :: IO (IOUArray Int e) -> IO (IOUArray Int e)
    unboxedIO = id

extremes :: (Bounded e, Num e) => [e]
extremes = [minBound, -1, 1, maxBound]

unboxed :: IO ()
unboxed = do
  roundTrip (map odd [1, 2, 3, 5, 8, 13, 21, 34, 55, 2 :: Int])
  roundTrip "a\955\1114111"
  roundTrip [1.5, -0.0, 1 / 0, 5.0e-324 :: Double]
  roundTrip [0.1, -0.0, 3.0e38 :: Float]
  roundTrip (extremes :: [Int]) >> roundTrip (extremes :: [Word])
  roundTrip (extremes :: [Int8]) >> roundTrip (extremes :: [Word8])
  roundTrip (extremes :: [Int16]) >> roundTrip (extremes :: [Word16])
  roundTrip (extremes :: [Int32]) >> roundTrip (extremes :: [Word32])
  roundTrip (extremes :: [Int64]) >> roundTrip (extremes :: [Word64])
  let histogram = accumArray (+) 0 ('a', 'c') [(c, 1) | c <- "abcaba"] :: UArray Char Int
  print (Just histogram, amap even histogram, accum (*) histogram [('b', 5)], ixmap (0, 0 :: Int) (const 'c') histogram)
  print (numElements histogram, unsafeAt histogram 1, compare histogram (histogram // [('c', 0)]), read (show histogram) == histogram)

mutable :: IO ()
mutable = do
  table <- newListArray ((0, 0), (1, 1)) [1 ..] :: IO (IOArray (Int, Int) Int)
  before <- freeze table :: IO (Array (Int, Int) Int)
  packed <- freeze table :: IO (UArray (Int, Int) Int)
  writeArray table (1, 0) 30 >> unsafeWrite table 0 10
  other <- thaw packed :: IO (IOArray (Int, Int) Int)
  writeArray other (0, 1) undefined
  print (before, packed, table == table, table == other)
  getAssocs table >>= print
  mapArray show table >>= getElems >>= print
  mapIndices (0, 1 :: Int) (\i -> (i, i)) table >>= getElems >>= print
  (,,) <$> getBounds table <*> getNumElements table <*> unsafeRead table 2 >>= print
  print (runSTArray (newArray (False, True) "x" >>= \a -> writeArray a True "y" >> return a))
  print (runSTUArray (thaw packed >>= \a -> readArray a (1, 1) >>= writeArray a (0, 0) >> return a), packed)
  print (runST (doubles [1] >>= castSTUArray >>= \a -> readArray a 0) :: Word64)
  print (runSTUArray (newArray_ (1, 2)) :: UArray Int Int16)
  print (runST (doubles [1, 2] >>= unsafeFreeze) :: UArray Int Double)
  where
    doubles :: [Double] -> ST s (STUArray s Int Double)
    doubles xs = newListArray (0, length xs - 1) xs

failures :: IO ()
failures = do
  let short = A.listArray (0, 2) [1, 2] :: Array Integer Int
      grid = listArray ((0, 0), (1, 1)) [1 ..] :: UArray (Int, Int) Int
      line = listArray (1, 3) [1 ..] :: UArray Int Int
  mapM_ attempt [short A.! 2, short A.! 3, grid ! (0, 2), runSTArray (newArray_ (0, 1 :: Int)) ! 0, foldr1 (+) (A.listArray (1, 0 :: Int) []), A.listArray (0, maxBound :: Int) [] A.! 0]
  attempt (A.accumArray (\_ x -> x) 0 (0, 0 :: Int) [(0, error "strict")] `seq` ())
  outcomes <- forM [minBound, 0, 1, 3, 4, maxBound] $ \i -> try (evaluate (line ! i))
  print [either (\(ErrorCall _) -> Nothing) Just outcome | outcome <- outcomes]

-- Prints a value, or the message of the error that showing it raises.
attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \(ErrorCall message) -> putStrLn message
