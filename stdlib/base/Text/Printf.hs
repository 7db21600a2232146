-- | Formatted text, as in C.
--
-- A format is @%@, flags, a width, a point and a precision, a size, and a letter. All but the
-- letter are optional, and a width or a precision of @*@ is taken from the arguments.
--
-- * Flags: @-@ pads on the right, @0@ pads with zeros, @+@ and a space go before positive numbers,
--   and @#@ asks for the prefix of a base or for a point.
-- * Sizes (@hh@, @h@, @l@, @ll@, @L@) say how many bits a negative number has when shown unsigned.
-- * Letters: @d@, @i@, @u@, @o@, @x@, @X@ and @b@ for whole numbers; @f@, @F@, @e@, @E@, @g@ and @G@
--   for floating point; @c@ and @s@ for text; @v@ for whatever suits the type.
module Text.Printf
  ( printf, hPrintf, PrintfType, HPrintfType, IsChar (..)
    -- * Other types of arguments
  , PrintfArg (..), FieldFormatter, FieldFormat (..), FormatAdjustment (..), FormatSign (..), vFmt
  , ModifierParser, FormatParse (..)
  , formatString, formatChar, formatInt, formatInteger, formatRealFloat
  , errorBadFormat, errorShortFormat, errorMissingArgument, errorBadArgument, perror
  ) where

import Data.Int
import Data.Word
import Gic.Base (ord, unsafeChr)
import Gic.Float (Notation (..), formatFloat)
import Gic.Show (intToDigit)
import Gic.Unicode (isAsciiLower, isAsciiUpper, isDigit)
import Numeric (showIntAtBase)
import Numeric.Natural
import System.IO (Handle, hPutStr)

-- | Formats any number of arguments, to give a 'String' or to write to standard output.
printf :: PrintfType r => String -> r
printf format = collect format []

-- | Formats any number of arguments, and writes them to a handle.
hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle format = collectFor handle format []

-- | What 'printf' can give.
class PrintfType r where
  collect :: String -> [Argument] -> r

-- | What 'hPrintf' can give.
class HPrintfType r where
  collectFor :: Handle -> String -> [Argument] -> r

data Argument = Argument ModifierParser FieldFormatter

argument :: PrintfArg a => a -> Argument
argument x = Argument (parseFormat x) (formatArg x)

instance IsChar c => PrintfType [c] where
  collect format earlier = map fromChar (render format (reverse earlier))

instance a ~ () => PrintfType (IO a) where
  collect format earlier = putStr (render format (reverse earlier))

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  collect format earlier x = collect format (argument x : earlier)

instance a ~ () => HPrintfType (IO a) where
  collectFor handle format earlier = hPutStr handle (render format (reverse earlier))

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  collectFor handle format earlier x = collectFor handle format (argument x : earlier)

-- | Lets a 'String' be an argument or a result.
class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where
  toChar c = c
  fromChar c = c

-- | Types that can be formatted.
class PrintfArg a where
  formatArg :: a -> FieldFormatter
  -- | Reads what follows the precision. By default that is just the letter.
  parseFormat :: a -> ModifierParser
  parseFormat _ = letterAfter ""

type FieldFormatter = FieldFormat -> ShowS

type ModifierParser = String -> FormatParse

-- | One format, taken apart.
data FieldFormat = FieldFormat
  { fmtWidth :: Maybe Int
  , fmtPrecision :: Maybe Int
  , fmtAdjust :: Maybe FormatAdjustment
  , fmtSign :: Maybe FormatSign
  , fmtAlternate :: Bool
  , fmtModifiers :: String
  , fmtChar :: Char
  }

data FormatAdjustment = LeftAdjust | ZeroPad

data FormatSign = SignPlus | SignSpace

-- | The modifiers, the letter and the text after it.
data FormatParse = FormatParse {fpModifiers :: String, fpChar :: Char, fpRest :: String}

-- | Puts a letter in the place of @v@.
vFmt :: Char -> FieldFormat -> FieldFormat
vFmt letter field = if fmtChar field == 'v' then field {fmtChar = letter} else field

