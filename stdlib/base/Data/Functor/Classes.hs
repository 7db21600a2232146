-- | Equality, order, parsing and showing for type constructors, given the same for their arguments.
module Data.Functor.Classes
  ( Eq1 (..), eq1, Ord1 (..), compare1, Show1 (..), showsPrec1
  , Read1 (..), readsPrec1, readPrec1, liftReadListDefault, liftReadListPrecDefault
  , Eq2 (..), eq2, Ord2 (..), compare2, Show2 (..), showsPrec2
  , Read2 (..), readsPrec2, readPrec2, liftReadList2Default, liftReadListPrec2Default
    -- * Writing instances
  , readsData, readsUnaryWith, readsBinaryWith, readData, readUnaryWith, readBinaryWith
  , showsUnaryWith, showsBinaryWith
  ) where

import Data.Functor.Const (Const (..))
import Data.Functor.Identity (Identity (..))
import Gic.Base (NonEmpty (..), (<|>))
import Gic.Read
import Gic.Show (showListWith, showTuple)

class Eq1 f where
  liftEq :: (a -> b -> Bool) -> f a -> f b -> Bool

class Eq1 f => Ord1 f where
  liftCompare :: (a -> b -> Ordering) -> f a -> f b -> Ordering

class Show1 f where
  liftShowsPrec :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> Int -> f a -> ShowS
  liftShowList :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> [f a] -> ShowS
  liftShowList one many = showListWith (liftShowsPrec one many 0)

-- | Define 'liftReadsPrec' or 'liftReadPrec'.
class Read1 f where
  liftReadsPrec :: (Int -> ReadS a) -> ReadS [a] -> Int -> ReadS (f a)
  liftReadList :: (Int -> ReadS a) -> ReadS [a] -> ReadS [f a]
  liftReadPrec :: ReadPrec a -> ReadPrec [a] -> ReadPrec (f a)
  liftReadListPrec :: ReadPrec a -> ReadPrec [a] -> ReadPrec [f a]
  liftReadsPrec one many = readPrec_to_S (onFunctions liftReadPrec one many)
  liftReadList one many = readPrec_to_S (onFunctions liftReadListPrecDefault one many) 0
  liftReadPrec one many = readS_to_Prec (onParsers liftReadsPrec one many)
  liftReadListPrec one many = readS_to_Prec (\_ -> onParsers liftReadList one many)

class Eq2 f where
  liftEq2 :: (a -> b -> Bool) -> (c -> d -> Bool) -> f a c -> f b d -> Bool

class Eq2 f => Ord2 f where
  liftCompare2 :: (a -> b -> Ordering) -> (c -> d -> Ordering) -> f a c -> f b d -> Ordering

class Show2 f where
  liftShowsPrec2
    :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> (Int -> b -> ShowS) -> ([b] -> ShowS)
    -> Int -> f a b -> ShowS
  liftShowList2
    :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> (Int -> b -> ShowS) -> ([b] -> ShowS)
    -> [f a b] -> ShowS
  liftShowList2 a as b bs = showListWith (liftShowsPrec2 a as b bs 0)

