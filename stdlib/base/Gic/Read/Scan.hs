{-# LANGUAGE NoImplicitPrelude #-}

-- | Haskell's tokens, found by direct scanning. Numbers need none of the Unicode tables.
module Gic.Read.Scan
  ( Scanner, Scanned (..), scannerToP, scannerToS, Lexeme (..), Number (..)
  , scanLexeme, scanCharacter, scanNumber, scanSigned, scanInt, scanInteger, scanFloating
  , numberToInteger, decimalParts, digitValue, isSymbolChar
  ) where

import Gic.Base
import Gic.Float
import Gic.Integer (integerFromDigits)
import Gic.List
import Gic.Num
import Gic.Prim (wordLess)
import Gic.Read.Parser
import Gic.Real
import Gic.Show
import Gic.Types (Integer)
import Gic.Unicode (isAlpha, isAlphaNum, GeneralCategory (..), generalCategory)

-- | A parser with at most one result. It is told how many characters came before.
type Scanner a = Int -> String -> Scanned a

-- | A value, the count of characters so far, and the remaining text.
data Scanned a = Scanned a !Int String | Rejected

instance Functor Scanned where
  fmap f (Scanned x count rest) = Scanned (f x) count rest
  fmap _ Rejected = Rejected

-- | Uses a scanner as a parser.
scannerToP :: Scanner a -> ReadP a
scannerToP scanner = look >>= \text -> case scanner 0 text of
  Scanned x count _ -> skip count >> pure x
  Rejected -> pfail

-- | Uses a scanner as a function.
scannerToS :: Scanner a -> ReadS a
scannerToS scanner text = case scanner 0 text of
  Scanned x _ rest -> [(x, rest)]
  Rejected -> []
{-# INLINE scannerToS #-}

-- | A token.
data Lexeme
  = Char Char
  | String String
  | -- | Punctuation or a reserved operator.
    Punc String
  | Ident String
  | Symbol String
  | Number Number
  | EOF
  deriving (Eq, Show)

-- | A numeric literal.
data Number
  = -- | The base, and the digits.
    MkNumber Int [Int]
  | -- | The whole part, the fraction and the exponent.
    MkDecimal [Int] (Maybe [Int]) (Maybe Integer)
  deriving (Eq, Show)

afterSpaces :: Scanner a -> Scanner a
afterSpaces scanner = go
  where
    go !count (c : rest) | isSpace c = go (count + 1) rest
    go count text = scanner count text
{-# INLINE afterSpaces #-}

-- The longest run of some characters.
scanRun :: (Char -> Bool) -> (String -> a) -> Scanner a
scanRun member make = go []
  where
    go seen !count (c : rest) | member c = go (c : seen) (count + 1) rest
    go seen count text = Scanned (make (reverse seen)) count text

-- | The next token, after any white space.
scanLexeme :: Scanner Lexeme
scanLexeme = afterSpaces $ \count text -> case text of
  [] -> Scanned EOF count []
  '\'' : '\'' : _ -> Rejected
  '\'' : rest -> case scanCharacter (count + 1) rest of
    Scanned c later ('\'' : after) -> Scanned (Char c) (later + 1) after
    _ -> Rejected
  '"' : rest -> scanString [] (count + 1) rest
  c : rest
    | isDigit c -> Number <$> scanNumber count text
    | isPunctuationChar c -> Scanned (Punc [c]) (count + 1) rest
    | isAlpha c || c == '_' -> scanRun isNameChar Ident count text
    | isSymbolChar c -> scanRun isSymbolChar operator count text
    | otherwise -> Rejected
  where
    operator name = if name `elem` words ".. :: = \\ | <- -> @ ~ =>" then Punc name else Symbol name

isNameChar, isPunctuationChar :: Char -> Bool
isNameChar c = isAlphaNum c || c == '_' || c == '\''
isPunctuationChar c = c `elem` ",;()[]{}`"

-- | Whether a character can be part of an operator.
isSymbolChar :: Char -> Bool
isSymbolChar c = not (isPunctuationChar c || c `elem` "'\"_") && generalCategory c `elem`
  [ MathSymbol, CurrencySymbol, ModifierSymbol, OtherSymbol
  , DashPunctuation, ConnectorPunctuation, OtherPunctuation ]

-- The rest of a string literal, given its earlier characters in reverse.
scanString :: String -> Scanner Lexeme
scanString seen !count text = case text of
  '"' : rest -> Scanned (String (reverse seen)) (count + 1) rest
  '\\' : '&' : rest -> scanString seen (count + 2) rest
  '\\' : rest@(c : _) | isSpace c -> afterSpaces endGap (count + 1) rest
  _ -> case scanCharacter count text of
    Scanned c later rest -> scanString (c : seen) later rest
    Rejected -> Rejected
  where
    endGap later ('\\' : rest) = scanString seen (later + 1) rest
    endGap _ _ = Rejected

-- | A character or an escape, as in a literal.
scanCharacter :: Scanner Char
scanCharacter !count text = case text of
  '\\' : '^' : c : rest | c >= '@' && c <= '_' -> Scanned (unsafeChr (ord c - 64)) (count + 3) rest
  '\\' : escape@(c : rest)
    | Just meant <- lookup c (zip "abfnrtv\\\"'" "\a\b\f\n\r\t\v\\\"'") ->
        Scanned meant (count + 2) rest
    | isDigit c -> numeric 10 (count + 1) escape
    | Just base <- baseNamed c -> numeric base (count + 2) rest
    | (name, code) : _ <- filter (\(name, _) -> name == take (length name) escape) names ->
        Scanned code (count + 1 + length name) (drop (length name) escape)
  c : rest | c /= '\\' -> Scanned c (count + 1) rest
  _ -> Rejected
  where
    names = ("DEL", '\DEL') : zip controlNames (map unsafeChr (iterate (+ 1) 0))
    numeric base before digits = case integerFromDigits base <$> scanDigits base before digits of
      found@(Scanned code _ _) | code <= 0x10FFFF -> unsafeChr . fromInteger <$> found
      _ -> Rejected

-- Numbers

baseNamed :: Char -> Maybe Int
baseNamed c
  | c == 'x' || c == 'X' = Just 16
  | c == 'o' || c == 'O' = Just 8
  | otherwise = Nothing

-- | The value of a hexadecimal digit, or 16 for any other character.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - 48
  | wordLess (ord c - 97) 6 = ord c - 87
  | wordLess (ord c - 65) 6 = ord c - 55
  | otherwise = 16

-- One or more digits.
scanDigits :: Int -> Scanner [Int]
scanDigits base before = go [] before
  where
    go seen !count (c : rest)
      | !digit <- digitValue c, digit < base = go (digit : seen) (count + 1) rest
    go seen count text = if count == before then Rejected else Scanned (reverse seen) count text

-- Passes a prefix such as @0x@, and tells the scanner the base.
withBase :: (Int -> Scanner a) -> Scanner a
withBase scanner count text = case text of
  '0' : c : rest@(digit : _)
    | Just base <- baseNamed c, digitValue digit < base -> scanner base (count + 2) rest
  _ -> scanner 10 count text
{-# INLINE withBase #-}

-- | A numeric literal.
scanNumber :: Scanner Number
scanNumber = withBase $ \base count text -> case scanDigits base count text of
  Scanned whole later rest | base == 10 -> case rest of
    '.' : digits | Scanned fraction end after <- scanDigits 10 (later + 1) digits ->
      MkDecimal whole (Just fraction) <$> scanExponent end after
    _ -> MkDecimal whole Nothing <$> scanExponent later rest
  other -> MkNumber base <$> other

scanExponent :: Scanner (Maybe Integer)
scanExponent count text = case text of
  e : rest | e == 'e' || e == 'E' -> case rest of
    '-' : digits -> magnitude negate 2 digits
    '+' : digits -> magnitude id 2 digits
    _ -> magnitude id 1 rest
  _ -> Scanned Nothing count text
  where
    magnitude sign width digits = case scanDigits 10 (count + width) digits of
      Rejected -> Scanned Nothing count text
      found -> Just . sign . integerFromDigits 10 <$> found

-- Whether the text after some decimal digits makes them part of a fractional literal.
continuesNumber :: String -> Bool
continuesNumber text = case text of
  '.' : rest -> startsWithDigit rest
  e : rest | e == 'e' || e == 'E' -> case rest of
    sign : digits | sign == '-' || sign == '+' -> startsWithDigit digits
    _ -> startsWithDigit rest
  _ -> False
  where
    startsWithDigit (c : _) = isDigit c
    startsWithDigit [] = False

-- | A whole literal, modulo 2^64.
scanInt :: Scanner Int
scanInt = withBase scanIntInBase

scanIntInBase :: Int -> Scanner Int
scanIntInBase !base !before = go 0 before
  where
    go :: Int -> Scanner Int
    go !total !count (c : rest)
      | !digit <- digitValue c, digit < base = go (total * base + digit) (count + 1) rest
    go total count text
      | count == before || base == 10 && continuesNumber text = Rejected
      | otherwise = Scanned total count text

-- | A whole literal.
scanInteger :: Scanner Integer
scanInteger = withBase $ \base count text -> case scanIntInBase base count text of
  Scanned small later rest
    | later - count <= 15 -> Scanned (toInteger small) later rest
    | otherwise -> integerFromDigits base <$> scanDigits base count text
  Rejected -> Rejected

-- | Any numeric literal, @NaN@ or @Infinity@.
scanFloating :: RealFloat a => Scanner a
scanFloating count text = case text of
  'N' : _ -> named "NaN" (0 / 0)
  'I' : _ -> named "Infinity" (1 / 0)
  _ -> uncurry fromDecimal . decimalParts <$> scanNumber count text
  where
    named wanted value = case scanRun isNameChar id count text of
      Scanned name later rest | name == wanted -> Scanned value later rest
      _ -> Rejected

-- | Lets a number have white space, parentheses and, at any precedence, a minus sign.
scanSigned :: (a -> a) -> Scanner a -> Scanner a
scanSigned negated unsigned !count text = case text of
  c : rest
    | isSpace c -> scanSigned negated unsigned (count + 1) rest
    | c == '-' -> negated <$> afterSpaces unsigned (count + 1) rest
    | c == '(' -> case scanSigned negated unsigned (count + 1) rest of
        Scanned x later after -> afterSpaces (close x) later after
        Rejected -> Rejected
  _ -> unsigned count text
  where
    close x later (')' : rest) = Scanned x (later + 1) rest
    close _ _ _ = Rejected

-- | The value of a literal without a fraction or an exponent.
numberToInteger :: Number -> Maybe Integer
numberToInteger (MkNumber base digits) = Just (integerFromDigits base digits)
numberToInteger (MkDecimal digits Nothing Nothing) = Just (integerFromDigits 10 digits)
numberToInteger _ = Nothing

-- | A literal as a whole number, and the power of ten to multiply it by.
decimalParts :: Number -> (Integer, Integer)
decimalParts (MkNumber base digits) = (integerFromDigits base digits, 0)
decimalParts (MkDecimal whole fraction power) =
  (integerFromDigits 10 (whole ++ places), maybe 0 id power - toInteger (length places))
  where
    places = maybe [] id fraction
