-- | Characters: their kinds, their cases and their codes.
module Data.Char
  ( Char
    -- * Kinds
  , isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint
  , isDigit, isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, GeneralCategory (..), generalCategory
    -- * Conversions
  , toUpper, toLower, toTitle, digitToInt, intToDigit, ord, chr
    -- * Escapes
  , showLitChar, lexLitChar, readLitChar
  ) where

import Gic.Base (ord)
import Gic.Enum (chr)
import Gic.Ix (Ix)
import Gic.Read (lexLitChar, readLitChar)
import Gic.Show (intToDigit, showLitChar)
import Gic.Unicode

deriving instance Ix GeneralCategory

deriving instance Read GeneralCategory
