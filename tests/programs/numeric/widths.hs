-- Every operation of the bounded integer types and Natural on their edge values, with the failures.
import Control.Exception
import Data.Bits
import Data.Int
import Data.Ix
import Data.List (foldl')
import Data.Word
import Numeric.Natural

attempt :: Show a => a -> IO String
attempt x = evaluate (let s = show x in length s `seq` s) `catch` \e -> return (takeWhile (/= '\n') (show (e :: SomeException)))

digest :: [String] -> Int
digest = foldl' (\h c -> h * 31 + fromEnum c) 0 . unwords

tour :: forall a. (Bounded a, Integral a, FiniteBits a, Ix a, Read a, Show a) => a -> IO ()
tour sample = do
  let edges = [minBound, minBound + 1, -7, -1, 0, 1, 2, sample, maxBound - 1, maxBound] :: [a]
      counts = [-1, 0, 1, 7, 8, 31, 32, 63, 64, 200]
  results <- mapM (mapM id)
    [ [attempt (f x y) | f <- [(+), (-), (*), quot, rem, div, mod, (.&.), (.|.), xor, max], x <- edges, y <- edges]
    , [attempt (f x y) | f <- [quotRem, divMod], x <- edges, y <- edges]
    , [attempt (f x n) | f <- [shiftL, shiftR, shift, rotate, rotateR, setBit, clearBit], x <- edges, n <- counts]
    , [attempt (f x) | f <- [popCount, countLeadingZeros, countTrailingZeros, fromIntegral], x <- edges]
    , [attempt (f x) | f <- [negate, abs, signum, complement, gcd 12, (^ (5 :: Int)), read . show], x <- edges]
    , [ attempt (toInteger x, fromIntegral x :: Word16, fromIntegral x :: Int32, fromIntegral x :: Word64, toIntegralSized x :: Maybe Int8, testBit x 9)
      | x <- edges ]
    , [attempt (take 4 [x, y ..], take 4 [x .. y], inRange (x, y) 1) | x <- edges, y <- edges] ]
  print (map digest results)
  mapM_ (\x -> attempt x >>= putStrLn) [succ maxBound, pred minBound, toEnum (-200), toEnum (fromEnum (maxBound :: a)) :: a]

main :: IO ()
main = do
  tour (100 :: Int8); tour (100 :: Int16); tour (100 :: Int32); tour (100 :: Int64); tour (100 :: Int)
  tour (100 :: Word8); tour (100 :: Word16); tour (100 :: Word32); tour (100 :: Word64); tour (100 :: Word)
  print (byteSwap16 0x1234, byteSwap32 0x12345678, byteSwap64 0x123456789abcdef0)
  print (bitReverse8 0x13, bitReverse16 0x1234, bitReverse32 0x12345678, bitReverse64 0x123456789abcdef0)
  print (fromIntegral (maxBound - 2047 :: Word64) :: Double, fromIntegral (maxBound :: Word32) :: Float)
  print (xor True False, shift True 1, popCount True, zeroBits :: Bool, countLeadingZeros False)
  mapM_ (\x -> attempt x >>= putStrLn)
    [2 ^ 70 - 1, 1 - 2, negate 0, pred 0, toEnum (-1), complement 1, clearBit 255 3, read "12", gcd 12 18 :: Natural]
  print ([5, 3 ..] :: [Natural], reads "-1" :: [(Natural, String)], divMod 17 (5 :: Natural))
