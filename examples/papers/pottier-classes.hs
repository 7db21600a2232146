-- Pottier and Gauthier's figure 13. Each instance becomes a constructor, so a dictionary is the
-- proof that an instance exists, and each method and superclass is a case on that proof.
--
--   gic pottier-classes.hs --classes concretized --emit core

class Equal a where
  equal :: a -> a -> Bool

class Equal a => Order a where
  less :: a -> a -> Bool

instance Equal Int where
  equal = (==)

instance Equal a => Equal [a] where
  equal (x : xs) (y : ys) = equal x y && equal xs ys
  equal xs ys = null xs && null ys

instance Order Int where
  less = (<)

instance Order a => Order [a] where
  less (x : xs) (y : ys) = less x y || equal x y && less xs ys
  less _ ys = not (null ys)

atMost :: Order a => a -> a -> Bool
atMost x y = less x y || equal x y

result :: (Bool, Bool)
result = (atMost [[1, 2], [3 :: Int]] [[1, 2], [3]], atMost [2 :: Int] [1, 5])
