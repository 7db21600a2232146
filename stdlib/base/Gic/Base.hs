{-# LANGUAGE AllowAmbiguousTypes, FunctionalDependencies, GADTs, NoImplicitPrelude #-}

-- | The classes and functions on which the rest of the library, and desugared code, rest.
module Gic.Base
  ( -- * Types
    Bool (..), Ordering (..), Int, Char, IO, String, Maybe (..), Either (..), NonEmpty (..)
    -- * Classes
  , Eq (..), Ord (..), Functor (..), Applicative (..), Monad (..), MonadFail (..)
  , Alternative (..), MonadPlus (..), IsString (..), Coercible, HasField (..)
    -- * Functions
  , id, const, (.), flip, ($), ($!), seq, coerce, until, asTypeOf
  , (&&), (||), not, otherwise, thenCompare
  , fst, snd, curry, uncurry, maybe, either
  , (<$>), (=<<), (<**>), liftA, liftA3, liftM, liftM2, ap, join, when, unless, void, guard
  , ord, unsafeChr, minInt, maxInt
    -- * Lists
  , foldr, build, map, (++), lookAhead, concatMap, eqString, unpackString, unpackAppend
    -- * Failure
  , error, errorWithoutStackTrace, undefined
  , divideByZeroError, overflowError, underflowError, zeroDenominatorError
  , patternMatchError, recordSelectorError, recordConstructionError, recordUpdateError
  , noMethodError
  ) where

import Gic.Prim
import Gic.Types

infixr 9 .
infixr 5 ++, :|
infix 4 ==, /=, <, <=, >, >=
infixl 4 <$>, <$, <*>, <*, *>, <**>
infixr 3 &&
infixl 3 <|>
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<, `thenCompare`
infixr 0 $, $!

-- | Text, as a list of characters.
type String = [Char]

-- | An optional value.
data Maybe a = Nothing | Just a

-- | A value of one of two types. By convention, 'Left' is a failure.
data Either a b = Left a | Right b

-- | A list with at least one element.
data NonEmpty a = a :| [a]

-- Classes

-- | Types with an equality test. Define either method.
class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

-- | Totally ordered types. Define 'compare' or '<='.
class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y
    | x == y = EQ
    | x <= y = LT
    | otherwise = GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

-- | Structures whose contents can be mapped over.
class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  value <$ structure = fmap (\_ -> value) structure

-- | Functors whose effects can be run in sequence. Define 'pure', and '<*>' or 'liftA2'.
class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  first <*> second = liftA2 id first second
  liftA2 f first second = fmap f first <*> second
  first *> second = (id <$ first) <*> second
  first <* second = liftA2 const first second

-- | Applicative functors in which an effect may depend on an earlier result.
class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  first >> second = first >>= \_ -> second
  return = pure

-- | Monads in which a pattern in a @do@ block may fail.
class Monad m => MonadFail m where
  fail :: String -> m a

-- | Applicative functors with failure and choice.
class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  -- | One or more.
  some :: f a -> f [a]
  -- | Zero or more.
  many :: f a -> f [a]
  some item = let items = liftA2 (:) item (items <|> pure []) in items
  many item = let items = liftA2 (:) item items <|> pure [] in items

-- | Monads with failure and choice.
class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

-- | The types of string literals under @OverloadedStrings@.
class IsString a where
  fromString :: String -> a

-- | Holds when two types differ only by newtypes. The compiler provides the instances.
class Coercible a b

-- | Holds when the record @r@ has a field @x@ of type @a@.
class HasField (x :: Symbol) r a | x r -> a where
  getField :: r -> a

-- Functions

-- | The identity function.
id :: a -> a
id x = x

-- | A function that ignores its second argument.
const :: a -> b -> a
const x _ = x

-- | Composition.
(.) :: (b -> c) -> (a -> b) -> a -> c
f . g = \x -> f (g x)
{-# INLINE (.) #-}

-- | Swaps a function's first two arguments.
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

-- | Application, with the lowest precedence.
($) :: (a -> b) -> a -> b
f $ x = f x
{-# INLINE ($) #-}

-- | Application that evaluates the argument first.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x
{-# INLINE ($!) #-}

-- | Converts, at no cost, between types that differ only by newtypes.
coerce :: Coercible a b => a -> b
coerce x = changeType x
{-# INLINE coerce #-}

-- | Applies a function until a condition holds.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done step = go
  where
    go x = if done x then x else go (step x)

-- | 'const', for two arguments of one type.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

-- | Conjunction, lazy in its second argument.
(&&) :: Bool -> Bool -> Bool
x && y = if x then y else False
{-# INLINE (&&) #-}

-- | Disjunction, lazy in its second argument.
(||) :: Bool -> Bool -> Bool
x || y = if x then True else y
{-# INLINE (||) #-}

-- | Negation.
not :: Bool -> Bool
not x = if x then False else True
{-# INLINE not #-}

-- | 'True', for the last guard.
otherwise :: Bool
otherwise = True

-- | The first comparison, or the second when the first is a tie.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare first second = case first of { LT -> LT; EQ -> second; GT -> GT }
{-# INLINE thenCompare #-}

-- | The first component of a pair.
fst :: (a, b) -> a
fst (x, _) = x

-- | The second component of a pair.
snd :: (a, b) -> b
snd (_, y) = y

-- | Turns a function of a pair into a function of two arguments.
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

-- | Turns a function of two arguments into a function of a pair, which it matches lazily.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

-- | Case analysis of a 'Maybe'.
maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent _ Nothing = absent
maybe _ present (Just x) = present x

-- | Case analysis of an 'Either'.
either :: (a -> c) -> (b -> c) -> Either a b -> c
either left _ (Left x) = left x
either _ right (Right y) = right y

-- | Infix 'fmap'.
(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap
{-# INLINE (<$>) #-}

-- | '>>=' with its arguments swapped.
(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< action = action >>= next
{-# INLINE (=<<) #-}

-- | Like '<*>', but the argument comes, and runs, first.
(<**>) :: Applicative f => f a -> f (a -> b) -> f b
argument <**> function = liftA2 (\x f -> f x) argument function

-- | 'fmap' in terms of 'Applicative'.
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f action = pure f <*> action

-- | Combines the results of three actions.
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f first second third = liftA2 f first second <*> third

-- | 'fmap' in terms of 'Monad'.
liftM :: Monad m => (a -> b) -> m a -> m b
liftM f action = action >>= \x -> return (f x)

-- | 'liftA2' in terms of 'Monad'.
liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f first second = first >>= \x -> second >>= \y -> return (f x y)

-- | '<*>' in terms of 'Monad'.
ap :: Monad m => m (a -> b) -> m a -> m b
ap function argument = function >>= \f -> argument >>= \x -> return (f x)

-- | Runs an action, and then the action that it gives.
join :: Monad m => m (m a) -> m a
join action = action >>= id

-- | Runs an action if a condition holds.
when :: Applicative f => Bool -> f () -> f ()
when condition action = if condition then action else pure ()
{-# INLINE when #-}

-- | Runs an action if a condition does not hold.
unless :: Applicative f => Bool -> f () -> f ()
unless condition action = if condition then pure () else action
{-# INLINE unless #-}

-- | Discards a result.
void :: Functor f => f a -> f ()
void action = () <$ action

-- | Fails unless a condition holds.
guard :: Alternative f => Bool -> f ()
guard condition = if condition then pure () else empty
{-# INLINE guard #-}

-- | A character's code point.
ord :: Char -> Int
ord c = charToInt c

-- | The character at a code point, which must be in range.
unsafeChr :: Int -> Char
unsafeChr n = intToChar n

-- | The bounds of 'Int'.
minInt, maxInt :: Int
minInt = intShiftLeft 1 63
maxInt = 0x7FFFFFFFFFFFFFFF

-- Lists

-- | Replaces a list's constructors.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr step end list = go list
  where
    go [] = end
    go (x : rest) = step x (go rest)

-- | Makes a list from a function of its constructors, in a way that fuses with 'foldr'.
build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build produce = produce (:) []

-- | Applies a function to each element.
map, mapFused :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : rest) = f x : map f rest
mapFused f list = build (\cons nil -> foldr (\x rest -> cons (f x) rest) nil list)
{-# FUSE map mapFused #-}

-- | Joins two lists. The fused form only consumes: producing would copy the second list.
(++), appendFused :: [a] -> [a] -> [a]
[] ++ second = second
(x : rest) ++ second = appendAhead lookAhead x rest second
appendFused first second = foldr (:) second first
{-# FUSE (++) appendFused #-}

-- | A lazy list function may go on through this many cells that are already evaluated. That is
-- cheaper than a suspension for each, and wastes little if they are never needed.
lookAhead :: Int
lookAhead = 12

appendAhead :: Int -> a -> [a] -> [a] -> [a]
appendAhead !steps x rest second
  | steps /= 0 && isEvaluated rest = case rest of
      [] -> x : second
      y : others -> let !later = appendAhead (intSubtract steps 1) y others second in x : later
  | otherwise = x : (rest ++ second)

-- | Maps each element to a list, and joins the lists.
concatMap, concatMapFused :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : rest) = case f x of
  [] -> concatMap f rest
  y : ys -> y : (ys ++ concatMap f rest)
concatMapFused f list = build (\cons nil -> foldr (\x rest -> foldr cons rest (f x)) nil list)
{-# FUSE concatMap concatMapFused #-}

-- | Equality of strings, for literal patterns.
eqString :: String -> String -> Bool
eqString [] [] = True
eqString (x : xs) (y : ys) = x == y && eqString xs ys
eqString _ _ = False

-- | Decodes a string literal.
unpackString :: Bytes -> String
unpackString bytes = unpackAppend bytes []
{-# NOINLINE unpackString #-}

-- | Decodes well-formed UTF-8 in front of a string.
unpackAppend :: Bytes -> String -> String
unpackAppend bytes after = if byteCount bytes == 0 then after else unpackFrom bytes 0 after
{-# NOINLINE unpackAppend #-}

-- Decodes from an offset before the end, eagerly up to the next multiple of 64 bytes.
unpackFrom :: Bytes -> Int -> String -> String
unpackFrom !bytes !offset after = continue (intAnd lead (intShiftRight 0x7F ones)) (intAdd offset 1)
  where
    !lead = index8 bytes offset
    -- The first byte of a character starts with as many ones as it has bytes, unless it has only one.
    !ones = intLeadingZeros (intXor (intShiftLeft lead 56) (intSubtract 0 1))
    continue :: Int -> Int -> String
    continue !code !at
      | at == byteCount bytes = done after
      | intAnd (index8 bytes at) 0xC0 == 0x80 =
          continue (intOr (intShiftLeft code 6) (intAnd (index8 bytes at) 0x3F)) (intAdd at 1)
      | intXor offset at >= 64 = done (unpackFrom bytes at after)
      | otherwise = done $! unpackFrom bytes at after
      where
        done :: String -> String
        done rest = let !c = intToChar code in c : rest

-- Failure

-- | Stops with a message, by throwing @ErrorCall@.
error, errorWithoutStackTrace :: String -> a
error message = raise (RaisedError message)
errorWithoutStackTrace message = raise (RaisedError message)

-- | A value that fails when it is evaluated.
undefined :: a
undefined = error "Prelude.undefined"

-- | The arithmetic exceptions.
divideByZeroError, overflowError, underflowError, zeroDenominatorError :: a
divideByZeroError = raise RaisedDivideByZero
overflowError = raise RaisedOverflow
underflowError = raise RaisedUnderflow
zeroDenominatorError = raise RaisedZeroDenominator

-- | The failures of desugared code. The argument is the whole message, which is not yet decoded, so
-- that a place that can fail allocates nothing.
patternMatchError, recordSelectorError, recordConstructionError :: Bytes -> a
patternMatchError message = raise (RaisedFailure FailedMatch (unpackString message))
recordSelectorError message = raise (RaisedFailure FailedSelection (unpackString message))
recordConstructionError message = raise (RaisedFailure FailedConstruction (unpackString message))

recordUpdateError, noMethodError :: Bytes -> a
recordUpdateError message = raise (RaisedFailure FailedUpdate (unpackString message))
noMethodError message = raise (RaisedFailure FailedMethod (unpackString message))

-- Equality and order

instance Eq Int where
  x == y = intEqual x y
  x /= y = intNotEqual x y

instance Ord Int where
  compare x y
    | intLess x y = LT
    | intEqual x y = EQ
    | otherwise = GT
  x < y = intLess x y
  x <= y = intLessEqual x y
  x > y = intLess y x
  x >= y = intLessEqual y x

instance Eq Char where
  x == y = ord x == ord y
  x /= y = ord x /= ord y

instance Ord Char where
  compare x y = compare (ord x) (ord y)
  x < y = ord x < ord y
  x <= y = ord x <= ord y
  x > y = ord x > ord y
  x >= y = ord x >= ord y

instance Eq Bool where
  x == y = if x then y else not y

instance Ord Bool where
  compare x y = compare (boolToInt x) (boolToInt y)

instance Eq Ordering where
  x == y = constructorIndex x == constructorIndex y

instance Ord Ordering where
  compare x y = compare (constructorIndex x) (constructorIndex y)

instance Eq () where
  () == () = True

instance Ord () where
  compare () () = EQ

instance Eq a => Eq [a] where
  (==) = equalLists

equalLists :: Eq a => [a] -> [a] -> Bool
equalLists [] [] = True
equalLists (x : xs) (y : ys) = x == y && equalLists xs ys
equalLists _ _ = False

instance Ord a => Ord [a] where
  compare = compareLists

compareLists :: Ord a => [a] -> [a] -> Ordering
compareLists [] [] = EQ
compareLists [] (_ : _) = LT
compareLists (_ : _) [] = GT
compareLists (x : xs) (y : ys) = compare x y `thenCompare` compareLists xs ys

instance Eq a => Eq (Maybe a) where
  Nothing == Nothing = True
  Just x == Just y = x == y
  _ == _ = False

instance Ord a => Ord (Maybe a) where
  compare Nothing Nothing = EQ
  compare Nothing (Just _) = LT
  compare (Just _) Nothing = GT
  compare (Just x) (Just y) = compare x y

instance (Eq a, Eq b) => Eq (Either a b) where
  Left x == Left y = x == y
  Right x == Right y = x == y
  _ == _ = False

instance (Ord a, Ord b) => Ord (Either a b) where
  compare (Left x) (Left y) = compare x y
  compare (Left _) (Right _) = LT
  compare (Right _) (Left _) = GT
  compare (Right x) (Right y) = compare x y

instance Eq a => Eq (NonEmpty a) where
  (x :| xs) == (y :| ys) = x == y && xs == ys

instance Ord a => Ord (NonEmpty a) where
  compare (x :| xs) (y :| ys) = compare x y `thenCompare` compare xs ys

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a, b) (a', b') = compare a a' `thenCompare` compare b b'

instance a ~ Char => IsString [a] where
  fromString text = text

-- Functors and monads

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  functions <*> arguments = concatMap (\f -> map f arguments) functions
  liftA2 f first second = concatMap (\x -> map (f x) second) first
  first *> second = concatMap (\_ -> second) first

instance Monad [] where
  list >>= f = concatMap f list

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure = Just
  (<*>) = ap
  liftA2 = liftM2
  first *> second = first >>= \_ -> second

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= next = next x

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> second = second
  first <|> _ = first

instance MonadPlus Maybe

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure = Right
  (<*>) = ap
  liftA2 = liftM2
  first *> second = first >>= \_ -> second

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= next = next x

instance Functor NonEmpty where
  fmap f ~(x :| rest) = f x :| map f rest

instance Applicative NonEmpty where
  pure x = x :| []
  (<*>) = ap

instance Monad NonEmpty where
  ~(x :| rest) >>= f = y :| (ys ++ concatMap (\z -> case f z of w :| ws -> w : ws) rest)
    where
      y :| ys = f x

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure = const
  f <*> g = \r -> f r (g r)
  liftA2 combine f g = \r -> combine (f r) (g r)

instance Monad ((->) r) where
  f >>= next = \r -> next (f r) r

instance Functor ((,) a) where
  fmap f (a, b) = (a, f b)

instance Functor IO where
  fmap f action = bindIO action (\x -> returnIO (f x))

instance Applicative IO where
  pure x = returnIO x
  function <*> argument = bindIO function (\f -> bindIO argument (\x -> returnIO (f x)))
  liftA2 f first second = bindIO first (\x -> bindIO second (\y -> returnIO (f x y)))
  first *> second = bindIO first (\_ -> second)

instance Monad IO where
  action >>= next = bindIO action next
