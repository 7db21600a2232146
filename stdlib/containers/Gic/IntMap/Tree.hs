-- | The trie behind 'Data.IntMap.IntMap'. "Gic.Container.Trie" explains its pivots.
module Gic.IntMap.Tree (IntMap (..), branch, link, linkAny, locate) where

import Gic.Container.Trie

-- | 'Nil' is never under a branch.
data IntMap a
  = Branch !Int !(IntMap a) !(IntMap a)
  | Tip !Key a
  | Nil

-- | For halves that may have become empty.
branch :: Int -> IntMap a -> IntMap a -> IntMap a
branch !_ Nil right = right
branch _ left Nil = left
branch pivot left right = Branch pivot left right
{-# INLINE branch #-}

-- | Joins two tries whose ranges are apart, each given with a key in its range.
link :: Key -> IntMap a -> Key -> IntMap a -> IntMap a
link key1 tree1 key2 tree2
  | key1 < key2 = Branch (pivotBetween key1 key2) tree1 tree2
  | otherwise = Branch (pivotBetween key2 key1) tree2 tree1

-- | Like 'link', for tries that may be empty.
linkAny :: Key -> IntMap a -> Key -> IntMap a -> IntMap a
linkAny !_ Nil !_ tree2 = tree2
linkAny _ tree1 _ Nil = tree1
linkAny key1 tree1 key2 tree2 = link key1 tree1 key2 tree2

-- | The tip that holds a key, or 'Nil'. Returning it allocates nothing.
locate :: Key -> IntMap a -> IntMap a
locate !key tree = case tree of
  Branch pivot left right -> if key < pivot then locate key left else locate key right
  Tip k _ | k == key -> tree
  _ -> Nil
