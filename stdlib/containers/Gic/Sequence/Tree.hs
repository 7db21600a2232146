-- | Hinze and Paterson's 2-3 finger trees, measured by size: the structure behind "Data.Sequence".
module Gic.Sequence.Tree
  ( Tree (..), Digit (..), Node (..), Item (..), Sized (..)
  , cons, snoc, View (..), viewFirst, viewLast, append
  , Found (..), find, adjust, Split (..), split
  , fromList, tabulate, replicateA, mapWithOffset, reverse
  ) where

import Control.Applicative (liftA2, liftA3)
import Data.Foldable (foldl', toList)
import Gic.Container (Held (..), strictly)
import Prelude hiding (reverse)

-- | The middle of a deep tree is lazy, which makes the bounds hold when old versions are reused.
data Tree a = Nil | Single a | Deep !Int !(Digit a) (Tree (Node a)) !(Digit a)
  deriving (Functor)

data Digit a = One a | Two a a | Three a a a | Four a a a a
  deriving (Functor, Foldable, Traversable)

data Node a = Node2 !Int a a | Node3 !Int a a a
  deriving (Functor, Foldable, Traversable)

-- | An element of a sequence, as opposed to a node of them.
newtype Item a = Item a

instance Foldable Tree where
  foldr _ end Nil = end
  foldr f end (Single x) = f x end
  foldr f end (Deep _ front middle back) =
    foldr f (foldr (\node rest -> foldr f rest node) (foldr f end back) middle) front

  foldl _ start Nil = start
  foldl f start (Single x) = f start x
  foldl f start (Deep _ front middle back) =
    foldlDigit f (foldl (foldlNode f) (foldlDigit f start front) middle) back
    where
      foldlDigit g z digit = case digit of
        One a -> g z a
        Two a b -> g (g z a) b
        Three a b c -> g (g (g z a) b) c
        Four a b c d -> g (g (g (g z a) b) c) d
      foldlNode g z (Node2 _ a b) = g (g z a) b
      foldlNode g z (Node3 _ a b c) = g (g (g z a) b) c

  foldl' _ !start Nil = start
  foldl' f start (Single x) = f start x
  foldl' f start (Deep _ front middle back) = digit (foldl' node (digit start front) middle) back
    where
      step !z x = f z x
      digit !z (One a) = step z a
      digit z (Two a b) = z `step` a `step` b
      digit z (Three a b c) = z `step` a `step` b `step` c
      digit z (Four a b c d) = z `step` a `step` b `step` c `step` d
      node !z (Node2 _ a b) = z `step` a `step` b
      node z (Node3 _ a b c) = z `step` a `step` b `step` c

instance Traversable Tree where
  traverse _ Nil = pure Nil
  traverse f (Single x) = Single <$> f x
  traverse f (Deep count front middle back) =
    liftA3 (Deep count) (traverse f front) (traverse (traverse f) middle) (traverse f back)

-- | Whatever holds a known number of elements.
class Sized a where
  size :: a -> Int

instance Sized (Item a) where
  size _ = 1

instance Sized (Node a) where
  size (Node2 count _ _) = count
  size (Node3 count _ _ _) = count

instance Sized a => Sized (Digit a) where
  size (One a) = size a
  size (Two a b) = size a + size b
  size (Three a b c) = size a + size b + size c
  size (Four a b c d) = size a + size b + size c + size d

instance Sized a => Sized (Tree a) where
  size Nil = 0
  size (Single x) = size x
  size (Deep count _ _ _) = count

node2 :: Sized a => a -> a -> Node a
node2 a b = Node2 (size a + size b) a b

node3 :: Sized a => a -> a -> a -> Node a
node3 a b c = Node3 (size a + size b + size c) a b c

nodeDigit :: Node a -> Digit a
nodeDigit (Node2 _ a b) = Two a b
nodeDigit (Node3 _ a b c) = Three a b c

-- | Takes the size of the digit.
digitTree :: Int -> Digit a -> Tree a
digitTree !_ (One a) = Single a
digitTree count (Two a b) = Deep count (One a) Nil (One b)
digitTree count (Three a b c) = Deep count (Two a b) Nil (One c)
digitTree count (Four a b c d) = Deep count (Two a b) Nil (Two c d)

