{-# LANGUAGE NoImplicitPrelude #-}

-- | Haskell's tokens, found by direct scanning. Numbers need none of the Unicode tables.
module Gic.Read.Scan
  ( Scanner, Scanned (..), scannerToP, scannerToS, Lexeme (..), Number (..)
  , scanLexeme, scanCharacter, scanNumber, scanSigned, scanInt, scanInteger, scanFloat, scanDouble
  , numberToInteger, decimalParts, digitValue, isSymbolChar, isBlank
  ) where

import Gic.Base
import Gic.Float.Arithmetic
import Gic.Float.Decimal (fromDigits)
import Gic.Integer (integerFromDigits)
import Gic.List
import Gic.Num
import Gic.Prim (boolToInt, doubleToFloat, wordLess)
import Gic.Read.Parser
import Gic.Real
import Gic.Show
import Gic.Types (Double, Float, Integer)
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
scanDigits !base !before = go [] before
  where
    go seen !count (c : rest)
      | !digit <- digitValue c, digit < base = go (digit : seen) (count + 1) rest
    go seen count text = if count == before then Rejected else let !digits = reverse seen in Scanned digits count text

-- Passes a prefix such as @0x@, and tells the scanner the base.
withBase :: (Int -> Scanner a) -> Scanner a
withBase scanner !count text = case text of
  '0' : c : rest@(digit : _) | Just base <- baseNamed c, digitValue digit < base -> go base (count + 2) rest
  _ -> go 10 count text
  where
    go !base !start digits = scanner base start digits
{-# INLINE withBase #-}

-- A numeric literal as it is written: its base, its whole part, its fraction and its exponent.
data Literal = Literal !Int [Int] !(Maybe [Int]) !Exponent

data Exponent = NoExponent | Exponent !Bool [Int]

scanLiteral :: Scanner Literal
scanLiteral = withBase $ \base count text -> case scanDigits base count text of
  Scanned whole later rest
    | base /= 10 -> Scanned (Literal base whole Nothing NoExponent) later rest
    | '.' : digits <- rest, Scanned fraction end after <- scanDigits 10 (later + 1) digits ->
        scanExponent whole (Just fraction) end after
    | otherwise -> scanExponent whole Nothing later rest
  Rejected -> Rejected

-- The rest of a decimal literal.
scanExponent :: [Int] -> Maybe [Int] -> Scanner Literal
scanExponent whole !fraction !count text = case text of
  e : rest@(sign : unsigned)
    | e == 'e' || e == 'E'
    , !signed <- sign == '-' || sign == '+'
    , Scanned digits later after <- if signed then scanDigits 10 (count + 2) unsigned else scanDigits 10 (count + 1) rest
    -> ending (Exponent (sign == '-') digits) later after
  _ -> ending NoExponent count text
  where
    ending power later after = let !literal = Literal 10 whole fraction power in Scanned literal later after

-- | A numeric literal.
scanNumber :: Scanner Number
scanNumber count text = number <$> scanLiteral count text
  where
    number (Literal 10 whole fraction power) = MkDecimal whole fraction $ case power of
      NoExponent -> Nothing
      Exponent negative digits -> Just ((if negative then negate else id) (integerFromDigits 10 digits))
    number (Literal base digits _ _) = MkNumber base digits

-- Whether the text after some decimal digits makes them part of a fractional literal.
continuesNumber :: String -> Bool
continuesNumber = go ' '
  where
    go :: Char -> String -> Bool
    go !_ [] = False
    go previous (c : rest)
      | isDigit c = previous /= ' '
      | previous == ' ' && c == '.' || previous == 'e' && (c == '-' || c == '+') = go '.' rest
      | otherwise = previous == ' ' && (c == 'e' || c == 'E') && go 'e' rest

-- | A whole literal, modulo 2^64.
scanInt :: Scanner Int
scanInt = scanIntInBase 10

-- In base 10 it also takes a prefix that names another.
scanIntInBase :: Int -> Scanner Int
scanIntInBase !base !before = go 0 before
  where
    go :: Int -> Scanner Int
    go !total !count (c : rest)
      | !digit <- digitValue c, digit < base = go (total * base + digit) (count + 1) rest
      | base == 10 && total == 0 && count == before + 1
      , Just other <- baseNamed c
      , found@Scanned {} <- scanIntInBase other (count + 1) rest = found
    go total count text
      | count == before || base == 10 && continuesNumber text = Rejected
      | otherwise = Scanned total count text

-- | A whole literal.
scanInteger :: Scanner Integer
scanInteger count text = case scanInt count text of
  Scanned small later rest
    | later - count <= 15 -> let !n = toInteger small in Scanned n later rest
    | otherwise -> withBase large count text
  Rejected -> Rejected
  where
    large !base !start digits = case scanDigits base start digits of
      Scanned found later rest -> let !n = integerFromDigits base found in Scanned n later rest
      Rejected -> Rejected

-- | Any numeric literal, @NaN@ or @Infinity@.
scanFloat :: Scanner Float
scanFloat count text = doubleToFloat <$> scanFloating singlePrecision count text

scanDouble :: Scanner Double
scanDouble = scanFloating doublePrecision

scanFloating :: Precision -> Scanner Double
scanFloating precision !count text = case text of
  'N' : _ -> scanName "NaN" notANumber count text
  'I' : _ -> scanName "Infinity" infinity count text
  _ -> case scanLiteral count text of
    Scanned (Literal base whole fraction power) later rest ->
      let !places = maybe [] id fraction
          !x = fromDigits precision base (whole ++ places) (bounded power - length places)
       in Scanned x later rest
    Rejected -> Rejected
  where
    -- No text is long enough to make up for a larger exponent.
    bounded NoExponent = 0
    bounded (Exponent negative digits) =
      let !size = foldl (\n digit -> min 1000000000000000 (10 * n + digit)) 0 digits
       in if negative then negate size else size

-- A whole name, which stands for a value.
scanName :: String -> a -> Scanner a
scanName name value !count text = case (name, text) of
  (wanted : others, c : rest) | c == wanted -> scanName others value (count + 1) rest
  ([], c : _) | isNameChar c -> Rejected
  ([], _) -> Scanned value count text
  _ -> Rejected

-- | Lets a number have white space, parentheses and, at any precedence, a minus sign.
scanSigned :: (a -> a) -> Scanner a -> Scanner a
scanSigned negated unsigned = opening 0 False
  where
    opening !depth !negative !count text = case visible count text of
      Visible c at from rest
        | not negative && (c == '-' || c == '(') -> opening (depth + boolToInt (c == '(')) (c == '-') (at + 1) rest
        | Scanned x later after <- unsigned at from ->
            let !signed = if negative then negated x else x in closing depth signed later after
        | otherwise -> Rejected

-- So many closing parentheses, after a value.
closing :: Int -> a -> Scanner a
closing !depth x !count text
  | depth == 0 = Scanned x count text
  | Visible ')' at _ rest <- visible count text = closing (depth - 1) x (at + 1) rest
  | otherwise = Rejected

-- The next character that is not white space, its position, the text from it on, and the text after it.
-- At the end it is a space.
data Visible = Visible !Char !Int String String

visible :: Int -> String -> Visible
visible !count [] = Visible ' ' count [] []
visible count text@(c : rest) = if isSpace c then visible (count + 1) rest else Visible c count text rest
{-# NOINLINE visible #-}

-- | Whether a text is all white space.
isBlank :: String -> Bool
isBlank text = case visible 0 text of Visible c _ _ _ -> c == ' '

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
