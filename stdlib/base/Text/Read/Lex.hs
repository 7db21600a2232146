-- | Parsers for Haskell's tokens.
module Text.Read.Lex
  ( Lexeme (..), Number, numberToInteger, numberToFixed, numberToRational, numberToRangedRational
  , lex, expect, hsLex, lexChar, isSymbolChar, readIntP, readOctP, readDecP, readHexP
  ) where

import Gic.Base (guard)
import Gic.List (foldl')
import Gic.Read.Scan
import Prelude hiding (lex)
import Text.ParserCombinators.ReadP

-- | The next token.
lex :: ReadP Lexeme
lex = scannerToP scanLexeme

-- | Consumes a certain token.
expect :: Lexeme -> ReadP ()
expect wanted = lex >>= guard . (== wanted)

-- | The text of the next token.
hsLex :: ReadP String
hsLex = skipSpaces >> fst <$> gather lex

-- | A character or an escape, as in a literal.
lexChar :: ReadP Char
lexChar = scannerToP scanCharacter <* emptyEscapes
  where
    emptyEscapes = (string "\\&" >> emptyEscapes) <++ pure ()

-- | A literal's exact value.
numberToRational :: Number -> Rational
numberToRational number = case decimalParts number of
  (0, _) -> 0
  (digits, power) -> fromInteger digits * 10 ^^ power

-- | A literal's value, given the range of a floating type's exponents. Far above it there is no
-- value, and far below it the value is 0.
numberToRangedRational :: (Int, Int) -> Number -> Maybe Rational
numberToRangedRational (low, high) number = case number of
  MkDecimal _ _ (Just _)
    | digits /= 0 && magnitude > toInteger high + 3 -> Nothing
    | magnitude < toInteger low - 3 -> Just 0
  _ -> Just (numberToRational number)
  where
    (digits, power) = decimalParts number
    magnitude = toInteger (length (show digits)) + power

-- | A literal's whole part, and so many digits of its fraction. It must have no exponent.
numberToFixed :: Integer -> Number -> Maybe (Integer, Integer)
numberToFixed _ (MkDecimal _ _ (Just _)) = Nothing
numberToFixed places number = Just (floor (numberToRational number * scale) `divMod` floor scale)
  where
    scale = 10 ^ max 0 places

-- | An unsigned number, given its base, which characters are digits, and their values.
readIntP :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadP a
readIntP base isDigit value =
  foldl' (\total c -> total * base + fromIntegral (value c)) 0 <$> munch1 isDigit

-- | An unsigned number in base 8, 10 or 16.
readOctP, readDecP, readHexP :: (Eq a, Num a) => ReadP a
readOctP = readIntP 8 ((< 8) . digitValue) digitValue
readDecP = readIntP 10 ((< 10) . digitValue) digitValue
readHexP = readIntP 16 ((< 16) . digitValue) digitValue
