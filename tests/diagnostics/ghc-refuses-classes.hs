{-# LANGUAGE FunctionalDependencies #-}
module Classes where

class Maps f a r | f a -> r
instance Maps (x -> y) (t x) (t y)
instance Maps ((u, v) -> w) (k u, k v) (k w)

class Next a b | a -> b
instance Next a b => Next [a] [b]

class Chain a
instance (Next a b, Chain b) => Chain (Either a Bool)
instance Chain (a, a) => Chain (Either [a] [b])

class c a => Meets c a

data Hidden = forall a. Show a => Hidden Int

class Describe a where
  describe :: a -> String

instance {-# OVERLAPPABLE #-} Describe a where describe _ = "something"
instance Describe Bool where describe = show

anything :: a -> String
anything = describe

-- GHC accepts these.
data Some = forall a. Some a

hidden :: Some -> String
hidden (Some value) = describe value

list :: [a] -> String
list = describe