-- | Define 'liftReadsPrec2' or 'liftReadPrec2'.
class Read2 f where
  liftReadsPrec2
    :: (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> Int -> ReadS (f a b)
  liftReadList2 :: (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> ReadS [f a b]
  liftReadPrec2 :: ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec (f a b)
  liftReadListPrec2 :: ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec [f a b]
  liftReadsPrec2 a as b bs = readPrec_to_S (onFunctions (onFunctions liftReadPrec2 a as) b bs)
  liftReadList2 a as b bs =
    readPrec_to_S (onFunctions (onFunctions liftReadListPrec2Default a as) b bs) 0
  liftReadPrec2 a as b bs = readS_to_Prec (onParsers (onParsers liftReadsPrec2 a as) b bs)
  liftReadListPrec2 a as b bs =
    readS_to_Prec (\_ -> onParsers (onParsers liftReadList2 a as) b bs)

-- Convert the parsers of an element and of a list between their two forms.
onFunctions :: (ReadPrec a -> ReadPrec [a] -> r) -> (Int -> ReadS a) -> ReadS [a] -> r
onFunctions use one many = use (readS_to_Prec one) (readS_to_Prec (const many))

onParsers :: ((Int -> ReadS a) -> ReadS [a] -> r) -> ReadPrec a -> ReadPrec [a] -> r
onParsers use one many = use (readPrec_to_S one) (readPrec_to_S many 0)

eq1 :: (Eq1 f, Eq a) => f a -> f a -> Bool
eq1 = liftEq (==)

compare1 :: (Ord1 f, Ord a) => f a -> f a -> Ordering
compare1 = liftCompare compare

showsPrec1 :: (Show1 f, Show a) => Int -> f a -> ShowS
showsPrec1 = liftShowsPrec showsPrec showList

readsPrec1 :: (Read1 f, Read a) => Int -> ReadS (f a)
readsPrec1 = liftReadsPrec readsPrec readList

readPrec1 :: (Read1 f, Read a) => ReadPrec (f a)
readPrec1 = liftReadPrec readPrec readListPrec

-- | 'liftReadList' in terms of 'liftReadListPrec'.
liftReadListDefault :: Read1 f => (Int -> ReadS a) -> ReadS [a] -> ReadS [f a]
liftReadListDefault one many = readPrec_to_S (onFunctions liftReadListPrec one many) 0

-- | 'liftReadListPrec' in terms of 'liftReadPrec'.
liftReadListPrecDefault :: Read1 f => ReadPrec a -> ReadPrec [a] -> ReadPrec [f a]
liftReadListPrecDefault one many = readListWith (liftReadPrec one many)

eq2 :: (Eq2 f, Eq a, Eq b) => f a b -> f a b -> Bool
eq2 = liftEq2 (==) (==)

compare2 :: (Ord2 f, Ord a, Ord b) => f a b -> f a b -> Ordering
compare2 = liftCompare2 compare compare

showsPrec2 :: (Show2 f, Show a, Show b) => Int -> f a b -> ShowS
showsPrec2 = liftShowsPrec2 showsPrec showList showsPrec showList

readsPrec2 :: (Read2 f, Read a, Read b) => Int -> ReadS (f a b)
readsPrec2 = liftReadsPrec2 readsPrec readList readsPrec readList

readPrec2 :: (Read2 f, Read a, Read b) => ReadPrec (f a b)
readPrec2 = liftReadPrec2 readPrec readListPrec readPrec readListPrec

-- | 'liftReadList2' in terms of 'liftReadListPrec2'.
liftReadList2Default
  :: Read2 f => (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> ReadS [f a b]
liftReadList2Default a as b bs =
  readPrec_to_S (onFunctions (onFunctions liftReadListPrec2 a as) b bs) 0

-- | 'liftReadListPrec2' in terms of 'liftReadPrec2'.
liftReadListPrec2Default
  :: Read2 f => ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec [f a b]
liftReadListPrec2Default a as b bs = readListWith (liftReadPrec2 a as b bs)

-- | Parses a constructor application, given how to continue after each constructor's name.
readsData :: (String -> ReadS a) -> Int -> ReadS a
readsData continue precedence = readParen (precedence > 10) (concatMap (uncurry continue) . lex)

-- | For 'readsData': the named constructor of one field.
readsUnaryWith :: (Int -> ReadS a) -> String -> (a -> t) -> String -> ReadS t
readsUnaryWith field name constructor found text =
  [(constructor x, rest) | found == name, (x, rest) <- field 11 text]

-- | For 'readsData': the named constructor of two fields.
readsBinaryWith
  :: (Int -> ReadS a) -> (Int -> ReadS b) -> String -> (a -> b -> t) -> String -> ReadS t
readsBinaryWith first second name constructor found text =
  [ (f y, rest)
  | (f, more) <- readsUnaryWith first name constructor found text
  , (y, rest) <- second 11 more ]

-- | Parses a constructor application.
readData :: ReadPrec a -> ReadPrec a
readData = parens . prec 10

-- | For 'readData': the named constructor of one field.
readUnaryWith :: ReadPrec a -> String -> (a -> t) -> ReadPrec t
readUnaryWith field name constructor = expectTokens name >> constructor <$> step field

-- | For 'readData': the named constructor of two fields.
readBinaryWith :: ReadPrec a -> ReadPrec b -> String -> (a -> b -> t) -> ReadPrec t
readBinaryWith first second name constructor = readUnaryWith first name constructor <*> step second

-- | Shows the named constructor of one field.
showsUnaryWith :: (Int -> a -> ShowS) -> String -> Int -> a -> ShowS
showsUnaryWith field name precedence x =
  showParen (precedence > 10) (showString name . showChar ' ' . field 11 x)

-- | Shows the named constructor of two fields.
showsBinaryWith :: (Int -> a -> ShowS) -> (Int -> b -> ShowS) -> String -> Int -> a -> b -> ShowS
showsBinaryWith first second name precedence x y =
  showsUnaryWith (\_ () -> first 11 x . showChar ' ' . second 11 y) name precedence ()

instance Eq1 [] where
  liftEq equal (x : xs) (y : ys) = equal x y && liftEq equal xs ys
  liftEq _ xs ys = null xs && null ys

instance Ord1 [] where
  liftCompare order (x : xs) (y : ys) = order x y <> liftCompare order xs ys
  liftCompare _ xs ys = compare (null ys) (null xs)

instance Show1 [] where
  liftShowsPrec _ many _ = many

instance Read1 [] where
  liftReadPrec _ many = many

instance Eq1 Maybe where
  liftEq equal (Just x) (Just y) = equal x y
  liftEq _ x y = null x && null y

instance Ord1 Maybe where
  liftCompare order (Just x) (Just y) = order x y
  liftCompare _ x y = compare (null y) (null x)

instance Show1 Maybe where
  liftShowsPrec one _ precedence =
    maybe (showString "Nothing") (showsUnaryWith one "Just" precedence)

instance Read1 Maybe where
  liftReadPrec one _ =
    parens (Nothing <$ expectTokens "Nothing") <|> readData (readUnaryWith one "Just" Just)

instance Eq1 NonEmpty where
  liftEq equal (x :| xs) (y :| ys) = liftEq equal (x : xs) (y : ys)

instance Ord1 NonEmpty where
  liftCompare order (x :| xs) (y :| ys) = liftCompare order (x : xs) (y : ys)

instance Show1 NonEmpty where
  liftShowsPrec one many precedence (x :| rest) =
    showParen (precedence > 5) (one 6 x . showString " :| " . many rest)

instance Read1 NonEmpty where
  liftReadPrec one many = parens (prec 5 ((:|) <$> step one <* expectTokens ":|" <*> many))

instance Eq1 Identity where
  liftEq equal (Identity x) (Identity y) = equal x y

instance Ord1 Identity where
  liftCompare order (Identity x) (Identity y) = order x y

instance Show1 Identity where
  liftShowsPrec one _ precedence (Identity x) = showsUnaryWith one "Identity" precedence x

instance Read1 Identity where
  liftReadPrec one _ = readData (readUnaryWith one "Identity" Identity)

instance Eq2 (,) where
  liftEq2 first second (a, b) (a', b') = first a a' && second b b'

instance Ord2 (,) where
  liftCompare2 first second (a, b) (a', b') = first a a' <> second b b'

instance Show2 (,) where
  liftShowsPrec2 first _ second _ _ (a, b) = showTuple [first 0 a, second 0 b]

instance Read2 (,) where
  liftReadPrec2 first _ second _ = parens . reset $
    expectTokens "(" *> ((,) <$> first <* expectTokens "," <*> second) <* expectTokens ")"

instance Eq2 Either where
  liftEq2 left _ (Left x) (Left y) = left x y
  liftEq2 _ right (Right x) (Right y) = right x y
  liftEq2 _ _ _ _ = False

instance Ord2 Either where
  liftCompare2 left _ (Left x) (Left y) = left x y
  liftCompare2 _ right (Right x) (Right y) = right x y
  liftCompare2 _ _ x _ = either (const LT) (const GT) x

instance Show2 Either where
  liftShowsPrec2 left _ right _ precedence =
    either (showsUnaryWith left "Left" precedence) (showsUnaryWith right "Right" precedence)

instance Read2 Either where
  liftReadPrec2 left _ right _ =
    readData (readUnaryWith left "Left" Left <|> readUnaryWith right "Right" Right)

instance Eq2 Const where
  liftEq2 equal _ (Const x) (Const y) = equal x y

instance Ord2 Const where
  liftCompare2 order _ (Const x) (Const y) = order x y

instance Show2 Const where
  liftShowsPrec2 one _ _ _ precedence (Const x) = showsUnaryWith one "Const" precedence x

instance Read2 Const where
  liftReadPrec2 one _ _ _ = readData (readUnaryWith one "Const" Const)

instance Eq a => Eq1 ((,) a) where
  liftEq = liftEq2 (==)

instance Ord a => Ord1 ((,) a) where
  liftCompare = liftCompare2 compare

instance Show a => Show1 ((,) a) where
  liftShowsPrec = liftShowsPrec2 showsPrec showList

instance Read a => Read1 ((,) a) where
  liftReadPrec = liftReadPrec2 readPrec readListPrec

instance Eq a => Eq1 (Either a) where
  liftEq = liftEq2 (==)

instance Ord a => Ord1 (Either a) where
  liftCompare = liftCompare2 compare

instance Show a => Show1 (Either a) where
  liftShowsPrec = liftShowsPrec2 showsPrec showList

instance Read a => Read1 (Either a) where
  liftReadPrec = liftReadPrec2 readPrec readListPrec

instance Eq a => Eq1 (Const a) where
  liftEq = liftEq2 (==)

instance Ord a => Ord1 (Const a) where
  liftCompare = liftCompare2 compare

instance Show a => Show1 (Const a) where
  liftShowsPrec = liftShowsPrec2 showsPrec showList

instance Read a => Read1 (Const a) where
  liftReadPrec = liftReadPrec2 readPrec readListPrec
