-- | Folding structures with two kinds of elements. The functions are like their namesakes in
-- "Data.Foldable".
module Data.Bifoldable
  ( Bifoldable (..), bifoldr', bifoldr1, bifoldrM, bifoldl', bifoldl1, bifoldlM
  , bitraverse_, bifor_, bimapM_, biforM_, bimsum, bisequenceA_, bisequence_, biasum
  , biList, binull, bilength, bielem, binotElem, bifind, bisum, biproduct
  , bimaximum, biminimum, bimaximumBy, biminimumBy, biconcat, biconcatMap, biand, bior, biany, biall
  ) where

import Data.Foldable
import Data.Functor.Const (Const (..))
import Data.Monoid (Dual (..), Endo (..))
import Gic.Base (Alternative)

-- | Define 'bifoldMap' or 'bifoldr'.
class Bifoldable p where
  bifold :: Monoid m => p m m -> m
  bifoldMap :: Monoid m => (a -> m) -> (b -> m) -> p a b -> m
  bifoldr :: (a -> c -> c) -> (b -> c -> c) -> c -> p a b -> c
  bifoldl :: (c -> a -> c) -> (c -> b -> c) -> c -> p a b -> c
  bifold = bifoldMap id id
  bifoldMap f g = bifoldr (mappend . f) (mappend . g) mempty
  bifoldr f g end structure = appEndo (bifoldMap (Endo . f) (Endo . g) structure) end
  bifoldl f g start structure =
    appEndo (getDual (bifoldMap (Dual . Endo . flip f) (Dual . Endo . flip g) structure)) start

instance Bifoldable (,) where
  bifoldMap f g ~(a, b) = f a <> g b

instance Bifoldable ((,,) x) where
  bifoldMap f g ~(_, a, b) = f a <> g b

instance Bifoldable ((,,,) x y) where
  bifoldMap f g ~(_, _, a, b) = f a <> g b

instance Bifoldable Either where
  bifoldMap = either

instance Bifoldable Const where
  bifoldMap f _ (Const x) = f x

-- The elements of both kinds, in order.
items :: Bifoldable t => t a b -> [Either a b]
items = bifoldr ((:) . Left) ((:) . Right) []

-- The elements of a structure that the named function needs not to be empty.
inhabited :: Bifoldable t => String -> t a a -> [a]
inhabited function structure = case biList structure of
  [] -> error (function ++ ": empty structure")
  list -> list

-- | The elements, in order.
biList :: Bifoldable t => t a a -> [a]
biList = bifoldr (:) (:) []

bifoldr' :: Bifoldable t => (a -> c -> c) -> (b -> c -> c) -> c -> t a b -> c
bifoldr' f g end = foldr' (either f g) end . items

bifoldl' :: Bifoldable t => (c -> a -> c) -> (c -> b -> c) -> c -> t a b -> c
bifoldl' f g start = foldl' (\total -> either (f total) (g total)) start . items

bifoldr1, bifoldl1 :: Bifoldable t => (a -> a -> a) -> t a a -> a
bifoldr1 step = foldr1 step . inhabited "bifoldr1"
bifoldl1 step = foldl1 step . inhabited "bifoldl1"

bifoldrM :: (Bifoldable t, Monad m) => (a -> c -> m c) -> (b -> c -> m c) -> c -> t a b -> m c
bifoldrM f g end = foldrM (either f g) end . items

bifoldlM :: (Bifoldable t, Monad m) => (c -> a -> m c) -> (c -> b -> m c) -> c -> t a b -> m c
bifoldlM f g start = foldlM (\total -> either (f total) (g total)) start . items

bitraverse_, bimapM_ :: (Bifoldable t, Applicative f) => (a -> f c) -> (b -> f d) -> t a b -> f ()
bitraverse_ f g = bifoldr ((*>) . f) ((*>) . g) (pure ())
bimapM_ = bitraverse_

bifor_, biforM_ :: (Bifoldable t, Applicative f) => t a b -> (a -> f c) -> (b -> f d) -> f ()
bifor_ structure f g = bitraverse_ f g structure
biforM_ = bifor_

bisequence_, bisequenceA_ :: (Bifoldable t, Applicative f) => t (f a) (f b) -> f ()
bisequence_ = bitraverse_ id id
bisequenceA_ = bisequence_

biasum, bimsum :: (Bifoldable t, Alternative f) => t (f a) (f a) -> f a
biasum = asum . biList
bimsum = biasum

binull :: Bifoldable t => t a b -> Bool
binull = null . items

bilength :: Bifoldable t => t a b -> Int
bilength = length . items

bielem, binotElem :: (Bifoldable t, Eq a) => a -> t a a -> Bool
bielem wanted = elem wanted . biList
binotElem wanted = not . bielem wanted

bifind :: Bifoldable t => (a -> Bool) -> t a a -> Maybe a
bifind test = find test . biList

bisum, biproduct :: (Bifoldable t, Num a) => t a a -> a
bisum = sum . biList
biproduct = product . biList

bimaximum, biminimum :: (Bifoldable t, Ord a) => t a a -> a
bimaximum = maximum . inhabited "bimaximum"
biminimum = minimum . inhabited "biminimum"

bimaximumBy, biminimumBy :: Bifoldable t => (a -> a -> Ordering) -> t a a -> a
bimaximumBy order = maximumBy order . inhabited "bifoldr1"
biminimumBy order = minimumBy order . inhabited "bifoldr1"

biconcat :: Bifoldable t => t [a] [a] -> [a]
biconcat = bifold

biconcatMap :: Bifoldable t => (a -> [c]) -> (b -> [c]) -> t a b -> [c]
biconcatMap = bifoldMap

biand, bior :: Bifoldable t => t Bool Bool -> Bool
biand = and . biList
bior = or . biList

biany, biall :: Bifoldable t => (a -> Bool) -> (b -> Bool) -> t a b -> Bool
biany f g = any (either f g) . items
biall f g = all (either f g) . items