render :: String -> [Argument] -> String
render [] [] = []
render [] _ = errorShortFormat
render ('%' : '%' : rest) arguments = '%' : render rest arguments
render ('%' : _) [] = errorMissingArgument
render ('%' : rest) arguments = flags (FieldFormat Nothing Nothing Nothing Nothing False "" 'v') rest arguments
render (c : rest) arguments = c : render rest arguments

-- These read the parts of a format in turn.
flags, precisionOf, letterOf :: FieldFormat -> String -> [Argument] -> String
flags field text arguments = case text of
  '-' : rest -> flags field {fmtAdjust = Just LeftAdjust} rest arguments
  '0' : rest -> flags field {fmtAdjust = Just (maybe ZeroPad id (fmtAdjust field))} rest arguments
  '+' : rest -> flags field {fmtSign = Just SignPlus} rest arguments
  ' ' : rest -> flags field {fmtSign = Just (maybe SignSpace id (fmtSign field))} rest arguments
  '#' : rest -> flags field {fmtAlternate = True} rest arguments
  c : _ | c == '*' || isDigit c -> count text arguments $ \width ->
    precisionOf field {fmtWidth = Just (abs width), fmtAdjust = if width < 0 then Just LeftAdjust else fmtAdjust field}
  _ -> precisionOf field text arguments
precisionOf field ('.' : rest) arguments = count rest arguments $ \n -> letterOf field {fmtPrecision = Just n}
precisionOf field text arguments = letterOf field text arguments
letterOf _ _ [] = errorMissingArgument
letterOf field text (Argument parse format : others) = case parse text of
  FormatParse modifiers letter rest -> format field {fmtModifiers = modifiers, fmtChar = letter} (render rest others)

count :: String -> [Argument] -> (Int -> String -> [Argument] -> String) -> String
count ('*' : _) [] _ = errorMissingArgument
count ('*' : rest) (Argument _ format : others) continue =
  case format (FieldFormat Nothing Nothing Nothing Nothing False "" 'd') "" of
    '-' : digits -> continue (negate (decimal digits)) rest others
    digits -> continue (decimal digits) rest others
count text arguments continue = case span isDigit text of
  (digits, rest) -> continue (decimal digits) rest arguments

decimal :: String -> Int
decimal = foldl (\n c -> 10 * n + ord c - 48) 0

letterAfter :: String -> ModifierParser
letterAfter modifiers (letter : rest) = FormatParse modifiers letter rest
letterAfter _ [] = errorShortFormat

sizes :: [(String, Int)]
sizes = [("hh", 8), ("h", 16), ("ll", 64), ("l", 32), ("L", 64)]

parseSize :: a -> ModifierParser
parseSize _ text = case [name | (name, _) <- sizes, take (length name) text == name] of
  name : _ -> letterAfter name (drop (length name) text)
  [] -> letterAfter "" text

-- Fills the width. Zeros go between the prefix and the text.
pad :: FieldFormat -> String -> String -> ShowS
pad field prefix text after = case fmtAdjust field of
  Just LeftAdjust -> prefix ++ text ++ filler ' ' ++ after
  Just ZeroPad -> prefix ++ filler '0' ++ text ++ after
  Nothing -> filler ' ' ++ prefix ++ text ++ after
  where
    filler c = maybe [] (\width -> replicate (width - length prefix - length text) c) (fmtWidth field)

positiveSign :: FieldFormat -> String
positiveSign field = case fmtSign field of
  Just SignPlus -> "+"
  Just SignSpace -> " "
  Nothing -> ""

upperIf :: Bool -> String -> String
upperIf wanted = map (\c -> if wanted && isAsciiLower c then unsafeChr (ord c - 32) else c)

formatString :: IsChar c => [c] -> FieldFormatter
formatString text field = case fmtChar (vFmt 's' field) of
  's' -> pad field "" (map toChar (maybe id take (fmtPrecision field) text))
  letter -> errorBadFormat letter

