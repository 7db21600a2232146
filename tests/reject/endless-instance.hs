-- Checks that an endless search for an instance stops.
{-# LANGUAGE FlexibleContexts, UndecidableInstances #-}
class Grow a where grow :: a -> Int
instance Grow [[a]] => Grow [a] where grow xs = grow [xs]

main = print (grow "a")
