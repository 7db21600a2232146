-- | The weight-balanced tree behind 'Data.Map.Map', and the ways to rebuild one in balance.
--
-- Unless a node has only one descendant, neither subtree has more than three times the size of
-- the other.
module Gic.Map.Tree
  ( Map (..), size, singleton, node
  , balanceLeft, balanceRight, join, append, glue
  , Extracted (..), extractMin, extractMax
  , Stack (..), push, finish
  , isBalanced
  ) where

data Map k a
  = Node !Int !k a !(Map k a) !(Map k a)
  | Leaf

-- | O(1). The number of keys.
size :: Map k a -> Int
size Leaf = 0
size (Node count _ _ _ _) = count
{-# INLINE size #-}

-- | O(1). A map with one key.
singleton :: k -> a -> Map k a
singleton k x = Node 1 k x Leaf Leaf
{-# INLINE singleton #-}

-- | For subtrees that are in balance with each other.
node :: k -> a -> Map k a -> Map k a -> Map k a
node k x left right = Node (size left + size right + 1) k x left right
{-# INLINE node #-}

outweighs :: Int -> Int -> Bool
outweighs heavy light = heavy > 3 * light && heavy > 1
{-# INLINE outweighs #-}

-- | For when the left subtree has grown or the right one has shrunk.
balanceLeft :: k -> a -> Map k a -> Map k a -> Map k a
balanceLeft k x left right
  | leftSize `outweighs` rightSize = rotateRight k x left right
  | otherwise = Node (leftSize + rightSize + 1) k x left right
  where
    !leftSize = size left
    !rightSize = size right
{-# INLINE balanceLeft #-}

-- | For when the right subtree has grown or the left one has shrunk.
balanceRight :: k -> a -> Map k a -> Map k a -> Map k a
balanceRight k x left right
  | rightSize `outweighs` leftSize = rotateLeft k x left right
  | otherwise = Node (leftSize + rightSize + 1) k x left right
  where
    !leftSize = size left
    !rightSize = size right
{-# INLINE balanceRight #-}

rotateRight :: k -> a -> Map k a -> Map k a -> Map k a
rotateRight !k x left !right = case left of
  Node _ k1 x1 outer (Node innerSize k2 x2 before after)
    | innerSize >= 2 * size outer -> node k2 x2 (node k1 x1 outer before) (node k x after right)
  Node _ k1 x1 outer inner -> node k1 x1 outer (node k x inner right)
  Leaf -> node k x left right
{-# NOINLINE rotateRight #-}

rotateLeft :: k -> a -> Map k a -> Map k a -> Map k a
rotateLeft !k x !left right = case right of
  Node _ k1 x1 (Node innerSize k2 x2 before after) outer
    | innerSize >= 2 * size outer -> node k2 x2 (node k x left before) (node k1 x1 after outer)
  Node _ k1 x1 inner outer -> node k1 x1 (node k x left inner) outer
  Leaf -> node k x left right
{-# NOINLINE rotateLeft #-}

-- | Puts a key between two trees of any sizes.
join :: k -> a -> Map k a -> Map k a -> Map k a
join !k x !left !right
  | Node count k1 x1 outer inner <- left, count > 3 * size right =
      balanceRight k1 x1 outer (join k x inner right)
  | Node count k1 x1 inner outer <- right, count > 3 * size left =
      balanceLeft k1 x1 (join k x left inner) outer
  | otherwise = node k x left right

-- | Concatenates two trees of any sizes.
append :: Map k a -> Map k a -> Map k a
append Leaf right = right
append left Leaf = left
append left (Node _ k x before after) = case extractMin k x before after of
  Extracted k1 x1 right -> join k1 x1 left right

-- | Concatenates two trees that are in balance with each other.
glue :: Map k a -> Map k a -> Map k a
glue Leaf right = right
glue left Leaf = left
glue left@(Node leftSize k1 x1 left1 right1) right@(Node rightSize k2 x2 left2 right2)
  | leftSize > rightSize = case extractMax k1 x1 left1 right1 of
      Extracted k x rest -> node k x rest right
  | otherwise = case extractMin k2 x2 left2 right2 of
      Extracted k x rest -> node k x left rest

-- | An entry, and the tree that it was taken from without it.
data Extracted k a = Extracted !k a !(Map k a)

-- | These take the fields of the root.
extractMin, extractMax :: k -> a -> Map k a -> Map k a -> Extracted k a
extractMin !k x left !right = case left of
  Leaf -> Extracted k x right
  Node _ k1 x1 before after -> case extractMin k1 x1 before after of
    Extracted k2 x2 rest -> Extracted k2 x2 (balanceRight k x rest right)
extractMax !k x !left right = case right of
  Leaf -> Extracted k x left
  Node _ k1 x1 before after -> case extractMax k1 x1 before after of
    Extracted k2 x2 rest -> Extracted k2 x2 (balanceLeft k x left rest)

-- | A tree being built in ascending order: the nodes that still lack a right subtree, latest
-- first. Their left subtrees are perfect, and merge like the digits of a binary counter.
data Stack k a = Waiting !k a !(Map k a) !(Stack k a) | Bottom

-- | Amortized O(1). Adds a key above all the others.
push :: k -> a -> Stack k a -> Stack k a
push !k x = carry Leaf
  where
    carry !tree (Waiting k1 x1 left below)
      | size left == size tree = carry (node k1 x1 left tree) below
    carry tree stack = Waiting k x tree stack

finish :: Stack k a -> Map k a
finish = go Leaf
  where
    go !tree Bottom = tree
    go tree (Waiting k x left below) = go (join k x left tree) below

-- | Whether every node is in balance and records its true size.
isBalanced :: Map k a -> Bool
isBalanced Leaf = True
isBalanced (Node count _ _ left right) =
  count == size left + size right + 1
    && not (size left `outweighs` size right || size right `outweighs` size left)
    && isBalanced left
    && isBalanced right
