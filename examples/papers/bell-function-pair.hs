-- Bell, Bellegarde and Hook's example B.3: one pass finds a tree's least leaf, and a function that
-- rebuilds the tree around any leaf. The closures of that function have the shape of the tree.
--
--   gic bell-function-pair.hs --defunc specialized --emit core

data Tree a = Leaf a | Fork (Tree a) (Tree a)

survey :: Tree Int -> (Int -> Tree Int, Int)
survey (Leaf n) = (Leaf, n)
survey (Fork left right) = case survey left of
  (f, m) -> case survey right of
    (g, n) -> (both f g, min m n)

both :: (a -> Tree a) -> (a -> Tree a) -> a -> Tree a
both f g x = Fork (f x) (g x)

leaves :: Tree a -> [a]
leaves (Leaf x) = [x]
leaves (Fork left right) = leaves left ++ leaves right

result :: [Int]
result = case survey (Fork (Leaf 7) (Fork (Leaf 2) (Leaf 5))) of
  (rebuild, least) -> leaves (rebuild least)
