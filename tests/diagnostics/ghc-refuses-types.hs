{-# LANGUAGE GADTs, UndecidableInstances #-}
module Types where

data Token = Token

instance Read extra => Show Token where
  show _ = "token"

class Holds s x where
  holds :: s -> x -> Bool

lookFor x = holds mempty x

low, high :: Num a => a
(low, high) = (1, 9)

data Tag a where
  Number :: Tag Int
  Truth :: Tag Bool

letter Number = 'n'
letter Truth = 't'

second :: Int -> forall a. a -> a
second _ x = x

deep :: Int -> Bool -> Bool
deep = second
