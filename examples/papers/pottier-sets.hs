-- Pottier and Gauthier's figure 3: a set is its own test of membership. Defunctionalized, a set is
-- a chain of closures that ends in the one for `empty`, which is to say a list.
--
--   gic pottier-sets.hs --defunc typed --emit core

type Set a = a -> Bool

empty :: Set a
empty _ = False

insert :: Eq a => a -> Set a -> Set a
insert x set y = x == y || set y

one :: Set Int
one = insert 1 empty

result :: Bool
result = one 2
