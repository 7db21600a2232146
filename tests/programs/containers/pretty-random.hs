-- Lays out seeded random documents in every mode, and prints a few whole and a digest of the rest.
import Data.List (foldl')
import Text.PrettyPrint
import Prelude hiding ((<>))

main :: IO ()
main = do
  mapM_ (putStrLn . renderStyle style {lineLength = 30} . sample) [1 .. 6]
  sequence_
    [ print (how, width, digest (concatMap (renderStyle (Style how width 1.5) . sample) [1 .. 150]))
    | (how, width) <- [(PageMode, 12), (PageMode, 30), (PageMode, 70), (ZigZagMode, 20), (LeftMode, 20), (OneLineMode, 20)]
    ]
  print (parens (hsep (punctuate comma [int 1, double 2.5, quotes (char 'c')])), isEmpty (nest 2 (sep [empty])), text "a" == char 'a')
  putStrLn (take 12 (render (vcat (map int [1 ..]))))

digest :: String -> Int
digest = foldl' (\h c -> (h * 31 + fromEnum c) `mod` 1000000007) 0

sample :: Int -> Doc
sample = document 4

document :: Int -> Int -> Doc
document depth seed = case if depth == 0 then choice `mod` 2 else choice `mod` 15 of
  0 | size == 0 -> empty
  2 -> first <> second
  3 -> first <+> second
  4 -> first $$ second
  5 -> first $+$ second
  6 -> nest size first
  7 -> hang first size second
  n | n > 7 -> ([sep, cat, fsep, fcat, vcat, hsep, fsep] !! (n - 8)) (take size parts)
  _ -> text (replicate (1 + size) (toEnum (97 + seed `mod` 26)))
  where
    choice : amount : seeds = randoms seed
    size = amount `mod` 5
    parts@(first : second : _) = map (document (depth - 1) . (+ 1)) seeds

randoms :: Int -> [Int]
randoms = map (`div` 16) . drop 3 . iterate (\s -> s * 48271 `mod` 2147483647)
