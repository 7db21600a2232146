-- | The weight-balanced tree behind 'Data.Set.Set', and the ways to rebuild one in balance.
--
-- Unless a node has only one descendant, neither subtree has more than three times the size of
-- the other.
module Gic.Set.Tree
  ( Set (..), size, singleton, node
  , balanceLeft, balanceRight, join, append, glue
  , Extracted (..), extractMin, extractMax, Cut (..), cut
  , Stack (..), push, finish
  , isBalanced
  ) where

data Set a
  = Node !Int !a !(Set a) !(Set a)
  | Leaf

-- | O(1). The number of elements.
size :: Set a -> Int
size Leaf = 0
size (Node count _ _ _) = count
{-# INLINE size #-}

-- | O(1). A set with one element.
singleton :: a -> Set a
singleton x = Node 1 x Leaf Leaf
{-# INLINE singleton #-}

-- | For subtrees that are in balance with each other.
node :: a -> Set a -> Set a -> Set a
node x left right = Node (size left + size right + 1) x left right
{-# INLINE node #-}

outweighs :: Int -> Int -> Bool
outweighs heavy light = heavy > 3 * light && heavy > 1
{-# INLINE outweighs #-}

-- | For when the left subtree has grown or the right one has shrunk.
balanceLeft :: a -> Set a -> Set a -> Set a
balanceLeft x left right
  | leftSize `outweighs` rightSize = rotateRight x left right
  | otherwise = Node (leftSize + rightSize + 1) x left right
  where
    !leftSize = size left
    !rightSize = size right
{-# INLINE balanceLeft #-}

-- | For when the right subtree has grown or the left one has shrunk.
balanceRight :: a -> Set a -> Set a -> Set a
balanceRight x left right
  | rightSize `outweighs` leftSize = rotateLeft x left right
  | otherwise = Node (leftSize + rightSize + 1) x left right
  where
    !leftSize = size left
    !rightSize = size right
{-# INLINE balanceRight #-}

rotateRight :: a -> Set a -> Set a -> Set a
rotateRight !x left !right = case left of
  Node _ x1 outer (Node innerSize x2 before after)
    | innerSize >= 2 * size outer -> node x2 (node x1 outer before) (node x after right)
  Node _ x1 outer inner -> node x1 outer (node x inner right)
  Leaf -> node x left right
{-# NOINLINE rotateRight #-}

rotateLeft :: a -> Set a -> Set a -> Set a
rotateLeft !x !left right = case right of
  Node _ x1 (Node innerSize x2 before after) outer
    | innerSize >= 2 * size outer -> node x2 (node x left before) (node x1 after outer)
  Node _ x1 inner outer -> node x1 (node x left inner) outer
  Leaf -> node x left right
{-# NOINLINE rotateLeft #-}

-- | Puts an element between two trees of any sizes.
join :: a -> Set a -> Set a -> Set a
join !x !left !right
  | Node count x1 outer inner <- left, count > 3 * size right =
      balanceRight x1 outer (join x inner right)
  | Node count x1 inner outer <- right, count > 3 * size left =
      balanceLeft x1 (join x left inner) outer
  | otherwise = node x left right

-- | Concatenates two trees of any sizes.
append :: Set a -> Set a -> Set a
append Leaf right = right
append left Leaf = left
append left (Node _ x before after) = case extractMin x before after of
  Extracted x1 right -> join x1 left right

-- | Concatenates two trees that are in balance with each other.
glue :: Set a -> Set a -> Set a
glue Leaf right = right
glue left Leaf = left
glue left@(Node leftSize x1 left1 right1) right@(Node rightSize x2 left2 right2)
  | leftSize > rightSize = case extractMax x1 left1 right1 of
      Extracted x rest -> node x rest right
  | otherwise = case extractMin x2 left2 right2 of
      Extracted x rest -> node x left rest

-- | An element, and the tree that it was taken from without it.
data Extracted a = Extracted !a !(Set a)

-- | These take the fields of the root.
extractMin, extractMax :: a -> Set a -> Set a -> Extracted a
extractMin !x left !right = case left of
  Leaf -> Extracted x right
  Node _ x1 before after -> case extractMin x1 before after of
    Extracted x2 rest -> Extracted x2 (balanceRight x rest right)
extractMax !x !left right = case right of
  Leaf -> Extracted x left
  Node _ x1 before after -> case extractMax x1 before after of
    Extracted x2 rest -> Extracted x2 (balanceLeft x left rest)

-- | The elements below a value, whether it is an element, and the elements above it.
data Cut a = Cut !(Set a) !Bool !(Set a)

cut :: Ord a => a -> Set a -> Cut a
cut _ Leaf = Cut Leaf False Leaf
cut x (Node _ y left right) = case compare x y of
  LT -> case cut x left of Cut below found above -> Cut below found (join y above right)
  GT -> case cut x right of Cut below found above -> Cut (join y left below) found above
  EQ -> Cut left True right

-- | A tree being built in ascending order: the nodes that still lack a right subtree, latest
-- first. Their left subtrees are perfect, and merge like the digits of a binary counter.
data Stack a = Waiting !a !(Set a) !(Stack a) | Bottom

-- | Amortized O(1). Adds an element above all the others.
push :: a -> Stack a -> Stack a
push !x = carry Leaf
  where
    carry !tree (Waiting x1 left below)
      | size left == size tree = carry (node x1 left tree) below
    carry tree stack = Waiting x tree stack

finish :: Stack a -> Set a
finish = go Leaf
  where
    go !tree Bottom = tree
    go tree (Waiting x left below) = go (join x left tree) below

-- | Whether every node is in balance and records its true size.
isBalanced :: Set a -> Bool
isBalanced Leaf = True
isBalanced (Node count _ left right) =
  count == size left + size right + 1
    && not (size left `outweighs` size right || size right `outweighs` size left)
    && isBalanced left
    && isBalanced right
