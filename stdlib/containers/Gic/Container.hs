-- | What the containers share.
module Gic.Container
  ( Held (..), strictly, strictJust, strictEither
  , Pair (..), toTuple
  , mergeRuns, reduce
  , showsFromList, readsFromList
  ) where

import Data.Foldable (foldl')

-- | A value on its way into a map. A map evaluates the wrapper and never the value, so one
-- function serves the lazy and the strict interface, which differ only in how they wrap.
data Held a = Held a

strictly :: a -> Held a
strictly !x = Held x
{-# INLINE strictly #-}

strictJust :: Maybe a -> Maybe a
strictJust result = case result of
  Just x -> x `seq` result
  Nothing -> Nothing
{-# INLINE strictJust #-}

strictEither :: Either a b -> Either a b
strictEither result = either (`seq` result) (`seq` result) result
{-# INLINE strictEither #-}

-- | Two evaluated results.
data Pair a b = Pair !a !b

toTuple :: Pair a b -> (a, b)
toTuple (Pair a b) = (a, b)
{-# INLINE toTuple #-}

-- | Combines each run of equal keys. The function takes the later value first.
mergeRuns :: Eq k => (k -> a -> a -> Held a) -> [(k, a)] -> [(k, a)]
mergeRuns combine = start
  where
    start [] = []
    start (entry : rest) = go entry rest
    go entry [] = [entry]
    go entry@(previous, old) (next@(key, new) : rest)
      | key == previous = case combine key new old of Held x -> go (key, x) rest
      | otherwise = entry : go next rest

-- | A strict left fold from the first element. The string is the message for an empty list.
reduce :: String -> (a -> a -> a) -> [a] -> a
reduce message _ [] = error message
reduce _ f (x : rest) = foldl' f x rest

-- | Shows a container, given how to show the list of its contents.
showsFromList :: Int -> ShowS -> ShowS
showsFromList precedence contents = showParen (precedence > 10) (showString "fromList " . contents)

-- | Reads a container, given how to read the list of its contents.
readsFromList :: ([a] -> container) -> ReadS [a] -> Int -> ReadS container
readsFromList fromList contents precedence = readParen (precedence > 10) $ \text ->
  [(fromList items, rest) | ("fromList", after) <- lex text, (items, rest) <- contents after]
