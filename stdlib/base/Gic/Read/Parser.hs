{-# LANGUAGE NoImplicitPrelude #-}

-- | Parsers that follow all their alternatives at once, after Claessen's
-- \"Parallel Parsing Processes\". No alternative holds on to input that the others have passed.
module Gic.Read.Parser
  ( ReadS, ReadP, get, look, skip, pfail, (+++), (<++), gather, skipSpaces
  , readP_to_S, readS_to_P
  ) where

import Gic.Base
import Gic.List
import Gic.Num

infixr 5 +++, <++

-- | A parser as a function: each way to read a prefix of the text, with what remains.
type ReadS a = String -> [(a, String)]

-- What a parser does next.
data Process a
  = Get (Char -> Process a)
  | -- Passes a positive number of characters, which it has already seen.
    Skip !Int (Process a)
  | Look (String -> Process a)
  | Result a (Process a)
  | -- Gives all its results at once. There is at least one.
    Finish [(a, String)]
  | Fail

finish :: [(a, String)] -> Process a
finish [] = Fail
finish results = Finish results

skipThen :: Int -> Process a -> Process a
skipThen count next = if count == 0 then next else Skip count next

run :: Process a -> ReadS a
run process text = case process of
  Get next | c : rest <- text -> run (next c) rest
  Skip count next -> run next $! drop count text
  Look next -> run (next text) text
  Result x next -> (x, text) : run next text
  Finish results -> results
  _ -> []

-- Runs two processes in step.
both :: Process a -> Process a -> Process a
both Fail second = second
both (Result x first) second = Result x (both first second)
both first Fail = first
both first (Result x second) = Result x (both first second)
both (Finish results) second = Look (\text -> Finish (results ++ run second text))
both first (Finish results) = Look (\text -> Finish (run first text ++ results))
both (Look first) (Look second) = Look (\text -> both (first text) (second text))
both (Look first) second = Look (\text -> both (first text) second)
both first (Look second) = Look (\text -> both first (second text))
both (Get first) (Get second) = Get (\c -> both (first c) (second c))
both (Get first) (Skip n second) = Get (\c -> both (first c) (skipThen (n - 1) second))
both (Skip m first) (Get second) = Get (\c -> both (skipThen (m - 1) first) (second c))
both (Skip m first) (Skip n second) =
  Skip shared (both (skipThen (m - shared) first) (skipThen (n - shared) second))
  where
    shared = min m n

-- Continues after each result.
andThen :: Process a -> (a -> Process b) -> Process b
andThen process continue = case process of
  Get next -> Get (\c -> andThen (next c) continue)
  Skip count next -> Skip count (andThen next continue)
  Look next -> Look (\text -> andThen (next text) continue)
  Result x next -> both (continue x) (andThen next continue)
  Finish results -> continueAll results continue
  Fail -> Fail

continueAll :: [(a, String)] -> (a -> Process b) -> Process b
continueAll results continue = finish (concatMap (\(x, rest) -> run (continue x) rest) results)

-- | A parser that gives every possible result, shortest first.
newtype ReadP a = ReadP (forall b. (a -> Process b) -> Process b)

parseThen :: ReadP a -> (a -> Process b) -> Process b
parseThen (ReadP parser) continue = parser continue

start :: ReadP a -> Process a
start parser = parseThen parser (\x -> Result x Fail)

instance Functor ReadP where
  fmap f parser = ReadP (\continue -> parseThen parser (\x -> continue (f x)))

instance Applicative ReadP where
  pure x = ReadP (\continue -> continue x)
  (<*>) = ap
  first *> second = first >>= \_ -> second

instance Monad ReadP where
  parser >>= next = ReadP (\continue -> parseThen parser (\x -> parseThen (next x) continue))

instance MonadFail ReadP where
  fail _ = pfail

instance Alternative ReadP where
  empty = pfail
  (<|>) = (+++)

instance MonadPlus ReadP

-- | Consumes the next character.
get :: ReadP Char
get = ReadP Get

-- | The rest of the input, which stays unconsumed.
look :: ReadP String
look = ReadP Look

-- | Consumes so many characters, which 'look' must have shown to be there.
skip :: Int -> ReadP ()
skip count = ReadP (\continue -> skipThen count (continue ()))

-- | Fails.
pfail :: ReadP a
pfail = ReadP (\_ -> Fail)

-- | The results of both parsers.
(+++) :: ReadP a -> ReadP a -> ReadP a
first +++ second = ReadP (\continue -> both (parseThen first continue) (parseThen second continue))

-- | The results of the first parser, or, if it has none, those of the second.
(<++) :: ReadP a -> ReadP a -> ReadP a
first <++ second = look >>= probe 0 (start first)
  where
    probe !count process text = case process of
      Get next | c : rest <- text -> probe (count + 1) (next c) rest
      Skip more next -> probe (count + more) next $! drop more text
      Look next -> probe count (next text) text
      Result _ _ -> skip count >> ReadP (andThen process)
      Finish results -> ReadP (continueAll results)
      _ -> second

-- | Also gives the text that a parser consumed.
gather :: ReadP a -> ReadP (String, a)
gather parser = look >>= \text -> ReadP (andThen (measure text 0 (start parser)))

measure :: String -> Int -> Process a -> Process (String, a)
measure text !count process = case process of
  Get next -> Get (\c -> measure text (count + 1) (next c))
  Skip more next -> Skip more (measure text (count + more) next)
  Look next -> Look (\rest -> measure text count (next rest))
  Result x next -> Result (take count text, x) (measure text count next)
  Finish results ->
    Finish (map (\(x, rest) -> ((take (length text - length rest) text, x), rest)) results)
  Fail -> Fail

-- | Consumes all white space.
skipSpaces :: ReadP ()
skipSpaces = look >>= \text -> skip (length (takeWhile isSpace text))

-- | Runs a parser.
readP_to_S :: ReadP a -> ReadS a
readP_to_S parser = run (start parser)

-- | Uses a function as a parser. It runs on its own, so it backtracks.
readS_to_P :: ReadS a -> ReadP a
readS_to_P parser = ReadP (\continue -> Look (\text -> continueAll (parser text) continue))