cons :: Sized a => a -> Tree a -> Tree a
cons x Nil = Single x
cons x (Single a) = Deep (size x + size a) (One x) Nil (One a)
cons x (Deep count front middle back) = case front of
  One a -> Deep total (Two x a) middle back
  Two a b -> Deep total (Three x a b) middle back
  Three a b c -> Deep total (Four x a b c) middle back
  Four a b c d ->
    -- Evaluating the old middle first keeps suspensions from piling up.
    let !node = node3 b c d in middle `seq` Deep total (Two x a) (cons node middle) back
  where
    !total = count + size x

snoc :: Sized a => Tree a -> a -> Tree a
snoc Nil x = Single x
snoc (Single a) x = Deep (size a + size x) (One a) Nil (One x)
snoc (Deep count front middle back) x = case back of
  One a -> Deep total front middle (Two a x)
  Two a b -> Deep total front middle (Three a b x)
  Three a b c -> Deep total front middle (Four a b c x)
  Four a b c d ->
    let !node = node3 a b c in middle `seq` Deep total front (snoc middle node) (Two d x)
  where
    !total = count + size x

-- | One end of a tree, and the rest.
data View a = Exhausted | View a (Tree a)

viewFirst, viewLast :: Sized a => Tree a -> View a
viewFirst Nil = Exhausted
viewFirst (Single x) = View x Nil
viewFirst (Deep count front middle back) = case front of
  One x -> View x (withoutFront (count - size x) middle back)
  Two x a -> View x $! Deep (count - size x) (One a) middle back
  Three x a b -> View x $! Deep (count - size x) (Two a b) middle back
  Four x a b c -> View x $! Deep (count - size x) (Three a b c) middle back
viewLast Nil = Exhausted
viewLast (Single x) = View x Nil
viewLast (Deep count front middle back) = case back of
  One x -> View x (withoutBack (count - size x) front middle)
  Two a x -> View x $! Deep (count - size x) front middle (One a)
  Three a b x -> View x $! Deep (count - size x) front middle (Two a b)
  Four a b c x -> View x $! Deep (count - size x) front middle (Three a b c)

-- | A deep tree of the given size that lacks a digit, and so borrows from its middle.
withoutFront :: Int -> Tree (Node a) -> Digit a -> Tree a
withoutFront !count middle back = case viewFirst middle of
  Exhausted -> digitTree count back
  View node rest -> Deep count (nodeDigit node) rest back

withoutBack :: Int -> Digit a -> Tree (Node a) -> Tree a
withoutBack !count front middle = case viewLast middle of
  Exhausted -> digitTree count front
  View node rest -> Deep count front rest (nodeDigit node)

