{-# LANGUAGE NoImplicitPrelude #-}

-- | Turning values into text.
module Gic.Show
  ( Show (..), ShowS, shows, showChar, showString, showParen, showListWith
  , showUnary, showTuple, showSignedInt, showLitChar, showLitString, intToDigit, controlNames
  , derivedShows, derivedPart
  ) where

import Gic.Base
import Gic.List
import Gic.Num
import Gic.Prim

-- | Text that is put in front of other text, so that joining takes constant time.
type ShowS = String -> String

-- | Types whose values can be written as Haskell source. Define 'showsPrec' or 'show'.
class Show a where
  -- | Shows a value as the operand of an operator of some precedence. Application has 10.
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x after = show x ++ after
  show x = showsPrec 0 x []
  showList list after = showListWith (showsPrec 0) list after

-- | 'showsPrec' where no parentheses are needed.
shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

-- | Puts a character in front.
showChar :: Char -> ShowS
showChar c after = c : after

-- | Puts a string in front.
showString :: String -> ShowS
showString text after = text ++ after

-- | Adds parentheses if a condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner after = if needed then '(' : inner (')' : after) else inner after

-- | Shows a list in brackets, given how to show an element.
showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] after = '[' : ']' : after
showListWith element (first : others) after = '[' : element first (go others)
  where
    go [] = ']' : after
    go (x : rest) = ',' : element x (go rest)
{-# NOINLINE showListWith #-}

-- | Shows the named constructor, applied to one field.
showUnary :: Show a => String -> Int -> a -> ShowS
showUnary name precedence field =
  showParen (precedence > 10) (\after -> name ++ ' ' : showsPrec 11 field after)

-- | Shows components as a tuple.
showTuple :: [ShowS] -> ShowS
showTuple components after = go '(' components
  where
    go _ [] = ')' : after
    go before (component : rest) = before : component (go ',' rest)
{-# NOINLINE showTuple #-}

-- | For derived instances: joins a constructor's parts, given the context's precedence and its own.
derivedShows :: Int -> Int -> [ShowS] -> ShowS
derivedShows context own parts = showParen (context > own) (\after -> foldr ($) after parts)
{-# NOINLINE derivedShows #-}

-- | For derived instances: some text, and then a field at a precedence.
derivedPart :: Show a => String -> Int -> a -> ShowS
derivedPart before precedence field after = before ++ showsPrec precedence field after
{-# NOINLINE derivedPart #-}

-- | 'showsPrec' for 'Int'.
showSignedInt :: Int -> Int -> ShowS
showSignedInt !precedence n after
  | n >= 0 = showDigits n after
  | precedence > 6 = '(' : '-' : showDigits (negate n) (')' : after)
  | otherwise = '-' : showDigits (negate n) after

-- Reads its argument as unsigned, which suits the negation of the least 'Int' too.
showDigits :: Int -> ShowS
showDigits n after
  | higher == 0 = digit : after
  | otherwise = showDigits higher (digit : after)
  where
    !higher = wordQuot n 10
    !digit = unsafeChr (48 + n - 10 * higher)

-- | The lower-case hexadecimal digit for a number from 0 to 15.
intToDigit :: Int -> Char
intToDigit n
  | wordLess n 10 = unsafeChr (48 + n)
  | wordLess n 16 = unsafeChr (87 + n)
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)

-- | Shows a character as it is written in a literal, without the quotes.
showLitChar :: Char -> ShowS
showLitChar c after
  | c == '\\' = '\\' : '\\' : after
  | c >= ' ' && c < '\DEL' = c : after
  | c > '\DEL' = '\\' : showDigits (ord c) (apartFrom isDigit)
  | c == '\DEL' = "\\DEL" ++ after
  | c >= '\a' && c <= '\r' = '\\' : ("abtnvfr" !! (ord c - 7)) : after
  | c == '\SO' = "\\SO" ++ apartFrom (== 'H')
  | otherwise = '\\' : (controlNames !! ord c) ++ after
  where
    apartFrom :: (Char -> Bool) -> String
    apartFrom continues = case after of
      next : _ | continues next -> '\\' : '&' : after
      _ -> after

-- | The names of the characters from 0 to 32.
controlNames :: [String]
controlNames = words
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
  \DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

-- | Shows a string as it is written in a literal, without the quotes.
showLitString :: String -> ShowS
showLitString [] after = after
showLitString (c : rest) after
  | c == '"' = '\\' : '"' : showLitString rest after
  | otherwise = showLitChar c (showLitString rest after)

instance Show Int where
  showsPrec = showSignedInt

instance Show Char where
  showsPrec _ c after
    | c == '\'' = "'\\''" ++ after
    | otherwise = '\'' : showLitChar c ('\'' : after)
  showList text after = '"' : showLitString text ('"' : after)

instance Show Bool where
  show False = "False"
  show True = "True"

instance Show Ordering where
  show LT = "LT"
  show EQ = "EQ"
  show GT = "GT"

instance Show () where
  show () = "()"

instance Show a => Show [a] where
  showsPrec _ = showList

instance Show a => Show (Maybe a) where
  showsPrec _ Nothing = showString "Nothing"
  showsPrec precedence (Just x) = showUnary "Just" precedence x

instance (Show a, Show b) => Show (Either a b) where
  showsPrec precedence (Left x) = showUnary "Left" precedence x
  showsPrec precedence (Right y) = showUnary "Right" precedence y

instance Show a => Show (NonEmpty a) where
  showsPrec precedence (x :| rest) =
    showParen (precedence > 5) (showsPrec 6 x . showString " :| " . showsPrec 6 rest)

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) after = '(' : shows a (',' : shows b (')' : after))
