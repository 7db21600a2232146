-- | Builds a Huffman code for a text, and decodes the text again.
module Main (main) where

import Data.Foldable (for_)
import Data.List (insertBy, sortOn, unfoldr)
import Data.Map.Strict (Map)
import Data.Map.Strict qualified as Map
import Data.Ord (comparing)
import Text.Printf (printf)

data Tree a = Leaf a | Fork (Tree a) (Tree a)

data Bit = O | I
  deriving (Show)

-- | Joins the two lightest trees until one is left.
grow :: Ord a => [a] -> Maybe (Tree a)
grow symbols = join (sortOn fst [(count, Leaf symbol) | (symbol, count) <- Map.toList counts])
  where
    counts = Map.fromListWith (+) [(symbol, 1 :: Int) | symbol <- symbols]
    join [] = Nothing
    join [(_, tree)] = Just tree
    join ((m, left) : (n, right) : rest) = join (insertBy (comparing fst) (m + n, Fork left right) rest)

codes :: Ord a => Tree a -> Map a [Bit]
codes (Leaf symbol) = Map.singleton symbol []
codes (Fork left right) = fmap (O :) (codes left) <> fmap (I :) (codes right)

decode :: Tree a -> [Bit] -> [a]
decode root = unfoldr (walk root)
  where
    walk (Leaf symbol) bits = Just (symbol, bits)
    walk (Fork left _) (O : bits) = walk left bits
    walk (Fork _ right) (I : bits) = walk right bits
    walk _ [] = Nothing

main :: IO ()
main = for_ (grow text) $ \tree -> do
  let table = codes tree
      bits = concatMap (table Map.!) text
  for_ (sortOn (length . snd) (Map.toList table)) $ \(symbol, code) ->
    printf "%s %s\n" (show symbol) (concatMap show code)
  printf "%d bits in place of %d\n" (length bits) (8 * length text)
  putStrLn (decode tree bits)
  where
    text = "she sells sea shells on the sea shore"
