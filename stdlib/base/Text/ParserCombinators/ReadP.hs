-- | Parser combinators that try all alternatives at once, and give every result.
module Text.ParserCombinators.ReadP
  ( ReadP, get, look, (+++), (<++), gather, pfail, eof, satisfy, char, string, munch, munch1
  , skipSpaces, choice, count, between, option, optional, many, many1, skipMany, skipMany1
  , sepBy, sepBy1, endBy, endBy1, chainr, chainl, chainl1, chainr1, manyTill
  , ReadS, readP_to_S, readS_to_P
  ) where

import Gic.Base (guard, liftA2, void)
import Gic.Read.Parser

-- | Succeeds only at the end of the input.
eof :: ReadP ()
eof = look >>= guard . null

-- | A character that satisfies a condition.
satisfy :: (Char -> Bool) -> ReadP Char
satisfy test = get >>= \c -> if test c then pure c else pfail

-- | A certain character.
char :: Char -> ReadP Char
char wanted = satisfy (wanted ==)

-- | A certain string.
string :: String -> ReadP String
string wanted = look >>= go 0 wanted
  where
    go !matched [] _ = wanted <$ skip matched
    go matched (x : xs) (y : ys) | x == y = go (matched + 1) xs ys
    go _ _ _ = pfail

-- | The longest run of characters that satisfy a condition. For 'munch1' it must not be empty.
munch, munch1 :: (Char -> Bool) -> ReadP String
munch test = look >>= \text -> let run = takeWhile test text in run <$ skip (length run)
munch1 test = liftA2 (:) (satisfy test) (munch test)

-- | The results of all the parsers.
choice :: [ReadP a] -> ReadP a
choice = foldr (+++) pfail

-- | Exactly so many.
count :: Int -> ReadP a -> ReadP [a]
count times item = sequence (replicate times item)

-- | An opening, an item and a closing.
between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close item = open *> item <* close

-- | An item, or a default.
option :: a -> ReadP a -> ReadP a
option absent item = item +++ pure absent

-- | One or none, without the result.
optional :: ReadP a -> ReadP ()
optional item = option () (void item)

-- | Zero or more, and one or more.
many, many1 :: ReadP a -> ReadP [a]
many item = repeatAfter item []
many1 item = item >>= \x -> repeatAfter item [x]

-- Every prefix is a result, so each is reversed only if it is used.
repeatAfter :: ReadP a -> [a] -> ReadP [a]
repeatAfter item seen = pure (reverse seen) +++ (item >>= \x -> repeatAfter item (x : seen))

-- | 'many' and 'many1', without the results.
skipMany, skipMany1 :: ReadP a -> ReadP ()
skipMany item = pure () +++ skipMany1 item
skipMany1 item = item >> skipMany item

-- | Items with separators between them.
sepBy, sepBy1 :: ReadP a -> ReadP separator -> ReadP [a]
sepBy item separator = option [] (sepBy1 item separator)
sepBy1 item separator = liftA2 (:) item (many (separator >> item))

-- | Items with a separator after each.
endBy, endBy1 :: ReadP a -> ReadP separator -> ReadP [a]
endBy item separator = many (item <* separator)
endBy1 item separator = many1 (item <* separator)

-- | 'chainr1' and 'chainl1', with a value for no operands.
chainr, chainl :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainr operand operator absent = option absent (chainr1 operand operator)
chainl operand operator absent = option absent (chainl1 operand operator)

-- | Operands between operators, which group to the right or to the left.
chainr1, chainl1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainr1 operand operator = operand >>= \x ->
  option x (operator >>= \f -> f x <$> chainr1 operand operator)
chainl1 operand operator = operand >>= continue
  where
    continue x = option x (operator >>= \f -> operand >>= continue . f x)

-- | Items up to the first place where the end matches.
manyTill :: ReadP a -> ReadP end -> ReadP [a]
manyTill item end = go []
  where
    go seen = (reverse seen <$ end) <++ (item >>= \x -> go (x : seen))
