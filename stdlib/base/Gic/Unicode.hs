{-# LANGUAGE NoImplicitPrelude #-}

-- | Kinds of characters, and their cases, as in Unicode 12.1.
module Gic.Unicode
  ( GeneralCategory (..), generalCategory
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl, isPrint, isSpace
  , isUpper, isLower, isAlpha, isLetter, isAlphaNum, isDigit, isOctDigit, isHexDigit
  , isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , toUpper, toLower, toTitle, digitToInt
  ) where

import Gic.Base
import Gic.Enum
import Gic.Integer.Machine hiding ((*), (+), (-))
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types
import Gic.Unicode.Runs
import Gic.Unicode.Tables

-- | Unicode's general categories, in the standard's order.
data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation
  | InitialQuote | FinalQuote | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Enum, Bounded, Show)

generalCategory :: Char -> GeneralCategory
generalCategory c = constructorAt (categoryIndex c)

categoryIndex :: Char -> Int
categoryIndex c
  | isLatin1 c = index8 latinCategories (ord c) - 48
  | otherwise = lookUp categories (ord c)

-- The tables are unpacked when they are first needed, which ASCII never does.
categories, uppers, lowers, titles :: Bytes
categories = unpackRuns categoryRuns
uppers = unpackRuns upperRuns
lowers = unpackRuns lowerRuns
titles = unpackRuns titleRuns
{-# NOINLINE categories #-}
{-# NOINLINE uppers #-}
{-# NOINLINE lowers #-}
{-# NOINLINE titles #-}

inCategories :: GeneralCategory -> GeneralCategory -> Char -> Bool
inCategories first final c =
  wordLessEqual (categoryIndex c - constructorIndex first) (constructorIndex final - constructorIndex first)
{-# INLINE inCategories #-}

between :: Char -> Char -> Char -> Bool
between first final c = wordLessEqual (ord c - ord first) (ord final - ord first)
{-# INLINE between #-}

isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl, isOctDigit, isHexDigit :: Char -> Bool
isAscii c = c < '\x80'
isLatin1 c = c <= '\xFF'
isAsciiUpper c = between 'A' 'Z' c
isAsciiLower c = between 'a' 'z' c
isControl c = c < ' ' || between '\x7F' '\x9F' c
isOctDigit c = between '0' '7' c
isHexDigit c = isDigit c || between 'a' 'f' c || between 'A' 'F' c

-- | Upper-case and title-case letters.
isUpper :: Char -> Bool
isUpper c = categoryIndex c .&. invert (constructorIndex TitlecaseLetter) == 0

isLower, isAlpha, isLetter, isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isLower c = inCategories LowercaseLetter LowercaseLetter c
isAlpha c = inCategories UppercaseLetter OtherLetter c
isLetter c = isAlpha c
isMark c = inCategories NonSpacingMark EnclosingMark c
isNumber c = inCategories DecimalNumber OtherNumber c
isPunctuation c = inCategories ConnectorPunctuation OtherPunctuation c
isSymbol c = inCategories MathSymbol OtherSymbol c
isSeparator c = inCategories Space ParagraphSeparator c

-- | Letters and numbers, of any script.
isAlphaNum :: Char -> Bool
isAlphaNum c = let !i = categoryIndex c in
  i <= constructorIndex OtherLetter || i >= constructorIndex DecimalNumber && i <= constructorIndex OtherNumber

-- | Letters, marks, numbers, punctuation, symbols and spaces.
isPrint :: Char -> Bool
isPrint c = inCategories UppercaseLetter Space c

-- | The same letter in another case. Other characters stay as they are.
toUpper, toLower, toTitle :: Char -> Char
toUpper c = if isAscii c then unsafeChr (ord c - 32 * boolToInt (isAsciiLower c)) else recase uppers c
toLower c = if isAscii c then unsafeChr (ord c + 32 * boolToInt (isAsciiUpper c)) else recase lowers c
toTitle c = if isAscii c then toUpper c else recase titles c

recase :: Bytes -> Char -> Char
recase runs c = unsafeChr (ord c + intXor (coded >>. 1) (0 - coded .&. 1))
  where
    !coded = lookUp runs (ord c)
{-# NOINLINE recase #-}

-- | The value of a hexadecimal digit, in either case.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - 48
  | isHexDigit c = ord c .&. 15 + 9
  | otherwise = digitError c

digitError :: Char -> a
digitError c = errorWithoutStackTrace ("Char.digitToInt: not a digit " ++ show c)
{-# NOINLINE digitError #-}
