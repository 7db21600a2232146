{-# LANGUAGE Haskell2010 #-}
module Extensions where

import Data.List qualified as List

data Point = Point { x, y :: Int } deriving stock Show

class Convert a b | a -> b where
  convert :: a -> b

instance Convert [Char] Int where
  convert :: String -> Int
  convert = List.length

norm :: Point -> Int
norm Point { x, .. } = if | x > y -> x | otherwise -> 1_000 + 0b11

sign :: forall a. Show a => a -> (Int, Bool)
sign (show -> !text) = (, True) ((\case { 0 -> 0; _ -> 1 }) (read @Int text))

again :: Int -> Int
again = \case { n -> n }
