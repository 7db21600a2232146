module Imported () where

foreign export javascript "class sync" answer :: Int

answer :: Int
answer = 42
