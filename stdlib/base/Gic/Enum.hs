{-# LANGUAGE NoImplicitPrelude #-}

-- | Enumerations and bounds.
module Gic.Enum
  ( Enum (..), Bounded (..), boundedEnumFrom, boundedEnumFromThen, chr
  , derivedSucc, derivedPred, derivedToEnum, derivedEnumFromTo, derivedEnumFromThen
  ) where

import Gic.Base
import Gic.Num
import Gic.Prim
import Gic.Show

-- | Types with a least and a greatest value.
class Bounded a where
  minBound, maxBound :: a

-- | Types whose values can be counted through. Define 'toEnum' and 'fromEnum'.
class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  -- | @[x ..]@
  enumFrom :: a -> [a]
  -- | @[x, y ..]@
  enumFromThen :: a -> a -> [a]
  -- | @[x .. z]@
  enumFromTo :: a -> a -> [a]
  -- | @[x, y .. z]@
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum (range (fromEnum x) maxInt)
  enumFromThen x y = map toEnum (enumFromThen (fromEnum x) (fromEnum y))
  enumFromTo x z = map toEnum (range (fromEnum x) (fromEnum z))
  enumFromThenTo x y z = map toEnum (steppedRange (fromEnum x) (fromEnum y) (fromEnum z))

-- | An 'enumFrom' that stops at the type's bound.
boundedEnumFrom :: (Enum a, Bounded a) => a -> [a]
boundedEnumFrom x = enumFromTo x maxBound

-- | An 'enumFromThen' that stops at the type's bound.
boundedEnumFromThen :: (Enum a, Bounded a) => a -> a -> [a]
boundedEnumFromThen x y =
  enumFromThenTo x y (if fromEnum y >= fromEnum x then maxBound else minBound)

range, rangeFused :: Int -> Int -> [Int]
range first final = if first > final then [] else go first
  where
    go :: Int -> [Int]
    go !n = n : if n == final then [] else go (n + 1)
rangeFused first final = build (\cons nil ->
  let go !n = cons n (if n == final then nil else go (n + 1))
   in if first > final then nil else go first)
{-# FUSE range rangeFused #-}

-- The loop carries the unsigned distance to the limit, so one test serves both directions and
-- nothing overflows.
steppedRange, steppedRangeFused :: Int -> Int -> Int -> [Int]
steppedRange first second limit = foldSteps (:) [] first second limit
steppedRangeFused first second limit = build (\cons nil -> foldSteps cons nil first second limit)
{-# FUSE steppedRange steppedRangeFused #-}

foldSteps :: (Int -> b -> b) -> b -> Int -> Int -> Int -> b
foldSteps cons nil !first !second !limit
  | if rising then first > limit else first < limit = nil
  | otherwise = go first (if rising then limit - first else first - limit)
  where
    !rising = second >= first
    !step = second - first
    !stride = if rising then step else negate step
    go !n !room = cons n (if wordLess room stride then nil else go (n + step) (room - stride))
{-# INLINE foldSteps #-}

-- | For derived instances, given the type's name and the position of its last constructor.
derivedSucc, derivedPred :: String -> Int -> a -> a
derivedSucc name final x
  | constructorIndex x == final = stepError "succ" name "last"
  | otherwise = constructorAt (constructorIndex x + 1)
derivedPred name _ x
  | constructorIndex x == 0 = stepError "pred" name "first"
  | otherwise = constructorAt (constructorIndex x - 1)

derivedToEnum :: String -> Int -> Int -> a
derivedToEnum name final n
  | wordLessEqual n final = constructorAt n
  | otherwise = positionError name final n

derivedEnumFromTo :: a -> a -> [a]
derivedEnumFromTo x z = map constructorAt (range (constructorIndex x) (constructorIndex z))

derivedEnumFromThen :: Int -> a -> a -> [a]
derivedEnumFromThen final x y =
  map constructorAt (steppedRange first second (if first > second then 0 else final))
  where
    first = constructorIndex x
    second = constructorIndex y

stepError :: String -> String -> String -> a
stepError method name end = error $
  method ++ "{" ++ name ++ "}: tried to take `" ++ method ++ "' of " ++ end ++ " tag in enumeration"
{-# NOINLINE stepError #-}

positionError :: String -> Int -> Int -> a
positionError name final n = error $
  "toEnum{" ++ name ++ "}: tag (" ++ show n ++ ") is outside of enumeration's range (0,"
    ++ show final ++ ")"
{-# NOINLINE positionError #-}

instance Bounded Int where
  minBound = minInt
  maxBound = maxInt

instance Enum Int where
  succ n
    | n == maxInt = error "Prelude.Enum.succ{Int}: tried to take `succ' of maxBound"
    | otherwise = n + 1
  pred n
    | n == minInt = error "Prelude.Enum.pred{Int}: tried to take `pred' of minBound"
    | otherwise = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom x = range x maxInt
  enumFromThen x y = steppedRange x y (if y >= x then maxInt else minInt)
  enumFromTo x z = range x z
  enumFromThenTo x y z = steppedRange x y z

-- | The character at a code point.
chr :: Int -> Char
chr n = if wordLessEqual n 0x10FFFF then unsafeChr n else codePointError n

codePointError :: Int -> a
codePointError n = error ("Prelude.chr: bad argument: " ++ showSignedInt 9 n [])
{-# NOINLINE codePointError #-}

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10FFFF'

instance Enum Char where
  succ c = if c == maxBound then badArgument "Char.succ" else unsafeChr (ord c + 1)
  pred c = if c == minBound then badArgument "Char.pred" else unsafeChr (ord c - 1)
  toEnum = chr
  fromEnum = ord
  enumFrom = boundedEnumFrom
  enumFromThen = boundedEnumFromThen
  enumFromTo x z = map unsafeChr (range (ord x) (ord z))
  enumFromThenTo x y z = map unsafeChr (steppedRange (ord x) (ord y) (ord z))

badArgument :: String -> a
badArgument method = error ("Prelude.Enum." ++ method ++ ": bad argument")
{-# NOINLINE badArgument #-}

instance Bounded Bool where
  minBound = False
  maxBound = True

instance Enum Bool where
  succ x = if x then badArgument "Bool.succ" else True
  pred x = if x then False else badArgument "Bool.pred"
  toEnum n = if wordLess n 2 then n == 1 else badArgument "Bool.toEnum"
  fromEnum x = boolToInt x
  enumFrom = boundedEnumFrom
  enumFromThen = boundedEnumFromThen

instance Bounded Ordering where
  minBound = LT
  maxBound = GT

instance Enum Ordering where
  succ x = if x == GT then badArgument "Ordering.succ" else toEnum (fromEnum x + 1)
  pred x = if x == LT then badArgument "Ordering.pred" else toEnum (fromEnum x - 1)
  toEnum n = if wordLess n 3 then constructorAt n else badArgument "Ordering.toEnum"
  fromEnum x = constructorIndex x
  enumFrom = boundedEnumFrom
  enumFromThen = boundedEnumFromThen

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Enum () where
  succ _ = badArgument "().succ"
  pred _ = badArgument "().pred"
  toEnum n = if n == 0 then () else badArgument "().toEnum"
  fromEnum () = 0
  enumFrom = boundedEnumFrom
  enumFromThen = boundedEnumFromThen