formatChar :: Char -> FieldFormatter
formatChar c field = formatWhole (Just 0) (toInteger (ord c)) (vFmt 'c' field)

-- | The bounds tell how to show a negative number as unsigned.
formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n field = formatWhole (Just (-2 * toInteger (minBound `asTypeOf` n))) (toInteger n) field

formatInteger :: Integer -> FieldFormatter
formatInteger = formatWhole Nothing

-- Takes what the type adds to a negative number to make it unsigned.
formatWhole :: Maybe Integer -> Integer -> FieldFormatter
formatWhole typeModulus n field = case fmtChar (vFmt 'd' field) of
  'd' -> signed
  'i' -> signed
  'u' -> unsigned 10 ""
  'o' -> unsigned 8 "0"
  'x' -> unsigned 16 "0x"
  'X' -> unsigned 16 "0X"
  'b' -> unsigned 2 "0b"
  'c' | n >= 0 && n <= 0x10FFFF && null (fmtPrecision field) && null (fmtModifiers field) ->
          pad field "" [unsafeChr (fromInteger n)]
      | otherwise -> perror "illegal char conversion"
  letter -> errorBadFormat letter
  where
    signed = digitsAfter (if n < 0 then "-" else positiveSign field) (show (abs n))
    unsigned base prefix = digitsAfter (if fmtAlternate field && n /= 0 then prefix else "") $
      upperIf (fmtChar field == 'X') (showIntAtBase base intToDigit wrapped "")
    wrapped
      | n >= 0 = n
      | Just bits <- lookup (fmtModifiers field) sizes = if n < -(2 ^ bits) then errorBadArgument else n + 2 ^ bits
      | otherwise = maybe errorBadArgument (+ n) typeModulus
    digitsAfter prefix digits = case fmtPrecision field of
      Nothing -> pad field prefix digits
      Just least -> pad withoutZeros prefix $
        if least == 0 && n == 0 then "" else replicate (least - length digits) '0' ++ digits
    withoutZeros = case fmtAdjust field of
      Just ZeroPad -> field {fmtAdjust = Nothing}
      _ -> field

formatRealFloat :: RealFloat a => a -> FieldFormatter
formatRealFloat x field = case upperIf (isAsciiUpper letter) text of
  '-' : digits -> pad field "-" digits
  digits -> pad field (positiveSign field) digits
  where
    letter = fmtChar (vFmt 'g' field)
    !notation
      | letter `elem` "fF" = Positional
      | letter `elem` "eE" = Scientific
      | letter `elem` "gG" = General
      | otherwise = errorBadFormat letter
    text = formatFloat notation (fmtPrecision field) (fmtAlternate field) x ""

instance PrintfArg Char where
  formatArg = formatChar
  parseFormat = parseSize

instance IsChar c => PrintfArg [c] where
  formatArg = formatString

instance PrintfArg Float where
  formatArg = formatRealFloat

instance PrintfArg Double where
  formatArg = formatRealFloat

instance PrintfArg Integer where
  formatArg = formatInteger
  parseFormat = parseSize

instance PrintfArg Natural where
  formatArg = formatInteger . toInteger
  parseFormat = parseSize

instance PrintfArg Int where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Int8 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Int16 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Int32 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Int64 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Word where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Word8 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Word16 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Word32 where { formatArg = formatInt; parseFormat = parseSize }
instance PrintfArg Word64 where { formatArg = formatInt; parseFormat = parseSize }

-- | Fails with a message from @printf@.
perror :: String -> a
perror message = errorWithoutStackTrace ("printf: " ++ message)

-- | The letter does not suit the argument.
errorBadFormat :: Char -> a
errorBadFormat letter = perror ("bad formatting char " ++ show letter)

errorShortFormat, errorMissingArgument, errorBadArgument :: a
errorShortFormat = perror "formatting string ended prematurely"
errorMissingArgument = perror "argument list ended prematurely"
errorBadArgument = perror "bad argument"
