module Interop () where

import Control.Exception
import Data.IORef
import Data.Int
import Data.Word
import GHC.Wasm.Prim
import Imported ()
import System.IO.Unsafe (unsafePerformIO)

newtype Box a = Box JSVal

foreign import javascript unsafe "Math.hypot($1, $2)" hypot :: Double -> Double -> Double
foreign import javascript unsafe "({ contents: $1 })" box :: Int -> IO (Box a)
foreign import javascript unsafe "$1.contents" unbox :: Box a -> IO Int
foreign import javascript unsafe "const upper = $1.toUpperCase(); return upper // </script> ` ${ \" \\" shout :: JSString -> JSString
foreign import javascript unsafe "$1.map($2)" mapArray :: JSVal -> JSVal -> IO JSVal
foreign import javascript unsafe "throw $1" throwValue :: JSVal -> IO ()
foreign import javascript unsafe "'text'" notANumber :: IO Int
foreign import javascript unsafe "dynamic" call :: JSVal -> Int -> IO Int
foreign import javascript safe "await new Promise((resolve) => setTimeout(resolve, $1))" sleep :: Int -> IO ()
foreign import javascript safe "$1" await :: JSVal -> IO Int
foreign import javascript "wrapper sync" syncFunction :: (Int -> IO Int) -> IO JSVal
foreign import javascript "wrapper" asyncFunction :: (Int -> IO Int) -> IO JSVal

foreign export javascript fib :: Int -> Int
fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

foreign export javascript "length sync" distance :: Double -> Double -> Double
distance :: Double -> Double -> Double
distance = hypot

foreign export javascript "scalars sync" scalars :: Bool -> Char -> Int8 -> Word8 -> Word32 -> Int64 -> Word64 -> Float -> String
scalars :: Bool -> Char -> Int8 -> Word8 -> Word32 -> Int64 -> Word64 -> Float -> String
scalars a b c d e f g h = show ((a, b, c, d), (e, f, g, h))

foreign export javascript "double64 sync" double :: Int64 -> Int64
foreign export javascript "double sync" double :: Int -> Int
double :: Num a => a -> a
double = (* 2)

foreign export javascript "isEven sync" even :: Int -> Bool
foreign export javascript "reverse sync" reverse :: String -> String

foreign export javascript "loud sync" loud :: String -> String
loud :: String -> String
loud = fromJSString . shout . toJSString

foreign export javascript "same sync" id :: JSVal -> JSVal

-- The boxes live through many collections, and each call of JavaScript is under a deep stack.
foreign export javascript "boxes sync" boxes :: Int -> IO Int
boxes :: Int -> IO Int
boxes count = mapM box [1 .. count] >>= fmap sum . mapM unbox

foreign export javascript "scaled sync" scaled :: Int -> JSVal -> IO JSVal
scaled :: Int -> JSVal -> IO JSVal
scaled factor array = bracket (syncFunction (\n -> pure $! factor * sum [1 .. n])) freeJSVal (mapArray array)

foreign export javascript "counter sync" counter :: IO JSVal
counter :: IO JSVal
counter = newIORef 0 >>= \total -> asyncFunction (\n -> sleep 1 >> modifyIORef total (+ n) >> readIORef total)

foreign export javascript "freed sync" freed :: IO JSVal
freed :: IO JSVal
freed = do
  function <- syncFunction pure
  copy <- identity function
  copy <$ freeJSVal function

foreign import javascript unsafe "$1" identity :: JSVal -> IO JSVal

foreign export javascript "useFreed sync" useFreed :: JSVal -> IO JSVal
useFreed :: JSVal -> IO JSVal
useFreed value = freeJSVal value >> identity value

foreign export javascript "apply sync" call :: JSVal -> Int -> IO Int

events :: IORef [String]
events = unsafePerformIO (newIORef [])
{-# NOINLINE events #-}

foreign export javascript later :: Int -> String -> IO String
later :: Int -> String -> IO String
later delay name = sleep delay >> modifyIORef events (name :) >> unwords . reverse <$> readIORef events

foreign export javascript settled :: JSVal -> IO String
foreign export javascript "settledNow sync" settled :: JSVal -> IO String
settled :: JSVal -> IO String
settled promise = either (\e -> show (e :: SomeException)) show <$> try (await promise)

foreign export javascript "caught sync" caught :: JSVal -> IO JSVal
caught :: JSVal -> IO JSVal
caught value = (throwValue value >> fail "nothing was thrown") `catch` \(JSException thrown) -> pure thrown

foreign export javascript "rethrown sync" throwValue :: JSVal -> IO ()
foreign export javascript "wrongResult sync" notANumber :: IO Int
foreign export javascript "divide sync" div :: Int -> Int -> Int

foreign export javascript failLater :: String -> IO ()
failLater :: String -> IO ()
failLater message = sleep 0 >> errorWithoutStackTrace message
