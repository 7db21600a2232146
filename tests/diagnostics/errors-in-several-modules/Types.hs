module Types where

size :: Int
size = "large"

ready :: Bool
ready = length [size]
