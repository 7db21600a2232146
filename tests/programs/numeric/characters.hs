-- Data.Char across the planes of Unicode. Each line is a digest, or a sample.
import Data.Char
import Data.Ix
import Data.List (foldl')

digest :: (Char -> Int) -> [Char] -> Int
digest f = foldl' (\h c -> h * 31 + f c) 0

main :: IO ()
main = do
  let dense = ['\0' .. '\x600'] ++ ['\x10A0' .. '\x10FF'] ++ ['\x1E00' .. '\x2200'] ++ ['\xA640' .. '\xA7FF']
      sparse = ['\0', '\x11' .. '\x20000'] ++ ['\x20000', '\x21001' ..] ++ [maxBound]
  print [digest f (dense ++ sparse) | f <- [fromEnum . generalCategory, ord . toUpper, ord . toLower, ord . toTitle]]
  print [ digest (fromEnum . f) dense
        | f <- [ isControl, isSpace, isLower, isUpper, isAlpha, isAlphaNum, isPrint, isDigit, isOctDigit, isHexDigit
               , isMark, isNumber, isPunctuation, isSymbol, isSeparator, isAscii, isLatin1, isAsciiUpper, isAsciiLower ] ]
  print (map toUpper "straße ǆ ÿ ς 𐐨", map toTitle "ǆa", map generalCategory "a1 _€\xD800", map digitToInt "09afAF")
  print (read "Space" :: GeneralCategory, range (Control, Surrogate), [minBound, maxBound :: GeneralCategory])
