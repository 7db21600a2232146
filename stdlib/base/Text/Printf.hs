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

import Data.Bits (bit)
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
{-# NOINLINE vFmt #-}

render :: String -> [Argument] -> String
render text arguments = case text of
  [] -> if null arguments then [] else errorShortFormat
  '%' : '%' : rest -> literal '%' rest
  '%' : rest -> if null arguments then errorMissingArgument else convert noFlags rest arguments
  c : rest -> literal c rest
  where
    literal c rest = c : render rest arguments

noFlags :: FieldFormat
noFlags = FieldFormat Nothing Nothing Nothing Nothing False "" 'v'

-- Takes the text after a percent sign, and the flags so far.
convert :: FieldFormat -> String -> [Argument] -> String
convert field text arguments = case text of
  c : rest | Just flagged <- withFlag c field -> convert flagged rest arguments
  _ | Count width afterWidth later <- count text arguments -> case afterWidth of
        '.' : digits | Count precision rest others <- count digits later ->
          let !given = maybe 0 id precision in letterOf (withWidth width field) (Just given) rest others
        _ -> letterOf (withWidth width field) Nothing afterWidth later

withFlag :: Char -> FieldFormat -> Maybe FieldFormat
withFlag c field@FieldFormat {fmtAdjust = !adjust, fmtSign = !shown} = case c of
  '-' -> with (Just LeftAdjust) shown False
  '0' -> with (if null adjust then Just ZeroPad else adjust) shown False
  '+' -> with adjust (Just SignPlus) False
  ' ' -> with adjust (if null shown then Just SignSpace else shown) False
  '#' -> with adjust shown True
  _ -> Nothing
  where
    with !adjusted !signed !hash =
      let !alternate = hash || fmtAlternate field in Just noFlags {fmtAdjust = adjusted, fmtSign = signed, fmtAlternate = alternate}

withWidth :: Maybe Int -> FieldFormat -> FieldFormat
withWidth (Just width) field | width < 0 = let !size = negate width in field {fmtWidth = Just size, fmtAdjust = Just LeftAdjust}
withWidth width field = field {fmtWidth = width}
{-# NOINLINE withWidth #-}

letterOf :: FieldFormat -> Maybe Int -> String -> [Argument] -> String
letterOf !_ _ _ [] = errorMissingArgument
letterOf field precision text (Argument parse format : others) = case parse text of
  FormatParse modifiers letter rest ->
    let !whole = field {fmtPrecision = precision, fmtModifiers = modifiers, fmtChar = letter}
     in format whole (render rest others)
{-# NOINLINE letterOf #-}

-- A width or a precision, if there is one, and the text and the arguments after it.
data Count = Count !(Maybe Int) String [Argument]

count :: String -> [Argument] -> Count
count ('*' : rest) arguments = case arguments of
  [] -> errorMissingArgument
  Argument _ format : others -> case format noFlags {fmtChar = 'd'} "" of
    '-' : digits -> case decimal (negate 1) Nothing digits [] of Count n _ _ -> Count n rest others
    digits -> case decimal 1 Nothing digits [] of Count n _ _ -> Count n rest others
count text arguments = decimal 1 Nothing text arguments
{-# NOINLINE count #-}

-- Takes the sign, and the value of the digits so far.
decimal :: Int -> Maybe Int -> String -> [Argument] -> Count
decimal !unit !earlier text arguments = case text of
  c : rest | isDigit c -> let !n = 10 * maybe 0 id earlier + unit * (ord c - 48) in decimal unit (Just n) rest arguments
  _ -> Count earlier text arguments

letterAfter :: String -> ModifierParser
letterAfter modifiers (letter : rest) = FormatParse modifiers letter rest
letterAfter _ [] = errorShortFormat
{-# NOINLINE letterAfter #-}

sizes :: [(String, Int)]
sizes = [("hh", 8), ("h", 16), ("ll", 64), ("l", 32), ("L", 64)]

parseSize :: a -> ModifierParser
parseSize _ text = case text of
  'h' : 'h' : rest -> letterAfter "hh" rest
  'l' : 'l' : rest -> letterAfter "ll" rest
  c : rest | c == 'h' || c == 'l' || c == 'L' -> letterAfter [c] rest
  _ -> letterAfter "" text
{-# NOINLINE parseSize #-}

-- Fills the width. Zeros go between the prefix and the text.
pad :: FieldFormat -> String -> String -> ShowS
pad field prefix text after = case fmtWidth field of
  Nothing -> joined "" after
  Just width ->
    let !missing = width - length prefix - length text
     in case fmtAdjust field of
          Just LeftAdjust -> joined "" (fill missing ' ' after)
          Just ZeroPad -> (joined $! fill missing '0' "") after
          Nothing -> fill missing ' ' (joined "" after)
  where
    joined zeros rest = concatOnto [prefix, zeros, text] rest
{-# NOINLINE pad #-}

concatOnto :: [String] -> ShowS
concatOnto [] after = after
concatOnto (text : others) after = text ++ concatOnto others after
{-# NOINLINE concatOnto #-}

-- Puts so many copies of a character in front.
fill :: Int -> Char -> ShowS
fill !copies c after = if copies > 0 then fill (copies - 1) c (c : after) else after

positiveSign :: FieldFormat -> String
positiveSign field = case fmtSign field of
  Just SignPlus -> "+"
  Just SignSpace -> " "
  Nothing -> ""
{-# NOINLINE positiveSign #-}

upperIf :: Bool -> String -> String
upperIf False text = text
upperIf True text = map (\c -> if isAsciiLower c then unsafeChr (ord c - 32) else c) text
{-# NOINLINE upperIf #-}

formatString :: IsChar c => [c] -> FieldFormatter
formatString text field = case fmtChar (vFmt 's' field) of
  's' -> pad field "" (map toChar (maybe id take (fmtPrecision field) text))
  letter -> errorBadFormat letter

formatChar :: Char -> FieldFormatter
formatChar c field = formatFixed (ord c) (vFmt 'c' field)

-- | The bounds tell how to show a negative number as unsigned.
formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n = formatWhole (unbounded (Just (-2 * toInteger (minBound `asTypeOf` n))) (toInteger n))

formatInteger :: Integer -> FieldFormatter
formatInteger n = formatWhole (unbounded Nothing n)

-- Like 'formatInt' for a type of at most 64 bits, which needs no arithmetic on 'Integer'.
formatFixed :: (Integral a, Bounded a) => a -> FieldFormatter
formatFixed n = formatWord (n < 0) (-2 * fromIntegral (minBound `asTypeOf` n)) (fromIntegral n)

-- What the formats need of a whole number.
data Whole = Whole
  { sign :: !Ordering
  , -- The number, if it is a code point.
    code :: !(Maybe Int)
  , magnitude :: String
  , -- Its digits in a base. A negative number wraps around at so many bits, or else at its type's.
    unsignedIn :: Int -> Maybe Int -> String
  }

-- These two take what the type adds to a negative number to make it unsigned.
unbounded :: Maybe Integer -> Integer -> Whole
unbounded typeModulus n = Whole
  { sign = compare n 0
  , code = if n >= 0 && n <= 0x10FFFF then Just $! fromInteger n else Nothing
  , magnitude = show (abs n)
  , unsignedIn = \base size -> showIntAtBase (toInteger base) intToDigit (wrapped size) ""
  }
  where
    wrapped _ | n >= 0 = n
    wrapped (Just bits) = let total = n + bit bits in if total < 0 then errorBadArgument else total
    wrapped Nothing = maybe errorBadArgument (+ n) typeModulus

formatWord :: Bool -> Word -> Word -> FieldFormatter
formatWord !negative !typeModulus !n = formatWhole Whole
  { sign = if negative then LT else compare n 0
  , code = if n <= 0x10FFFF then Just $! fromIntegral n else Nothing
  , magnitude = show (if negative then negate n else n)
  , unsignedIn = \base size -> digitsIn (fromIntegral base) (wrapped size) ""
  }
  where
    wrapped _ | not negative = n
    wrapped (Just bits) = if bits < 64 && negate n > bit bits then errorBadArgument else n + bit bits
    wrapped Nothing = n + typeModulus
    digitsIn :: Word -> Word -> ShowS
    digitsIn !base !rest !after = case quotRem rest base of
      (higher, digit) ->
        let !c = intToDigit (fromIntegral digit) in if higher == 0 then c : after else digitsIn base higher (c : after)
{-# NOINLINE formatWord #-}

formatWhole :: Whole -> FieldFormatter
formatWhole !n field after = case fmtChar (vFmt 'd' field) of
  'd' -> signed
  'i' -> signed
  'u' -> unsigned 10 ""
  'o' -> unsigned 8 "0"
  'x' -> unsigned 16 "0x"
  'X' -> unsigned 16 "0X"
  'b' -> unsigned 2 "0b"
  'c' | Just point <- code n, null (fmtPrecision field) && null (fmtModifiers field) -> pad field "" [unsafeChr point] after
      | otherwise -> perror "illegal char conversion"
  letter -> errorBadFormat letter
  where
    signed = (digitsAfter $! if sign n == LT then "-" else positiveSign field) $! magnitude n
    unsigned :: Int -> String -> String
    unsigned !base prefix =
      let !size = lookup (fmtModifiers field) sizes
          !digits = unsignedIn n base size
       in (digitsAfter $! if fmtAlternate field && sign n /= EQ then prefix else "") $! upperIf (fmtChar field == 'X') digits
    digitsAfter prefix digits = case fmtPrecision field of
      Nothing -> pad field prefix digits after
      Just least ->
        let !shown = if least == 0 && sign n == EQ then "" else fill (least - length digits) '0' digits
            !withoutZeros = case fmtAdjust field of
              Just ZeroPad -> field {fmtAdjust = Nothing}
              _ -> field
         in pad withoutZeros prefix shown after
{-# NOINLINE formatWhole #-}

formatRealFloat :: RealFloat a => a -> FieldFormatter
formatRealFloat x field after = case upperIf (isAsciiUpper letter) text of
  '-' : digits -> pad field "-" digits after
  digits -> let !prefix = positiveSign field in pad field prefix digits after
  where
    !letter = fmtChar (vFmt 'g' field)
    !notation
      | letter == 'f' || letter == 'F' = Positional
      | letter == 'e' || letter == 'E' = Scientific
      | letter == 'g' || letter == 'G' = General
      | otherwise = errorBadFormat letter
    !alternate = fmtAlternate field
    !text = formatFloat notation (fmtPrecision field) alternate x ""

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

instance PrintfArg Int where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Int8 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Int16 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Int32 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Int64 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Word where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Word8 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Word16 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Word32 where { formatArg = formatFixed; parseFormat = parseSize }
instance PrintfArg Word64 where { formatArg = formatFixed; parseFormat = parseSize }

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
