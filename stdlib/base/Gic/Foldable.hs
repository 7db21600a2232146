{-# LANGUAGE NoImplicitPrelude #-}

-- | Structures that can be folded, and the Prelude's functions on them.
module Gic.Foldable
  ( Foldable (..), concat, concatMap, and, or, any, all, notElem, mapM_, sequence_
  ) where

import Gic.Base hiding (concatMap, foldr)
import Gic.List qualified as List
import Gic.Monoid
import Gic.Num
import Gic.Prim (oneShot)

infix 4 `elem`, `notElem`

-- | Structures whose elements can be visited in order. Define 'foldMap' or 'foldr'.
class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap :: Monoid m => (a -> m) -> t a -> m
  foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl :: (b -> a -> b) -> b -> t a -> b
  foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1 :: (a -> a -> a) -> t a -> a
  foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum :: Ord a => t a -> a
  minimum :: Ord a => t a -> a
  sum :: Num a => t a -> a
  product :: Num a => t a -> a

  fold structure = foldMap id structure
  foldMap f structure = foldr (\x rest -> mappend (f x) rest) mempty structure
  foldMap' f structure = foldl' (\total x -> total <> f x) mempty structure
  foldr step end structure = case foldMap (\x -> Backward (step x)) structure of
    Backward run -> run end
  foldr' step end structure =
    foldl (\continue x -> oneShot (\total -> continue $! step x total)) id structure end
  foldl step start structure = case foldMap (\x -> Forward (\total -> step total x)) structure of
    Forward run -> run start
  foldl' step start structure =
    foldr (\x continue -> oneShot (\total -> continue $! step total x)) id structure start
  foldr1 step structure = List.foldr1 step (notEmpty "foldr1" (toList structure))
  foldl1 step structure = List.foldl1 step (notEmpty "foldl1" (toList structure))
  toList structure = build (\cons nil -> foldr cons nil structure)
  null structure = foldr (\_ _ -> False) True structure
  length structure = foldl' (\count _ -> count + 1) 0 structure
  elem wanted structure = foldr (\x rest -> x == wanted || rest) False structure
  maximum structure = List.maximum (notEmpty "maximum" (toList structure))
  minimum structure = List.minimum (notEmpty "minimum" (toList structure))
  sum structure = foldl' (+) 0 structure
  product structure = foldl' (*) 1 structure

notEmpty :: String -> [a] -> [a]
notEmpty function [] = error (function ++ ": empty structure")
notEmpty _ list = list
{-# NOINLINE notEmpty #-}

-- Steps that run from the last to the first, and from the first to the last.
newtype Backward b = Backward (b -> b)
newtype Forward b = Forward (b -> b)

instance Semigroup (Backward b) where
  Backward f <> Backward g = Backward (\x -> f (g x))

instance Monoid (Backward b) where
  mempty = Backward id

instance Semigroup (Forward b) where
  Forward f <> Forward g = Forward (\x -> g (f x))

instance Monoid (Forward b) where
  mempty = Forward id

instance Foldable [] where
  foldr = List.foldr
  foldr' step end list = List.foldl' (\total x -> step x total) end (List.reverse list)
  foldl = List.foldl
  foldl' = List.foldl'
  foldr1 = List.foldr1
  foldl1 = List.foldl1
  toList list = list
  null = List.null
  length = List.length
  elem = List.elem
  maximum = List.maximum
  minimum = List.minimum
  sum = List.sum
  product = List.product

instance Foldable Maybe where
  foldMap f = maybe mempty f
  foldr step end = maybe end (\x -> step x end)
  foldl step start = maybe start (step start)

instance Foldable (Either e) where
  foldMap f = either (\_ -> mempty) f
  foldr step end = either (\_ -> end) (\x -> step x end)

instance Foldable NonEmpty where
  foldMap f ~(x :| rest) = f x `mappend` foldMap f rest
  foldr step end ~(x :| rest) = step x (List.foldr step end rest)
  foldl step start (x :| rest) = List.foldl step (step start x) rest
  toList ~(x :| rest) = x : rest

instance Foldable ((,) a) where
  foldMap f (_, x) = f x
  foldr step end (_, x) = step x end

-- | Joins all the lists in a structure.
concat :: Foldable t => t [a] -> [a]
concat structure = List.concat (toList structure)
{-# INLINE concat #-}

-- | Maps each element to a list, and joins the lists.
concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f structure = List.concatMap f (toList structure)
{-# INLINE concatMap #-}

-- | Whether every element, or some element, is true.
and, or :: Foldable t => t Bool -> Bool
and structure = List.and (toList structure)
or structure = List.or (toList structure)
{-# INLINE and #-}
{-# INLINE or #-}

-- | Whether every element, or some element, satisfies a condition.
all, any :: Foldable t => (a -> Bool) -> t a -> Bool
all test structure = List.all test (toList structure)
any test structure = List.any test (toList structure)
{-# INLINE all #-}
{-# INLINE any #-}

-- | Whether a value is missing from a structure.
notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem wanted structure = not (elem wanted structure)
{-# INLINE notElem #-}

-- | Runs an action for each element, and discards the results.
mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ action structure = foldr (\x rest -> action x >> rest) (return ()) structure
{-# INLINE mapM_ #-}

-- | Runs each action, and discards the results.
sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ actions = foldr (>>) (return ()) actions
{-# INLINE sequence_ #-}
