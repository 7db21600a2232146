{-# LANGUAGE GADTs #-}
module CannotDerive where

import Data.Ix

data Shape = Point | Circle Int deriving (Eq, Ord, Enum, Bounded, Ix)
data Never deriving Bounded
data Some = forall a. Show a => Some a deriving Show
data Tag a where { IsInt :: Tag Int } deriving Eq
data Plain = Plain deriving Functor
data Predicate a = Predicate (a -> Bool) deriving Functor
data Reader a = Reader (Int -> a) deriving Foldable
data Flipped a = Flipped (Either a Int) deriving Functor
data Sorted a = Ord a => Sorted [a]
deriving instance Functor Sorted
