{-# LANGUAGE GADTs, ScopedTypeVariables #-}
-- That one path gives a number or a function under a refined type says nothing about another path.
module Main (main) where

data Witness a where
  AnInt :: Int -> Witness Int
  AFunction :: Int -> Witness (Int -> Int)
  Other :: Witness a

number :: Witness a -> a
number (AnInt n) = n + 1
number _ = error "not a number"
{-# NOINLINE number #-}

numberOr :: Bool -> Witness a -> a -> a
numberOr known w x = if known then number w else x
{-# NOINLINE numberOr #-}

tagged :: Witness a -> (a, Int)
tagged (AnInt n) = n `seq` let m = n + 1 in m `seq` (m, n)
tagged _ = error "not a number"
{-# NOINLINE tagged #-}

taggedOr :: Bool -> Witness a -> a -> (a, Int)
taggedOr known w x = if known then tagged w else x `seq` (x, 0)
{-# NOINLINE taggedOr #-}

countDown, countOr :: Int -> Witness a -> a -> a
countDown n w@(AnInt k) x = if n > 5 then countOr (n - 1) w x + 1 else n + k
countDown _ _ _ = error "not a number"
countOr n w x = if n > 0 then countDown n w x else x
{-# NOINLINE countDown #-}
{-# NOINLINE countOr #-}

function :: Witness a -> Maybe a
function (AFunction n) = Just (\y -> y + n)
function _ = Nothing

functionOr :: Witness a -> a -> a
functionOr w x = case function w of
  Just f -> f
  Nothing -> x
{-# NOINLINE functionOr #-}

firstOr :: forall a. Bool -> Witness a -> a -> a
firstOr known w x = if known then case pair of (f, _) -> f else x
  where
    pair :: (a, ())
    pair = case w of AFunction n -> (\y -> y * n, ())
{-# NOINLINE firstOr #-}

main :: IO ()
main = do
  print (numberOr True (AnInt 1) 0, numberOr False Other "abc", numberOr False Other (2.5 :: Double))
  print (taggedOr True (AnInt 1) 0, taggedOr False Other "abc")
  print (countOr 7 (AnInt 1) 0, countOr 0 Other "abc")
  print (functionOr (AFunction 2) id 3, functionOr Other "abc")
  print (firstOr True (AFunction 2) id 3, firstOr False Other "abc")
