-- | Finite sets of 'Int', as binary tries of bitmaps. Import this module qualified.
--
-- W in a cost is the number of bits in a key, and a path is never longer than the number of keys.
module Data.IntSet
  ( IntSet, Key
    -- * Building
  , empty, singleton, fromList, fromAscList, fromDistinctAscList, insert, delete, alterF
    -- * Queries
  , member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size
  , isSubsetOf, isProperSubsetOf, disjoint
    -- * Combining
  , union, unions, difference, (\\), intersection
    -- * Filtering
  , filter, partition, split, splitMember, splitRoot
    -- * Maps and folds
  , map, mapMonotonic, foldr, foldl, foldr', foldl', fold
    -- * Least and greatest
  , findMin, findMax, deleteMin, deleteMax, deleteFindMin, deleteFindMax, minView, maxView
    -- * Lists
  , elems, toList, toAscList, toDescList
    -- * Debugging
  , showTree, showTreeWith
  ) where

import Data.Foldable qualified as Foldable
import Gic.Container
import Gic.Container.Drawing
import Gic.Container.Trie
import Gic.IntSet.Tree
import Gic.NFData
import Gic.Prim (intAnd, intOr, intPopCount, intXor)
import Prelude hiding (filter, foldl, foldr, map, null)

infixl 9 \\

-- | The set with no elements.
empty :: IntSet
empty = Nil

-- | O(1). A set with one element.
singleton :: Key -> IntSet
singleton key = Block (baseOf key) (bitOf key)

-- | O(nW). Neighbours in the list that share a block are added together.
fromList, fromAscList, fromDistinctAscList :: [Key] -> IntSet
fromList = start Nil
  where
    start !set [] = set
    start set (key : rest) = gather set (baseOf key) (bitOf key) rest
    gather !set !base !bits (key : rest)
      | baseOf key == base = gather set base (bits `intOr` bitOf key) rest
    gather set base bits rest = start (insertBlock base bits set) rest
fromAscList = fromList
fromDistinctAscList = fromList

-- | O(W). Adds or removes an element.
insert, delete :: Key -> IntSet -> IntSet
insert key = insertBlock (baseOf key) (bitOf key)
delete key = deleteBlock (baseOf key) (bitOf key)

without :: Int -> Int -> Int
without bits unwanted = bits `intAnd` (unwanted `intXor` (-1))

deleteBlock :: Key -> Int -> IntSet -> IntSet
deleteBlock !base !bits set = case set of
  Branch pivot left right
    | base `outside` pivot -> set
    | base < pivot -> branch pivot (deleteBlock base bits left) right
    | otherwise -> branch pivot left (deleteBlock base bits right)
  Block other old | other == base -> block base (old `without` bits)
  _ -> set

-- | O(W). Lets an action decide whether an element belongs, given whether it does now.
alterF :: Functor f => (Bool -> f Bool) -> Key -> IntSet -> f IntSet
alterF decide key set = apply <$> decide present
  where
    present = member key set
    apply wanted
      | wanted == present = set
      | wanted = insert key set
      | otherwise = delete key set

-- | O(W).
member, notMember :: Key -> IntSet -> Bool
member key set = bitsAt (baseOf key) set `intAnd` bitOf key /= 0
notMember key set = not (member key set)

-- | O(W). The nearest element that is less, greater, not greater or not less.
lookupLT, lookupGT, lookupLE, lookupGE :: Key -> IntSet -> Maybe Key
lookupLT key set = if key == minBound then Nothing else lookupLE (key - 1) set
lookupGT key set = if key == maxBound then Nothing else lookupGE (key + 1) set
lookupLE !key = go Nil
  where
    go !lower (Branch pivot left right) = if key < pivot then go lower left else go left right
    go _ (Block base bits)
      | let found = bits `without` above key base bits, found /= 0 = Just $! base + highestBit found
    go lower _ = if null lower then Nothing else Just $! findMax lower
lookupGE !key = go Nil
  where
    go !higher (Branch pivot left right) = if key < pivot then go right left else go higher right
    go _ (Block base bits)
      | let found = bits `without` below key base bits, found /= 0 = Just $! base + lowestBit found
    go higher _ = if null higher then Nothing else Just $! findMin higher

-- | The bits of a block that stand for elements below or above a key.
below, above :: Key -> Key -> Int -> Int
below key base bits = case compare base (baseOf key) of
  LT -> bits
  EQ -> bits `intAnd` (bitOf key - 1)
  GT -> 0
above key base bits = case compare base (baseOf key) of
  LT -> 0
  EQ -> bits `intAnd` (-2 * bitOf key)
  GT -> bits

