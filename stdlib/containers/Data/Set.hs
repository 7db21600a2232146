-- | Finite sets of ordered elements, as balanced trees. Import this module qualified.
--
-- Where two equal elements meet, operations on two sets keep the one from the first.
module Data.Set
  ( Set
    -- * Building
  , empty, singleton, fromList, fromAscList, fromDescList, fromDistinctAscList, fromDistinctDescList
  , powerSet, insert, delete, alterF
    -- * Queries
  , member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size
  , isSubsetOf, isProperSubsetOf, disjoint
    -- * Combining
  , union, unions, difference, (\\), intersection, cartesianProduct, disjointUnion
    -- * Filtering
  , filter, takeWhileAntitone, dropWhileAntitone, spanAntitone, partition
  , split, splitMember, splitRoot
    -- * Positions
  , lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt
    -- * Maps and folds
  , map, mapMonotonic, foldr, foldl, foldr', foldl', fold
    -- * Least and greatest
  , lookupMin, lookupMax, findMin, findMax, deleteMin, deleteMax
  , deleteFindMin, deleteFindMax, minView, maxView
    -- * Lists
  , elems, toList, toAscList, toDescList
    -- * Debugging
  , showTree, showTreeWith, valid
  ) where

import Data.Foldable qualified as Foldable
import Data.Functor.Classes
import Gic.Container
import Gic.Container.Drawing
import Gic.NFData
import Gic.Prim (sameObject)
import Gic.Set.Tree
import Prelude hiding (drop, filter, foldl, foldr, map, null, splitAt, take)

infixl 9 \\

-- | The set with no elements.
empty :: Set a
empty = Leaf

-- | O(n log n), and O(n) for an ascending list. Of equal elements, the last is kept.
fromList :: Ord a => [a] -> Set a
fromList = ascending Bottom
  where
    ascending !stack [] = finish stack
    ascending stack items@(x : rest) = case stack of
      Waiting top _ _ | top >= x -> Foldable.foldl' (flip insert) (finish stack) items
      _ -> ascending (push x stack) rest

-- | O(n). The order is not checked. Of equal elements, the first is kept.
fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList = fromDistinctAscList . withoutRepeats
fromDescList = fromDistinctDescList . withoutRepeats

withoutRepeats :: Eq a => [a] -> [a]
withoutRepeats [] = []
withoutRepeats (x : rest) = x : withoutRepeats (dropWhile (x ==) rest)

