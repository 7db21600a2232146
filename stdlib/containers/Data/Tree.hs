-- | Lazy trees whose nodes have any number of children.
module Data.Tree
  ( Tree (..), Forest
    -- * Building
  , unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM, unfoldTreeM_BF, unfoldForestM_BF
    -- * Consuming
  , foldTree, flatten, levels, drawTree, drawForest
  ) where

import Control.Applicative (liftA2)
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Functor.Classes
import Gic.NFData

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]}
  deriving (Eq, Read, Show, Functor, Traversable)

type Forest a = [Tree a]

-- | Grows a tree from a seed, given a label and more seeds for each.
unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree grow seed = let (label, seeds) = grow seed in Node label (unfoldForest grow seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest grow = map (unfoldTree grow)

-- | Grows a tree with effects, depth first.
unfoldTreeM :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM grow seed = grow seed >>= \(label, seeds) -> Node label <$> unfoldForestM grow seeds

unfoldForestM :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM grow = mapM (unfoldTreeM grow)

-- | Grows a tree with effects, breadth first.
unfoldTreeM_BF :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM_BF grow seed =
  grow seed >>= \(label, seeds) -> Node label <$> unfoldForestM_BF grow seeds

unfoldForestM_BF :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM_BF _ [] = return []
unfoldForestM_BF grow seeds = do
  level <- mapM grow seeds
  distribute level <$> unfoldForestM_BF grow (concatMap snd level)
  where
    distribute [] _ = []
    distribute ((label, own) : level) trees =
      let (children, others) = splitAt (length own) trees
       in Node label children : distribute level others

-- | Combines each label with the results for its children.
foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node label children) = f label (map (foldTree f) children)

-- | The labels, each before those below it.
flatten :: Tree a -> [a]
flatten = foldr (:) []

-- | The labels at each depth.
levels :: Tree a -> [[a]]
levels tree = go [tree]
  where
    go [] = []
    go trees = map rootLabel trees : go (concatMap subForest trees)

-- | A picture of a tree.
drawTree :: Tree String -> String
drawTree = unlines . picture
  where
    picture (Node label children) = lines label ++ branches children
    branches [] = []
    branches [final] = branch "`- " "   " final
    branches (child : others) = branch "+- " "|  " child ++ branches others
    branch first later tree = "|" : zipWith (++) (first : repeat later) (picture tree)

-- | Pictures of trees, each followed by an empty line.
drawForest :: [Tree String] -> String
drawForest = unlines . map drawTree

instance Eq1 Tree where
  liftEq equal (Node a as) (Node b bs) = equal a b && liftEq (liftEq equal) as bs

instance Ord1 Tree where
  liftCompare order (Node a as) (Node b bs) = order a b <> liftCompare (liftCompare order) as bs

instance Show1 Tree where
  liftShowsPrec one many precedence (Node label children) = showParen (precedence > 10) $
    showString "Node {rootLabel = " . one 0 label
      . showString ", subForest = " . liftShowList one many children . showChar '}'

instance Foldable Tree where
  foldr f end tree = go tree end
    where
      go (Node label children) rest = f label (foldr go rest children)
  null _ = False

instance Applicative Tree where
  pure label = Node label []
  (<*>) = liftA2 id
  liftA2 f (Node a as) other@(Node b bs) =
    Node (f a b) (map (fmap (f a)) bs ++ [liftA2 f child other | child <- as])

instance Monad Tree where
  Node label children >>= f = case f label of
    Node new grown -> Node new (grown ++ map (>>= f) children)

instance MonadFix Tree where
  mfix f = case fix (f . rootLabel) of
    Node label children ->
      Node label [mfix ((!! i) . subForest . f) | (i, _) <- zip [0 ..] children]

instance MonadZip Tree where
  mzipWith f (Node a as) (Node b bs) = Node (f a b) (zipWith (mzipWith f) as bs)

instance NFData a => NFData (Tree a) where
  rnf (Node label children) = rnf label `seq` rnf children