-- | O(1). Whether there are no elements.
null :: IntSet -> Bool
null Nil = True
null _ = False

-- | O(n). The number of elements.
size :: IntSet -> Int
size (Branch _ left right) = size left + size right
size (Block _ bits) = intPopCount bits
size Nil = 0

-- | O(m + n), as for the other operations on two sets.
isSubsetOf, isProperSubsetOf :: IntSet -> IntSet -> Bool
isSubsetOf Nil _ = True
isSubsetOf (Block base bits) other = bits `without` bitsAt base other == 0
isSubsetOf set@(Branch pivot1 left1 right1) (Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> isSubsetOf left1 left2 && isSubsetOf right1 right2
    FirstInLeft -> isSubsetOf set left2
    FirstInRight -> isSubsetOf set right2
    _ -> False
isSubsetOf _ _ = False
isProperSubsetOf set other = isSubsetOf set other && set /= other

-- | Whether no element is in both.
disjoint :: IntSet -> IntSet -> Bool
disjoint set@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> disjoint left1 left2 && disjoint right1 right2
    SecondInLeft -> disjoint left1 other
    SecondInRight -> disjoint right1 other
    FirstInLeft -> disjoint set left2
    FirstInRight -> disjoint set right2
    Apart -> True
disjoint set other = null (intersection set other)

-- | The elements of either set.
union :: IntSet -> IntSet -> IntSet
union Nil other = other
union set Nil = set
union (Block base bits) other = insertBlock base bits other
union set (Block base bits) = insertBlock base bits set
union set@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> Branch pivot1 (union left1 left2) (union right1 right2)
    SecondInLeft -> Branch pivot1 (union left1 other) right1
    SecondInRight -> Branch pivot1 left1 (union right1 other)
    FirstInLeft -> Branch pivot2 (union set left2) right2
    FirstInRight -> Branch pivot2 left2 (union set right2)
    Apart -> link pivot1 set pivot2 other

-- | The elements of any of the sets.
unions :: Foldable f => f IntSet -> IntSet
unions = Foldable.foldl' union Nil

-- | The elements of the first set that are not in the second.
difference, (\\) :: IntSet -> IntSet -> IntSet
difference Nil _ = Nil
difference set Nil = set
difference (Block base bits) other = block base (bits `without` bitsAt base other)
difference set (Block base bits) = deleteBlock base bits set
difference set@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> branch pivot1 (difference left1 left2) (difference right1 right2)
    SecondInLeft -> branch pivot1 (difference left1 other) right1
    SecondInRight -> branch pivot1 left1 (difference right1 other)
    FirstInLeft -> difference set left2
    FirstInRight -> difference set right2
    Apart -> set
(\\) = difference

-- | The elements of both sets.
intersection :: IntSet -> IntSet -> IntSet
intersection Nil _ = Nil
intersection _ Nil = Nil
intersection (Block base bits) other = block base (bits `intAnd` bitsAt base other)
intersection set (Block base bits) = block base (bits `intAnd` bitsAt base set)
intersection set@(Branch pivot1 left1 right1) other@(Branch pivot2 left2 right2) =
  case overlap pivot1 pivot2 of
    Same -> branch pivot1 (intersection left1 left2) (intersection right1 right2)
    SecondInLeft -> intersection left1 other
    SecondInRight -> intersection right1 other
    FirstInLeft -> intersection set left2
    FirstInRight -> intersection set right2
    Apart -> Nil

-- | O(n). The elements that pass a test.
filter :: (Key -> Bool) -> IntSet -> IntSet
filter test = go
  where
    go (Branch pivot left right) = branch pivot (go left) (go right)
    go (Block base bits) = block base (foldlBits' keep 0 base bits)
    go Nil = Nil
    keep kept key = if test key then kept `intOr` bitOf key else kept

-- | O(n). The elements that pass a test, and those that fail.
partition :: (Key -> Bool) -> IntSet -> (IntSet, IntSet)
partition test set = let passed = filter test set in toTuple (Pair passed (difference set passed))

-- | O(W). The elements below a value, and those above it.
split :: Key -> IntSet -> (IntSet, IntSet)
split !key = toTuple . go
  where
    go (Branch pivot left right)
      | key < pivot = case go left of Pair low high -> Pair low (branch pivot high right)
      | otherwise = case go right of Pair low high -> Pair (branch pivot left low) high
    go (Block base bits) = Pair (block base (below key base bits)) (block base (above key base bits))
    go Nil = Pair Nil Nil

-- | O(W). Like 'split', and also says whether the value is an element.
splitMember :: Key -> IntSet -> (IntSet, Bool, IntSet)
splitMember key set = case split key set of (low, high) -> (low, member key set, high)

-- | O(1). Some pieces of the set, in ascending order.
splitRoot :: IntSet -> [IntSet]
splitRoot (Branch _ left right) = [left, right]
splitRoot set = [set | not (null set)]

-- | O(nW). The results of a function on the elements.
map, mapMonotonic :: (Key -> Key) -> IntSet -> IntSet
map f = fromList . foldr (\key rest -> f key : rest) []
mapMonotonic = map

-- | O(n). Folds from the right, in ascending order. The primed version is strict.
foldr, foldr', fold :: (Key -> b -> b) -> b -> IntSet -> b
foldr f end set = go set end
  where
    go (Branch _ left right) rest = go left (go right rest)
    go (Block base bits) rest = foldrBits f rest base bits
    go Nil rest = rest
foldr' f end set = go set end
  where
    go (Branch _ left right) !result = go left (go right result)
    go (Block base bits) result = foldrBits (\key !later -> f key later) result base bits
    go Nil result = result
fold = foldr

-- | O(n). Folds from the left, in ascending order. The primed version is strict.
foldl, foldl' :: (a -> Key -> a) -> a -> IntSet -> a
foldl f = go
  where
    go start (Branch _ left right) = go (go start left) right
    go start (Block base bits) =
      let !key = base + highestBit bits in f (go start (block base (bits `intXor` bitOf key))) key
    go start Nil = start
foldl' f = go
  where
    go !result (Branch _ left right) = go (go result left) right
    go result (Block base bits) = foldlBits' f result base bits
    go result Nil = result

-- | O(W). The least or greatest element of a set that must not be empty.
findMin, findMax :: IntSet -> Key
findMin (Branch _ left _) = findMin left
findMin (Block base bits) = base + lowestBit bits
findMin Nil = error "findMin: empty set has no minimal element"
findMax (Branch _ _ right) = findMax right
findMax (Block base bits) = base + highestBit bits
findMax Nil = error "findMax: empty set has no maximal element"

-- | O(W). Removes the least or greatest element, if there is one.
deleteMin, deleteMax :: IntSet -> IntSet
deleteMin (Branch pivot left right) = branch pivot (deleteMin left) right
deleteMin (Block base bits) = block base (withoutLowest bits)
deleteMin Nil = Nil
deleteMax (Branch pivot left right) = branch pivot left (deleteMax right)
deleteMax (Block base bits) = block base (bits `intXor` bitOf (highestBit bits))
deleteMax Nil = Nil

-- | O(W). Takes the least or greatest element from a set that must not be empty.
deleteFindMin, deleteFindMax :: IntSet -> (Key, IntSet)
deleteFindMin = maybe (error "deleteFindMin: empty set has no minimal element") id . minView
deleteFindMax = maybe (error "deleteFindMax: empty set has no maximal element") id . maxView

-- | O(W). The least or greatest element and the others, unless the set is empty.
minView, maxView :: IntSet -> Maybe (Key, IntSet)
minView set = if null set then Nothing else Just $! toTuple (Pair (findMin set) (deleteMin set))
maxView set = if null set then Nothing else Just $! toTuple (Pair (findMax set) (deleteMax set))

-- | O(n). The elements in ascending order, or for 'toDescList' descending. The list is lazy.
elems, toList, toAscList, toDescList :: IntSet -> [Key]
elems = toAscList
toList = toAscList
toAscList = foldr (:) []
toDescList = foldl (flip (:)) []

-- | A picture of the trie.
showTree :: IntSet -> String
showTree = showTreeWith True False

-- | The flags choose a hanging rather than a rotated picture, and a wide one.
showTreeWith :: Bool -> Bool -> IntSet -> String
showTreeWith hanging wide = draw hanging wide . shape
  where
    shape (Branch 0 negative others) = Fork "*" (shape others) (shape negative)
    shape (Branch _ left right) = Fork "*" (shape left) (shape right)
    shape (Block base bits) = End (' ' : show base ++ " + " ++ show (toAscList (Block 0 bits)))
    shape Nil = Gap

-- Equal sets have the same shape.
deriving instance Eq IntSet

instance Ord IntSet where
  compare x y = compare (toAscList x) (toAscList y)

instance Show IntSet where
  showsPrec precedence = showsFromList precedence . shows . toAscList

instance Read IntSet where
  readsPrec = readsFromList fromList reads

instance Semigroup IntSet where
  (<>) = union

instance Monoid IntSet where
  mempty = Nil
  mconcat = unions

instance NFData IntSet where
  rnf !_ = ()
