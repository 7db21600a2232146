module Declarations where

foreign import ccall "puts" puts :: String -> IO ()
foreign import ccall "&errno" errno :: Int
foreign import ccall "x); evil(" quoted :: Int
foreign import javascript "$1" big :: Integer -> Int
foreign import javascript "$1" anything :: a -> IO ()
foreign import javascript "wrapper" wrap :: IO () -> IO Int
foreign import javascript empty :: Int
