-- | JavaScript's values, for @foreign import javascript@ and @foreign export javascript@.
module GHC.Wasm.Prim
  ( JSVal, freeJSVal
  , JSString (..), toJSString, fromJSString
  , JSException (..), WouldBlockException (..)
  ) where

import Gic.JavaScript

-- | Copies a string to JavaScript.
foreign import javascript unsafe "$1" toJSString :: String -> JSString

-- | Copies a string from JavaScript.
foreign import javascript unsafe "$1" fromJSString :: JSString -> String
