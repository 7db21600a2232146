-- | Showing and reading numbers in other bases and notations.
module Numeric
  ( -- * Showing
    showSigned, showIntAtBase, showInt, showHex, showOct
  , showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt, showFloat, showHFloat
  , floatToDigits
    -- * Reading
  , readSigned, readInt, readDec, readOct, readHex, readFloat, lexDigits
    -- * Floating point
  , fromRat, Floating (..)
  ) where

import Gic.Float
import Gic.Integer
import Gic.Read (lexDigits)
import Gic.Read.Scan (Scanned (..), decimalParts, scanNumber)
import Gic.Real (showSigned)
import Gic.Show (intToDigit)
import Gic.Unicode

-- | Shows a number that is not negative in a base, given the character for each digit.
showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base character n after
  | base <= 1 = errorWithoutStackTrace ("Numeric.showIntAtBase: applied to unsupported base " ++ show base)
  | n < 0 = errorWithoutStackTrace ("Numeric.showIntAtBase: applied to negative number " ++ show n)
  | Small small <- toInteger base, isLarge =
      foldr ((:) . character) after (integerToDigits small (toInteger n))
  | otherwise = go n after
  where
    -- For a type of fixed width this is false at compile time, so that no 'Integer' code is linked.
    isLarge = case toInteger n of
      Small _ -> False
      _ -> fromIntegral (fromIntegral n :: Word) /= n
    go rest text = case quotRem rest base of
      (higher, digit) ->
        let !c = character (fromIntegral digit) in if higher == 0 then c : text else go higher (c : text)

-- | Shows a number that is not negative in base 10.
showInt :: Integral a => a -> ShowS
showInt n
  | n < 0 = errorWithoutStackTrace "Numeric.showInt: can't show negative numbers"
  | otherwise = shows (toInteger n)

-- | Show a number that is not negative in base 16 and base 8.
showHex, showOct :: (Integral a, Show a) => a -> ShowS
showHex n = showIntAtBase 16 intToDigit n
showOct n = showIntAtBase 8 intToDigit n

-- | Show a number with an exponent, without one, and with one only outside 0.1 to 10^7.
-- They round to so many places, or else give all the digits.
showEFloat, showFFloat, showGFloat :: RealFloat a => Maybe Int -> a -> ShowS
showEFloat places x = formatFloat Scientific places False x
showFFloat places x = formatFloat Positional places False x
showGFloat places x = formatFloat General places False x

-- | These keep the point when no place follows it.
showFFloatAlt, showGFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS
showFFloatAlt places x = formatFloat Positional places True x
showGFloatAlt places x = formatFloat General places True x

-- | Shows a number in hexadecimal with a binary exponent, as in @0x1.8p3@.
showHFloat :: RealFloat a => a -> ShowS
showHFloat x
  | isNaN x || isInfinite x = showFloat x
  | x < 0 || isNegativeZero x = showChar '-' . showHFloat (negate x)
  | x == 0 = showString "0x0p+0"
  | otherwise = showString "0x1" . showString places . showChar 'p' . shows (e + size - 1)
  where
    (mantissa, e) = decodeFloat x
    size = integerLength mantissa
    digits = drop 1 (showHex (integerShiftLeft mantissa ((1 - size) `mod` 4)) "")
    places = case reverse (dropWhile (== '0') (reverse digits)) of
      [] -> []
      kept -> '.' : kept

-- | Reads a number that may have a sign and parentheses, given how to read one without.
readSigned :: Real a => ReadS a -> ReadS a
readSigned unsigned = readParen False $ \text ->
  token text ++ [(negate x, rest) | ("-", after) <- lex text, (x, rest) <- token after]
  where
    token text = [(x, rest) | (word, rest) <- lex text, (x, "") <- unsigned word]

-- | Reads digits in a base, given which characters are digits and what they are worth.
readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base isValid value text = case span isValid text of
  ([], _) -> []
  (digits, rest) -> [(combine base (reverse (map (fromIntegral . value) digits)), rest)]
  where
    combine _ [n] = n
    combine weight parts = combine (weight * weight) (pairs weight parts)
    pairs weight (low : high : rest) = high * weight + low : pairs weight rest
    pairs _ rest = rest

-- | Read digits in bases 10, 8 and 16.
readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec = readInt 10 isDigit digitToInt
readOct = readInt 8 isOctDigit digitToInt
readHex = readInt 16 isHexDigit digitToInt

-- | Reads a numeric literal without a sign.
readFloat :: RealFrac a => ReadS a
readFloat text = case scanNumber 0 (dropWhile isSpace text) of
  Scanned number _ rest | (mantissa, e) <- decimalParts number -> [(fromRational (fromInteger mantissa * 10 ^^ e), rest)]
  _ -> []