-- | Concatenates two trees, with a few loose items between them.
append :: Sized a => Tree a -> [a] -> Tree a -> Tree a
append Nil loose right = foldr cons right loose
append left loose Nil = foldl' snoc left loose
append (Single x) loose right = cons x (foldr cons right loose)
append left loose (Single x) = snoc (foldl' snoc left loose) x
append (Deep count1 front middle1 back1) loose (Deep count2 front2 middle2 back) =
  let !middle = append middle1 (group (foldr (:) (loose ++ toList front2) back1)) middle2
   in Deep (foldl' (\count x -> count + size x) (count1 + count2) loose) front middle back
  where
    group (a : b : c : rest) | length rest /= 1 = node3 a b c : group rest
    group (a : b : rest) = node2 a b : group rest
    group _ = []

-- | The item that holds a position, and the position within it.
data Found a = Found !Int a

-- | The position must be in the tree, as for 'adjust' and 'split'.
find :: Sized a => Int -> Tree a -> Found a
find !index tree = case tree of
  Deep count front middle back
    | index < size front -> inDigit index front
    | index >= count - size back -> inDigit (index - count + size back) back
    | otherwise -> case find (index - size front) middle of
        Found inner (Node2 _ a b) -> among2 inner a b
        Found inner (Node3 _ a b c) -> among3 inner a b c
  Single x -> Found index x
  Nil -> beyondTree
  where
    inDigit !i (One a) = Found i a
    inDigit i (Two a b) = among2 i a b
    inDigit i (Three a b c) = among3 i a b c
    inDigit i (Four a b c d) = if i < size a then Found i a else among3 (i - size a) b c d
    among3 !i a b c = if i < size a then Found i a else among2 (i - size a) b c
    among2 !i a b = if i < size a then Found i a else Found (i - size a) b

beyondTree :: a
beyondTree = error "Data.Sequence: position beyond the tree"

-- | Replaces the item that holds a position by one of the same size.
adjust :: Sized a => (Int -> a -> Held a) -> Int -> Tree a -> Tree a
adjust f !index tree = case tree of
  Deep count front middle back
    | index < size front -> Deep count (adjustDigit f index front) middle back
    | index >= count - size back ->
        Deep count front middle (adjustDigit f (index - count + size back) back)
    | otherwise ->
        let !new = adjust (\i node -> strictly (adjustNode f i node)) (index - size front) middle
         in Deep count front new back
  Single x -> case f index x of Held y -> Single y
  Nil -> Nil

adjustDigit :: Sized a => (Int -> a -> Held a) -> Int -> Digit a -> Digit a
adjustDigit f !i digit = case digit of
  One a -> case f i a of Held x -> One x
  Two a b
    | i < size a -> case f i a of Held x -> Two x b
    | otherwise -> case f (i - size a) b of Held x -> Two a x
  Three a b c
    | i < size a -> case f i a of Held x -> Three x b c
    | i < size a + size b -> case f (i - size a) b of Held x -> Three a x c
    | otherwise -> case f (i - size a - size b) c of Held x -> Three a b x
  Four a b c d
    | i < size a -> case f i a of Held x -> Four x b c d
    | i < size a + size b -> case f (i - size a) b of Held x -> Four a x c d
    | i < size a + size b + size c -> case f (i - size a - size b) c of Held x -> Four a b x d
    | otherwise -> case f (i - size a - size b - size c) d of Held x -> Four a b c x

adjustNode :: Sized a => (Int -> a -> Held a) -> Int -> Node a -> Node a
adjustNode f !i (Node2 count a b)
  | i < size a = case f i a of Held x -> Node2 count x b
  | otherwise = case f (i - size a) b of Held x -> Node2 count a x
adjustNode f i (Node3 count a b c)
  | i < size a = case f i a of Held x -> Node3 count x b c
  | i < size a + size b = case f (i - size a) b of Held x -> Node3 count a x c
  | otherwise = case f (i - size a - size b) c of Held x -> Node3 count a b x

-- | What comes before the item that holds a position, the item, and what comes after it.
data Split t a = Split !t a !t

split :: Sized a => Int -> Tree a -> Split (Tree a) a
split !index tree = case tree of
  Deep count front middle back
    | index < size front -> case splitDigit index front of
        Split before x after -> Split (loose before) x (rightPart after middle back)
    | index >= count - size back -> case splitDigit (index - count + size back) back of
        Split before x after -> Split (leftPart front middle before) x (loose after)
    | otherwise -> case split (index - size front) middle of
        Split left node right -> case splitDigit (index - size front - size left) (nodeDigit node) of
          Split before x after -> Split (leftPart front left before) x (rightPart after right back)
  Single x -> Split Nil x Nil
  Nil -> beyondTree
  where
    loose = maybe Nil (\digit -> digitTree (size digit) digit)
    deep front middle back = Deep (size front + size middle + size back) front middle back
    leftPart front middle =
      maybe (withoutBack (size front + size middle) front middle) (deep front middle)
    rightPart after middle back = case after of
      Nothing -> withoutFront (size middle + size back) middle back
      Just front -> deep front middle back

splitDigit :: Sized a => Int -> Digit a -> Split (Maybe (Digit a)) a
splitDigit !i digit = case digit of
  One a -> Split Nothing a Nothing
  Two a b
    | i < size a -> Split Nothing a (Just (One b))
    | otherwise -> Split (Just (One a)) b Nothing
  Three a b c
    | i < size a -> Split Nothing a (Just (Two b c))
    | i < size a + size b -> Split (Just (One a)) b (Just (One c))
    | otherwise -> Split (Just (Two a b)) c Nothing
  Four a b c d
    | i < size a -> Split Nothing a (Just (Three b c d))
    | i < size a + size b -> Split (Just (One a)) b (Just (Two c d))
    | i < size a + size b + size c -> Split (Just (Two a b)) c (Just (One d))
    | otherwise -> Split (Just (Three a b c)) d Nothing

fromList :: Sized a => [a] -> Tree a
fromList [] = Nil
fromList [x] = Single x
fromList (first : second : others) = go Nil second others
  where
    go !middle a rest = case rest of
      b : c : d : later -> let !node = node3 a b c in go (snoc middle node) d later
      [b, c] -> close middle (Three a b c)
      [b] -> close middle (Two a b)
      [] -> close middle (One a)
    close middle back = Deep (size first + size middle + size back) (One first) middle back

-- | A number of items of one size, from a position on. Each is lazily computed from its position.
tabulate :: Int -> Int -> Int -> (Int -> a) -> Tree a
tabulate !count !width !start item
  | count == 0 = Nil
  | count == 1 = Single (item start)
  | otherwise = Deep (count * width) (One (item start)) middle back
  where
    (nodes, spare) = (count - 2) `quotRem` 3
    middle = tabulate nodes (3 * width) (start + width) $ \at ->
      Node3 (3 * width) (item at) (item (at + width)) (item (at + 2 * width))
    fromEnd n = item (start + (count - n) * width)
    back = case spare of
      0 -> One (fromEnd 1)
      1 -> Two (fromEnd 2) (fromEnd 1)
      _ -> Three (fromEnd 3) (fromEnd 2) (fromEnd 1)

-- | A number of items of one size, from an action. Equal parts share one action.
replicateA :: Applicative f => Int -> Int -> f a -> f (Tree a)
replicateA !count !width item
  | count == 0 = pure Nil
  | count == 1 = Single <$> item
  | otherwise = liftA3 (Deep (count * width) . One) item middle back
  where
    (nodes, spare) = (count - 2) `quotRem` 3
    middle = replicateA nodes (3 * width) (liftA3 (Node3 (3 * width)) item item item)
    back = case spare of
      0 -> One <$> item
      1 -> liftA2 Two item item
      _ -> liftA3 Three item item item

-- | Lazily changes each item, given its position, to one of the same size.
mapWithOffset :: Sized a => (Int -> a -> b) -> Int -> Tree a -> Tree b
mapWithOffset _ !_ Nil = Nil
mapWithOffset f start (Single x) = Single (f start x)
mapWithOffset f start (Deep count front middle back) =
  Deep count (digit start front) (mapWithOffset node (start + size front) middle) $
    digit (start + count - size back) back
  where
    digit !i (One a) = One (f i a)
    digit i (Two a b) = Two (f i a) (f (i + size a) b)
    digit i (Three a b c) = Three (f i a) (f (i + size a) b) (f (i + size a + size b) c)
    digit i (Four a b c d) =
      let !j = i + size a + size b in Four (f i a) (f (i + size a) b) (f j c) (f (j + size c) d)
    node !i (Node2 n a b) = Node2 n (f i a) (f (i + size a) b)
    node i (Node3 n a b c) = Node3 n (f i a) (f (i + size a) b) (f (i + size a + size b) c)

-- | Takes how to reverse an item.
reverse :: (a -> Held a) -> Tree a -> Tree a
reverse _ Nil = Nil
reverse f (Single x) = case f x of Held y -> Single y
reverse f (Deep count front middle back) =
  Deep count (digit back) (reverse (Held . node) middle) (digit front)
  where
    digit (One a) | Held w <- f a = One w
    digit (Two a b) | Held w <- f a, Held x <- f b = Two x w
    digit (Three a b c) | Held w <- f a, Held x <- f b, Held y <- f c = Three y x w
    digit (Four a b c d) | Held w <- f a, Held x <- f b, Held y <- f c, Held z <- f d = Four z y x w
    node (Node2 n a b) | Held w <- f a, Held x <- f b = Node2 n x w
    node (Node3 n a b c) | Held w <- f a, Held x <- f b, Held y <- f c = Node3 n y x w
