module Exports where

foreign export ccall "memory" size :: Int
foreign export javascript size' :: Int
foreign export javascript size :: Bool
foreign export javascript "size sync" size' :: Int

size, size' :: Int
size = 1
size' = 2
