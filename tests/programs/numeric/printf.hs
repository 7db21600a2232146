-- Text.Printf on every mix of flags, width, precision and letter, and its failures.
import Control.Exception
import Data.Int
import Data.List (foldl')
import Data.Word
import Numeric.Natural
import System.IO
import Text.Printf

newtype Point = Point (Int, Int)

instance PrintfArg Point where
  formatArg (Point p) field
    | fmtChar (vFmt 'P' field) == 'P' = formatString (show p) field {fmtChar = 's'}
    | otherwise = errorBadFormat (fmtChar field)

attempt :: String -> IO String
attempt s = evaluate (length s `seq` s) `catch` \(ErrorCall message) -> return message

sweep :: PrintfArg a => [String] -> [a] -> IO ()
sweep letters values = mapM digest letters >>= print
  where
    digest letter = foldl' (\h c -> h * 31 + fromEnum c) 0 . unwords <$> sequence
      [ attempt (printf ('%' : flags ++ size ++ letter) value)
      | flags <- ["", "-", "0", "+", " ", "#", "0+", "-0", "+ ", "#0"], size <- ["", "9", ".0", "9.3"], value <- values ]

main :: IO ()
main = do
  sweep (words "d i u o x X b v hhx lu c s") [0, 65, -42 :: Int]
  sweep (words "d u x hx") [-(2 ^ 70), 2 ^ 70, -1 :: Integer]
  sweep (words "d x") [minBound, -1 :: Int8]
  sweep (words "d o") [maxBound :: Word64]
  sweep (words "f F e E g G v d") [0, -2.5, 0.015, 12345678.9, 1 / 0, 0 / 0 :: Double]
  sweep (words "c d v s") "a"
  sweep (words "s v d") ["", "a long piece of text"]
  printf "%*d|%*d|%.*f|%*.*s|%%|%d\n" (4 :: Int) (1 :: Int) (-4 :: Int) (2 :: Word8) (2 :: Int) (pi :: Float) (5 :: Int) (2 :: Int) "abc" (7 :: Natural)
  hPrintf stdout "%9v|%-9P|%.*f\n" (Point (1, 2)) (Point (3, 4)) (-1 :: Int) (1.25 :: Double)
  mapM_ (\s -> attempt s >>= putStrLn) [printf "%d", printf "" 'a', printf "%", printf "%5" 'a', printf "%*d" "a" 'b', printf "%d" (Point (0, 0))]