-- | O(n). Neither the order nor the absence of repeats is checked.
fromDistinctAscList, fromDistinctDescList :: [a] -> Set a
fromDistinctAscList items = finish (Foldable.foldl' (flip push) Bottom items)
fromDistinctDescList = fromDistinctAscList . reverse

-- | O(2^n log n). All the subsets.
powerSet :: Set a -> Set (Set a)
powerSet set = join Leaf Leaf (foldr' extend Leaf set)
  where
    -- From the non-empty subsets of the elements above x, to those of x and the elements above it.
    extend x subsets = append (join (singleton x) Leaf (mapMonotonic (join x Leaf) subsets)) subsets

-- | O(log n). Adds an element, in place of any equal one.
insert :: Ord a => a -> Set a -> Set a
insert !x Leaf = singleton x
insert x set@(Node count y left right) = case compare x y of
  LT -> withLeft balanceLeft set y left right (insert x left)
  GT -> withRight balanceRight set y left right (insert x right)
  EQ | sameObject x y -> set
     | otherwise -> Node count x left right

-- | Adds an element unless there is an equal one.
insertNew :: Ord a => a -> Set a -> Set a
insertNew !x Leaf = singleton x
insertNew x set@(Node _ y left right) = case compare x y of
  LT -> withLeft balanceLeft set y left right (insertNew x left)
  GT -> withRight balanceRight set y left right (insertNew x right)
  EQ -> set

-- | O(log n). Removes an element, if it is there.
delete :: Ord a => a -> Set a -> Set a
delete !_ Leaf = Leaf
delete x set@(Node _ y left right) = case compare x y of
  LT -> withLeft balanceRight set y left right (delete x left)
  GT -> withRight balanceLeft set y left right (delete x right)
  EQ -> glue left right

-- | Replaces one subtree of a node, given with its fields. An unchanged node is not copied.
withLeft, withRight ::
  (a -> Set a -> Set a -> Set a) -> Set a -> a -> Set a -> Set a -> Set a -> Set a
withLeft rebuild set x left right !new = if sameObject new left then set else rebuild x new right
withRight rebuild set x left right !new = if sameObject new right then set else rebuild x left new
{-# INLINE withLeft #-}
{-# INLINE withRight #-}

-- | Replaces both subtrees of a node by subsets or supersets of them.
withBoth :: Set a -> a -> Set a -> Set a -> Set a
withBoth set x !left !right
  | size left + size right + 1 == size set = set
  | otherwise = join x left right
{-# INLINE withBoth #-}

-- | O(log n). Lets an action decide whether an element belongs, given whether it does now.
alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF decide x set = apply <$> decide present
  where
    present = member x set
    apply wanted
      | wanted == present = set
      | wanted = insert x set
      | otherwise = delete x set

-- | O(log n).
member, notMember :: Ord a => a -> Set a -> Bool
member !_ Leaf = False
member x (Node _ y left right) = case compare x y of
  LT -> member x left
  GT -> member x right
  EQ -> True
notMember x set = not (member x set)

-- | O(log n). The nearest element that is less, greater, not greater or not less.
lookupLT, lookupGT, lookupLE, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT !x = lastWhere (< x)
lookupGT !x = firstWhere (> x)
lookupLE !x = lastWhere (<= x)
lookupGE !x = firstWhere (>= x)

-- | The test holds for a suffix, or for a prefix, of the elements.
firstWhere, lastWhere :: (a -> Bool) -> Set a -> Maybe a
firstWhere test = go Leaf
  where
    go !best Leaf = root best
    go best set@(Node _ x left right) = if test x then go set left else go best right
lastWhere test = go Leaf
  where
    go !best Leaf = root best
    go best set@(Node _ x left right) = if test x then go set right else go best left

root :: Set a -> Maybe a
root Leaf = Nothing
root (Node _ x _ _) = Just x

-- | O(1). Whether there are no elements.
null :: Set a -> Bool
null Leaf = True
null Node {} = False

-- | O(m log (n/m + 1)), where m is the smaller size, as for the other operations on two sets.
isSubsetOf, isProperSubsetOf :: Ord a => Set a -> Set a -> Bool
isSubsetOf Leaf _ = True
isSubsetOf (Node 1 x _ _) other = member x other
isSubsetOf (Node count x left right) other = count <= size other && case cut x other of
  Cut below found above -> found && isSubsetOf left below && isSubsetOf right above
isProperSubsetOf set other = size set < size other && isSubsetOf set other

-- | Whether no element is in both.
disjoint :: Ord a => Set a -> Set a -> Bool
disjoint Leaf _ = True
disjoint _ Leaf = True
disjoint (Node 1 x _ _) other = notMember x other
disjoint (Node _ x left right) other = case cut x other of
  Cut below found above -> not found && disjoint left below && disjoint right above

-- | The elements of either set.
union :: Ord a => Set a -> Set a -> Set a
union set Leaf = set
union Leaf other = other
union set (Node 1 x _ _) = insertNew x set
union (Node 1 x _ _) other = insert x other
union set@(Node _ x left right) other = case cut x other of
  Cut below _ above -> withBoth set x (union left below) (union right above)

-- | The elements of any of the sets.
unions :: (Foldable f, Ord a) => f (Set a) -> Set a
unions = Foldable.foldl' union Leaf

-- | The elements of the first set that are not in the second.
difference, (\\) :: Ord a => Set a -> Set a -> Set a
difference Leaf _ = Leaf
difference set Leaf = set
difference set (Node 1 x _ _) = delete x set
difference set@(Node _ x left right) other = case cut x other of
  Cut below True above -> append (difference left below) (difference right above)
  Cut below False above -> withBoth set x (difference left below) (difference right above)
(\\) = difference

-- | The elements of both sets.
intersection :: Ord a => Set a -> Set a -> Set a
intersection Leaf _ = Leaf
intersection _ Leaf = Leaf
intersection set@(Node 1 x _ _) other = if member x other then set else Leaf
intersection set@(Node _ x left right) other = case cut x other of
  Cut below True above -> withBoth set x (intersection left below) (intersection right above)
  Cut below False above -> append (intersection left below) (intersection right above)

-- | O(mn). All the pairs of an element of each.
cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct firsts seconds = finish (foldl' row Bottom firsts)
  where
    row stack a = foldl' (\below b -> push (a, b) below) stack seconds

-- | O(m + n). The elements of both, marked with where they came from.
disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion lefts rights = append (mapMonotonic Left lefts) (mapMonotonic Right rights)

-- | O(n). The elements that pass a test.
filter :: (a -> Bool) -> Set a -> Set a
filter test = go
  where
    go Leaf = Leaf
    go set@(Node _ x left right)
      | test x = withBoth set x (go left) (go right)
      | otherwise = append (go left) (go right)

-- | O(n). The elements that pass a test, and those that fail.
partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition test = toTuple . go
  where
    go Leaf = Pair Leaf Leaf
    go set@(Node _ x left right) = case (go left, go right) of
      (Pair yesLeft noLeft, Pair yesRight noRight)
        | test x -> Pair (withBoth set x yesLeft yesRight) (append noLeft noRight)
        | otherwise -> Pair (append yesLeft yesRight) (withBoth set x noLeft noRight)

-- | O(log n). The test must hold for a prefix of the elements and for no others.
takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
takeWhileAntitone test set = take (prefixLength test set) set
dropWhileAntitone test set = drop (prefixLength test set) set

-- | O(log n). Both 'takeWhileAntitone' and 'dropWhileAntitone'.
spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
spanAntitone test set = splitAt (prefixLength test set) set

prefixLength :: (a -> Bool) -> Set a -> Int
prefixLength test = go 0
  where
    go !count Leaf = count
    go count (Node _ x left right)
      | test x = go (count + size left + 1) right
      | otherwise = go count left

-- | O(log n). The elements below a value, and those above it.
split :: Ord a => a -> Set a -> (Set a, Set a)
split x set = case cut x set of Cut below _ above -> (below, above)

-- | O(log n). Like 'split', and also says whether the value is an element.
splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x set = case cut x set of Cut below found above -> (below, found, above)

-- | O(1). Some pieces of the set, in ascending order.
splitRoot :: Set a -> [Set a]
splitRoot Leaf = []
splitRoot (Node _ x left right) = [left, singleton x, right]

-- | O(log n). The position of an element, from 0.
lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex !x = go 0
  where
    go !_ Leaf = Nothing
    go before (Node _ y left right) = case compare x y of
      LT -> go before left
      GT -> go (before + size left + 1) right
      EQ -> Just $! before + size left

-- | O(log n). The position of an element that must be there.
findIndex :: Ord a => a -> Set a -> Int
findIndex x = maybe (error "Set.findIndex: element is not in the set") id . lookupIndex x

-- | O(log n). The element at a position.
elemAt :: Int -> Set a -> a
elemAt !_ Leaf = error "Set.elemAt: index out of range"
elemAt index (Node _ x left right) = case compare index (size left) of
  LT -> elemAt index left
  GT -> elemAt (index - size left - 1) right
  EQ -> x

-- | O(log n). Removes the element at a position.
deleteAt :: Int -> Set a -> Set a
deleteAt !_ Leaf = error "Set.deleteAt: index out of range"
deleteAt index (Node _ x left right) = case compare index (size left) of
  LT -> balanceRight x (deleteAt index left) right
  GT -> balanceLeft x left (deleteAt (index - size left - 1) right)
  EQ -> glue left right

-- | O(log n). Keeps or removes a number of the least elements.
take, drop :: Int -> Set a -> Set a
take !_ Leaf = Leaf
take wanted set@(Node count x left right)
  | wanted >= count = set
  | wanted <= size left = take wanted left
  | otherwise = join x left (take (wanted - size left - 1) right)
drop !_ Leaf = Leaf
drop unwanted set@(Node _ x left right)
  | unwanted <= 0 = set
  | unwanted <= size left = join x (drop unwanted left) right
  | otherwise = drop (unwanted - size left - 1) right

-- | O(log n). Both 'take' and 'drop'.
splitAt :: Int -> Set a -> (Set a, Set a)
splitAt count set = toTuple (Pair (take count set) (drop count set))

-- | O(n log n). The results of a function on the elements.
map :: Ord b => (a -> b) -> Set a -> Set b
map f = fromList . foldr (\x rest -> f x : rest) []

-- | O(n). The function must be strictly increasing.
mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f = go
  where
    go Leaf = Leaf
    go (Node count x left right) = Node count (f x) (go left) (go right)

-- | O(n). Folds from the right, in ascending order. The primed version is strict.
foldr, foldr', fold :: (a -> b -> b) -> b -> Set a -> b
foldr f end set = go set end
  where
    go Leaf rest = rest
    go (Node 1 x _ _) rest = f x rest
    go (Node _ x left right) rest = go left (f x (go right rest))
foldr' f end set = go set end
  where
    go Leaf !result = result
    go (Node _ x left right) result = go left $! f x $! go right result
fold = foldr

-- | O(n). Folds from the left, in ascending order. The primed version is strict.
foldl, foldl' :: (a -> b -> a) -> a -> Set b -> a
foldl f = go
  where
    go start Leaf = start
    go start (Node _ x left right) = go (f (go start left) x) right
foldl' f = go
  where
    go !result Leaf = result
    go result (Node _ x left right) = let !before = go result left in go (f before x) right

-- | O(log n). The least or greatest element, if there is one.
lookupMin, lookupMax :: Set a -> Maybe a
lookupMin = firstWhere (const True)
lookupMax = lastWhere (const True)

-- | O(log n). The least or greatest element of a set that must not be empty.
findMin, findMax :: Set a -> a
findMin = maybe (error "Set.findMin: empty set has no minimal element") id . lookupMin
findMax = maybe (error "Set.findMax: empty set has no maximal element") id . lookupMax

-- | O(log n). Removes the least or greatest element, if there is one.
deleteMin, deleteMax :: Set a -> Set a
deleteMin = maybe Leaf snd . minView
deleteMax = maybe Leaf snd . maxView

-- | O(log n). Takes the least or greatest element from a set that must not be empty.
deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin = maybe (error message, Leaf) id . minView
  where
    message = "Set.deleteFindMin: can not return the minimal element of an empty set"
deleteFindMax = maybe (error message, Leaf) id . maxView
  where
    message = "Set.deleteFindMax: can not return the maximal element of an empty set"

-- | O(log n). The least or greatest element and the others, unless the set is empty.
minView, maxView :: Set a -> Maybe (a, Set a)
minView Leaf = Nothing
minView (Node _ x left right) = case extractMin x left right of Extracted y rest -> Just (y, rest)
maxView Leaf = Nothing
maxView (Node _ x left right) = case extractMax x left right of Extracted y rest -> Just (y, rest)

-- | O(n). The elements in ascending order, or for 'toDescList' descending. The list is lazy.
elems, toList, toAscList, toDescList :: Set a -> [a]
elems = toAscList
toList = toAscList
toAscList = foldr (:) []
toDescList = foldl (flip (:)) []

-- | A picture of the tree.
showTree :: Show a => Set a -> String
showTree = showTreeWith True False

-- | The flags choose a hanging rather than a rotated picture, and a wide one.
showTreeWith :: Show a => Bool -> Bool -> Set a -> String
showTreeWith hanging wide = draw hanging wide . shape
  where
    shape Leaf = Gap
    shape (Node 1 x _ _) = End (show x)
    shape (Node _ x left right) = Fork (show x) (shape left) (shape right)

-- | O(n). Whether the tree is ordered and balanced.
valid :: Ord a => Set a -> Bool
valid set = isBalanced set && and (zipWith (<) items (tail items))
  where
    items = toAscList set

instance Eq a => Eq (Set a) where
  x == y = size x == size y && toAscList x == toAscList y

instance Ord a => Ord (Set a) where
  compare x y = compare (toAscList x) (toAscList y)

instance Show a => Show (Set a) where
  showsPrec precedence = showsFromList precedence . shows . toAscList

instance (Read a, Ord a) => Read (Set a) where
  readsPrec = readsFromList fromList reads

instance Eq1 Set where
  liftEq equal x y = size x == size y && liftEq equal (toAscList x) (toAscList y)

instance Ord1 Set where
  liftCompare order x y = liftCompare order (toAscList x) (toAscList y)

instance Show1 Set where
  liftShowsPrec _ many precedence = showsFromList precedence . many . toAscList

instance Ord a => Semigroup (Set a) where
  (<>) = union

instance Ord a => Monoid (Set a) where
  mempty = Leaf
  mconcat = unions

instance Foldable.Foldable Set where
  foldMap f = go
    where
      go Leaf = mempty
      go (Node 1 x _ _) = f x
      go (Node _ x left right) = go left <> (f x <> go right)
  foldr = foldr
  foldl = foldl
  foldr' = foldr'
  foldl' = foldl'
  toList = toAscList
  length = size
  null = null
  minimum = findMin
  maximum = findMax
  sum = foldl' (+) 0
  product = foldl' (*) 1

instance NFData a => NFData (Set a) where
  rnf = foldl' (\_ x -> rnf x) ()
