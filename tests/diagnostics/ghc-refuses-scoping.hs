module Scoping where

newtype Box a = Box a

instance Show a => Show (Box a) where
  show (Box x) = same (show x)
    where
      same :: a -> a
      same y = y
