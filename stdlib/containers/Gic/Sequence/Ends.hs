-- | The type of sequences, and the functions behind its patterns. The compiler gives 'Seq' the
-- patterns @Empty@, @:<|@ and @:|>@ here, as if they were its constructors.
module Gic.Sequence.Ends (Seq (..), empty, (<|), (|>), matchEmpty, matchFirst, matchLast) where

import Gic.Sequence.Tree

infixr 5 <|
infixl 5 |>

newtype Seq a = Seq (Tree (Item a))

-- | The sequence with no elements.
empty :: Seq a
empty = Seq Nil

-- | O(1). Adds a first element.
(<|) :: a -> Seq a -> Seq a
x <| Seq tree = Seq (cons (Item x) tree)

-- | O(1). Adds a last element.
(|>) :: Seq a -> a -> Seq a
Seq tree |> x = Seq (snoc tree (Item x))

-- | Each matcher gives one result if its pattern matches, and otherwise none.
matchEmpty :: Seq a -> [()]
matchEmpty (Seq Nil) = [()]
matchEmpty _ = []
{-# INLINE matchEmpty #-}

matchFirst :: Seq a -> [(a, Seq a)]
matchFirst (Seq tree) = case viewFirst tree of
  View (Item x) rest -> [(x, Seq rest)]
  Exhausted -> []
{-# INLINE matchFirst #-}

matchLast :: Seq a -> [(Seq a, a)]
matchLast (Seq tree) = case viewLast tree of
  View (Item x) rest -> [(Seq rest, x)]
  Exhausted -> []
{-# INLINE matchLast #-}
