-- Showing and reading Double and Float where it is hardest: at powers of two and ten, and at ties.
import Data.Bits
import Data.Char
import Data.Int
import Data.List
import Data.Ratio
import Data.Word
import Numeric
import Text.Printf

digest :: [String] -> Int
digest = foldl' (foldl' (\total c -> (total * 31 + ord c) `mod` 1000000007)) 0

randoms :: [Int]
randoms = map (`shiftR` 11) (iterate (\n -> n * 6364136223846793005 + 1442695040888963407) 1)

samples :: RealFloat a => Int -> a -> [a]
samples count like =
  [encodeFloat (bit digits + step) (e - digits) | e <- [least - digits .. greatest - 1], step <- [-1, 0, 2]]
    ++ [fromRational (m * 10 ^^ e) | e <- [-45 .. 37 :: Int], m <- [1, 5, 9, 125 / 100]]
    ++ [encodeFloat (toInteger (n `shiftR` (53 - digits))) (n `mod` (greatest - least) + least - digits) | n <- take count randoms]
    ++ [encodeFloat (toInteger (n `shiftR` (53 - digits))) (n `mod` 24 - 8) | n <- take count randoms]
  where
    digits = floatDigits like
    (least, greatest) = floatRange like

-- The exact text of the number halfway to the next, and texts just above and below that.
ties :: RealFloat a => a -> [String]
ties x = [exact ++ "e-1200", exact ++ "0000001e-1207", show (scaled - 1) ++ "e-1200"]
  where
    (mantissa, e) = decodeFloat (abs x)
    unit = 2 ^^ max e (fst (floatRange x) - floatDigits x)
    scaled = numerator ((fromInteger mantissa * 2 ^^ e + unit / 2) * 10 ^ (1200 :: Int))
    exact = show scaled

every :: Int -> [a] -> [a]
every step list = [x | (0, x) <- zip (cycle [0 .. step - 1]) list]

check :: (RealFloat a, Read a, Show a) => a -> IO ()
check like = do
  let xs = samples 1000 like
  print (digest (map show xs), all (\x -> read (show x) == x) xs)
  print (digest [show (read text `asTypeOf` like) | x <- every 47 xs, text <- ties x])
  print (digest [format (Just places) x "" | x <- every 61 xs, places <- [0, 1, 5], format <- [showEFloat, showFFloat, showFFloatAlt]])
  print (digest [show (floatToDigits base (abs x)) | x <- every 301 xs, base <- [7, 10]])
  print [reads text `asTypeOf` [(like, "")] | text <- texts]
  where
    texts =
      [ "0x1F", "0o17.5", "0x", "000.000", "1e400", "1e-400", "1e99999999999999999999", "0e999", "1.e3", "1e+", "1E+2x"
      , "2.4703282292062327e-324", "2.4703282292062328e-324", "3.4028235677973366e38", "3.4028235677973367e38", "1.7976931348623159e308"
      , "( (- 2.5) ) ", "-(1)", "(1", "NaN", "NaNa", "-Infinity)", "Inf", "0." ++ replicate 500 '0' ++ "1e501" ]

main :: IO ()
main = do
  check (0 :: Double)
  check (0 :: Float)
  putStrLn (unwords [format (Just places) (x :: Double) "" | x <- [0, 0.5, 9.995, 99.96, 0.04], places <- [0, 1], format <- [showEFloat, showFFloat]])
  putStrLn (take 12 (foldr shows "" [1 :: Double ..]))
  print [reads text :: [(Int, String)] | text <- ["0x1f", "0xg", "00x1", "0o8", "0X1.5", "1.5", "1.x", "1e5", "1e+5", "1e+", "1ee5", "((-3) )x", "- 3", "--3"]]
  print (read "18446744073709551617" :: Word, read "-1" :: Word8, read "0x123456789abcdef0123" :: Integer)
  printf "%x %hhx %hu %llo %u %b %c %.0d|%#x\n" (-1 :: Int) (-256 :: Int) (-2 :: Int32) (-3 :: Int8) (maxBound :: Word64) (-2 :: Int8) (955 :: Word16) (0 :: Int) (0 :: Word)
  printf "%d %x %llx %s\n" (minBound :: Int) (2 ^ (70 :: Int) :: Integer) (-5 :: Integer) (showHex (maxBound :: Word64) "")
  print (3 ^ (2 ^ (70 :: Int) + 5 :: Integer) :: Word64, (-1) ^ (maxBound :: Word) :: Int, 0.5 ^ (0 :: Integer) :: Double)
