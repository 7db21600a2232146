-- Digits, rounding and decomposition of Double and Float, on edge values and seeded ones.
import Data.Bits
import Data.List (foldl')
import Data.Ratio
import Numeric

randoms :: [Integer]
randoms = map (toInteger . (`shiftR` 11)) (iterate (\z -> z * 6364136223846793005 + 1442695040888963407) (9 :: Word))

digest :: [String] -> Int
digest = foldl' (\h c -> h * 31 + fromEnum c) 0 . unwords

tour :: forall a. (RealFloat a, Enum a, Read a, Show a) => a -> IO ()
tour one = do
  let (least, greatest) = floatRange one
      bits = floatDigits one
      seeded = [ encodeFloat (m `shiftR` (53 - bits)) (least - 2 * bits + fromInteger e `mod` (greatest - least + bits))
               | (m, e) <- take 300 (zip randoms (drop 500 randoms)) ] :: [a]
      powers = [encodeFloat 1 e | e <- [least - bits, least - bits + 7 .. greatest - 1]] :: [a]
      plain = [-2.5, -1.5, -0.5, -0.0, 0, 0.05, 0.125, 0.5, 0.95, 2.5, 9.995, 99.5, 1e7, 9999999, 1e21, 1e23] :: [a]
      special = [0, -0.0, 1, -1, 1 / 0, -1 / 0, 0 / 0] :: [a]
      everything = plain ++ seeded ++ powers
  print plain
  print (map Just special, [[atan2 y x | x <- special] | y <- special])
  print [(isNaN x, isInfinite x, isNegativeZero x, signum x, compare x 0, max x 0, min 0 x, scaleFloat 9999 x) | x <- special]
  print (all (\x -> read (show x) == x && fromRational (toRational x) == x && fromRat (toRational x) == x) everything)
  print $ map digest
    [ map show everything
    , [show (decodeFloat x, exponent x, significand x, isDenormalized x, scaleFloat (-40) x, scaleFloat 1100 x) | x <- everything]
    , [show (floatToDigits base (abs x)) | x <- plain ++ take 20 seeded, base <- [2, 3, 16]]
    , [show [f x :: Integer | f <- [truncate, round, floor, ceiling]] | x <- everything]
    , [show (properFraction x :: (Integer, a)) | x <- plain]
    , [ f places x "" | x <- plain ++ special, places <- Nothing : map Just [0, 1, 2, 9]
      , f <- [showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt] ]
    , [showHFloat x "" | x <- plain ++ take 50 seeded]
    , [show (fromRational (n % d * 2 ^^ e) :: a) | (n, d) <- take 40 (zip randoms (drop 77 randoms)), e <- [0, least - 9, greatest]]
    , [show (fromRational ((2 ^ bits + n) % 2 + d) :: a) | n <- [-1 .. 3], d <- [0, 1e-30, -1e-30]] ]
  print ([1, 1.1 .. 1.5] :: [a], [1 .. 3.5] :: [a], take 3 [0.1 ..] :: [a], [2, 1.5 .. 0.3] :: [a])
  print (map read ["1e-400", "-1e400", "2.4703282292062328e-324", "1e1000000000000", "0.1e1", "16777217"] :: [a])
  print ([1.1 ^ n | n <- [0 .. 12 :: Int], n < 4 || n > 5] :: [a], 1.1 ^^ (-7 :: Int) :: a)

main :: IO ()
main = do
  tour (1 :: Double)
  tour (1 :: Float)
  print (realToFrac (0.1 :: Float) :: Double, realToFrac (1e-50 :: Double) :: Float, realToFrac (0.75 :: Double) :: Rational)
  print (fromIntegral (maxBound :: Int) :: Double, fromIntegral (2 ^ 53 + 1 :: Int) :: Double, toRational (1 / 0 :: Float))
  print (map readFloat ["1.5e2x", " 7", "0x10", "1.", "NaN"] :: [[(Double, String)]])
  print (readSigned readDec "(-12) x" :: [(Int, String)], readHex "fFg" :: [(Int, String)], readOct "8" :: [(Int, String)])
