-- | Takes JavaScript's values, and allocates hardly anything.
module Handles () where

import Data.IORef
import GHC.Wasm.Prim
import System.IO.Unsafe (unsafePerformIO)

foreign import javascript unsafe "$1.length" lengthOf :: JSVal -> IO Int
foreign import javascript unsafe "globalThis.make()" make :: IO JSVal

foreign export javascript "size sync" lengthOf :: JSVal -> IO Int
foreign export javascript "keep sync" keep :: JSVal -> IO ()
foreign export javascript "forget sync" forget :: IO ()
foreign export javascript "keptSize sync" keptSize :: IO Int
foreign export javascript "fetchUntil sync" fetchUntil :: IO ()

kept :: IORef (Maybe JSVal)
kept = unsafePerformIO (newIORef Nothing)
{-# NOINLINE kept #-}

keep :: JSVal -> IO ()
keep = writeIORef kept . Just

forget :: IO ()
forget = writeIORef kept Nothing

keptSize :: IO Int
keptSize = readIORef kept >>= maybe (pure 0) lengthOf

-- | Asks for values until one is empty.
fetchUntil :: IO ()
fetchUntil = make >>= lengthOf >>= \size -> if size == 0 then pure () else fetchUntil
