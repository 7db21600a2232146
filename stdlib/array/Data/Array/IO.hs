-- | Mutable arrays in the 'IO' monad.
module Data.Array.IO (IOArray, IOUArray, module Data.Array.MArray, hGetArray, hPutArray) where

import Data.Array.MArray
import Data.Word (Word8)
import Gic.Array.Immutable (UArray (..))
import Gic.Array.Mutable (IOArray, IOUArray (..))
import Gic.IO.Error (IOErrorType (InvalidArgument), IOException (IOError))
import Gic.IO.Handle (Handle)
import Gic.IO.Input (hGetBytes)
import Gic.IO.Output (hPutBytes)
import Gic.Types (Bytes)

-- | Reads a number of bytes into the start of an array. Gives how many there were, which is fewer
-- only at the end of the input.
hGetArray :: Handle -> IOUArray Int Word8 -> Int -> IO Int
hGetArray = transfer "hGetArray" hGetBytes

-- | Writes a number of bytes from the start of an array.
hPutArray :: Handle -> IOUArray Int Word8 -> Int -> IO ()
hPutArray = transfer "hPutArray" hPutBytes

transfer ::
  String -> (Handle -> String -> Bytes -> Int -> IO a) -> Handle -> IOUArray Int Word8 -> Int -> IO a
transfer location move handle (IOUArray (UArray _ _ size bytes)) count
  | 0 <= count && count <= size = move handle location bytes count
  | otherwise = ioError (IOError (Just handle) InvalidArgument location problem Nothing)
  where
    problem = "illegal buffer size " ++ showsPrec 9 count ""
