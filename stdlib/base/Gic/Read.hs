{-# LANGUAGE NoImplicitPrelude #-}

-- | Turning text into values.
module Gic.Read
  ( Read (..), ReadS, reads, read, readEither, readMaybe, readParen
  , readListDefault, readListPrecDefault, lex, lexDigits, lexLitChar, readLitChar
    -- * Parsers with a precedence
  , ReadPrec (..), Prec, lift, prec, step, reset, readPrec_to_S, readS_to_Prec
  , lexP, expectTokens, parens, readListWith, readUnary, readIntegral
    -- * For derived instances
  , derivedRead, derivedNullary, derivedArgument, derivedField, derivedConstructor
  ) where

import Gic.Base
import Gic.List
import Gic.Num
import Gic.Read.Parser
import Gic.Read.Scan
import Gic.Real
import Gic.Types (Double, Float, Integer, Word)

-- | A precedence, from 0 to 11. Application has 10.
type Prec = Int

-- | A parser that knows the precedence of its context.
newtype ReadPrec a = ReadPrec {readPrec_to_P :: Prec -> ReadP a}

instance Functor ReadPrec where
  fmap f parser = ReadPrec (\context -> fmap f (readPrec_to_P parser context))

instance Applicative ReadPrec where
  pure x = lift (pure x)
  (<*>) = ap
  first *> second = first >>= \_ -> second

instance Monad ReadPrec where
  parser >>= next = ReadPrec $ \context ->
    readPrec_to_P parser context >>= \x -> readPrec_to_P (next x) context

instance MonadFail ReadPrec where
  fail _ = empty

instance Alternative ReadPrec where
  empty = lift pfail
  first <|> second =
    ReadPrec (\context -> readPrec_to_P first context +++ readPrec_to_P second context)

instance MonadPlus ReadPrec

-- | A parser that ignores the precedence.
lift :: ReadP a -> ReadPrec a
lift parser = ReadPrec (\_ -> parser)

-- | Parses at a precedence, unless the context's is higher.
prec :: Prec -> ReadPrec a -> ReadPrec a
prec own parser = ReadPrec (\context -> if context <= own then readPrec_to_P parser own else pfail)

-- | Raises the precedence by one.
step :: ReadPrec a -> ReadPrec a
step parser = ReadPrec (\context -> readPrec_to_P parser (context + 1))

-- | Lowers the precedence to 0.
reset :: ReadPrec a -> ReadPrec a
reset parser = ReadPrec (\_ -> readPrec_to_P parser 0)

-- | Runs a parser.
readPrec_to_S :: ReadPrec a -> Int -> ReadS a
readPrec_to_S parser context = readP_to_S (readPrec_to_P parser context)

-- | Uses a function as a parser.
readS_to_Prec :: (Int -> ReadS a) -> ReadPrec a
readS_to_Prec parser = ReadPrec (\context -> readS_to_P (parser context))

-- | Types whose values can be parsed from what 'Gic.Show.show' gives.
-- Define 'readsPrec' or 'readPrec'.
class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec context = readPrec_to_S readPrec context
  readList = readPrec_to_S readListPrecDefault 0
  readPrec = readS_to_Prec readsPrec
  readListPrec = readS_to_Prec (\_ -> readList)

-- | 'readList' in terms of 'readListPrec'.
readListDefault :: Read a => ReadS [a]
readListDefault = readPrec_to_S readListPrec 0

-- | 'readListPrec' in terms of 'readPrec'.
readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = readListWith readPrec

-- | 'readsPrec' at the lowest precedence.
reads :: Read a => ReadS a
reads = readsPrec 0

-- | Parses a whole text, or says why it cannot.
readEither :: Read a => String -> Either String a
readEither text = onlyComplete (readsPrec 0 text)
{-# INLINE readEither #-}

onlyComplete :: [(a, String)] -> Either String a
onlyComplete = go (Left "Prelude.read: no parse")
  where
    go !found [] = found
    go found ((x, rest) : others)
      | not (isBlank rest) = go found others
      | Left _ <- found = go (Right x) others
      | otherwise = Left "Prelude.read: ambiguous parse"

-- | Parses a whole text, if it can.
readMaybe :: Read a => String -> Maybe a
readMaybe text = either (\_ -> Nothing) Just (readEither text)
{-# INLINE readMaybe #-}

-- | Parses a whole text, or fails.
read :: Read a => String -> a
read text = either error id (readEither text)
{-# INLINE read #-}

-- | Allows parentheses around what a function parses. 'True' requires them.
readParen :: Bool -> ReadS a -> ReadS a
readParen required parser text = if required then inParentheses else parser text ++ inParentheses
  where
    inParentheses =
      [ (x, after)
      | '(' : inside <- [dropWhile isSpace text]
      , (x, rest) <- readParen False parser inside
      , ')' : after <- [dropWhile isSpace rest] ]

-- | Splits off the text of the first token. At the end of the input, that is empty.
lex :: ReadS String
lex text = sourceOf scanLexeme (dropWhile isSpace text)

sourceOf :: Scanner a -> ReadS String
sourceOf scanner text = case scanner 0 text of
  Scanned _ count rest -> [(take count text, rest)]
  Rejected -> []

-- | Splits off one or more decimal digits.
lexDigits :: ReadS String
lexDigits text = [split | split@(_ : _, _) <- [span isDigit text]]

-- | Splits off the text of one character of a literal.
lexLitChar :: ReadS String
lexLitChar text = map withoutEmptyEscapes (sourceOf scanCharacter text)

-- | Parses one character of a literal.
readLitChar :: ReadS Char
readLitChar text = map withoutEmptyEscapes (scannerToS scanCharacter text)

withoutEmptyEscapes :: (a, String) -> (a, String)
withoutEmptyEscapes (x, '\\' : '&' : rest) = withoutEmptyEscapes (x, rest)
withoutEmptyEscapes result = result

-- | The next token.
lexP :: ReadPrec Lexeme
lexP = lift (scannerToP scanLexeme)

-- The text of the next token, which is a name, an operator or punctuation.
token :: ReadPrec String
token = lexP >>= \lexeme -> case lexeme of
  Ident text -> pure text
  Symbol text -> pure text
  Punc text -> pure text
  _ -> empty

-- | Consumes some tokens, which are given with spaces between them.
expectTokens :: String -> ReadPrec ()
expectTokens tokens = foldr expect (pure ()) (words tokens)
  where
    expect wanted rest = token >>= \found -> if found == wanted then rest else empty

-- The next character that is not white space.
visible :: ReadPrec Char
visible = lift (skipSpaces >> get)

punctuation :: Char -> ReadPrec ()
punctuation wanted = visible >>= \found -> guard (found == wanted)

-- | Allows any number of parentheses around what a parser reads.
parens :: ReadPrec a -> ReadPrec a
parens parser = lift skipSpaces >> (parser <|> enclosed (reset (parens parser)))
{-# NOINLINE parens #-}

enclosed :: ReadPrec a -> ReadPrec a
enclosed parser = punctuation '(' >> parser <* punctuation ')'

-- | A list in brackets, given how to parse an element.
readListWith :: ReadPrec a -> ReadPrec [a]
readListWith element = parens (punctuation '[' >> (([] <$ punctuation ']') <|> elements []))
  where
    elements seen = reset element >>= \x -> visible >>= \c -> case c of
      ',' -> elements (x : seen)
      ']' -> pure (reverse (x : seen))
      _ -> empty
{-# NOINLINE readListWith #-}

-- | The named constructor, applied to one field.
readUnary :: Read a => String -> (a -> b) -> ReadPrec b
readUnary name constructor = parens (prec 10 (derivedArgument (pure constructor) name))

-- | A whole number, for a type that wraps around at 64 bits or fewer.
readIntegral :: Num a => ReadPrec a
readIntegral = fmap fromIntegral (signedP scanInt)

-- | Any of a type's constructors.
derivedRead :: [ReadPrec a] -> ReadPrec a
derivedRead alternatives = parens (foldr (<|>) empty alternatives)
{-# NOINLINE derivedRead #-}

-- | One of the constructors without fields, by its name.
derivedNullary :: [(String, a)] -> ReadPrec a
derivedNullary constructors = token >>= \name -> maybe empty pure (lookup name constructors)
{-# NOINLINE derivedNullary #-}

-- | Continues a constructor with some tokens, and then an operand or a record's field.
derivedArgument, derivedField :: Read a => ReadPrec (a -> b) -> String -> ReadPrec b
derivedArgument before tokens = before <*> (expectTokens tokens >> step readPrec)
derivedField before tokens = before <*> (expectTokens tokens >> reset readPrec)
{-# NOINLINE derivedArgument #-}
{-# NOINLINE derivedField #-}

-- | Ends a constructor of some precedence with some tokens.
derivedConstructor :: Int -> ReadPrec a -> String -> ReadPrec a
derivedConstructor own parser tokens = prec own (parser <* expectTokens tokens)
{-# NOINLINE derivedConstructor #-}

-- Numbers are scanned directly, whichever method is called.

signedS :: Num a => Scanner a -> Int -> ReadS a
signedS unsigned _ = scannerToS (scanSigned negate unsigned)

signedP :: Num a => Scanner a -> ReadPrec a
signedP unsigned = lift (scannerToP (scanSigned negate unsigned))

instance Read Int where
  readsPrec = signedS scanInt
  readPrec = signedP scanInt
  readListPrec = readListPrecDefault

instance Read Word where
  readPrec = readIntegral
  readListPrec = readListPrecDefault

instance Read Integer where
  readsPrec = signedS scanInteger
  readPrec = signedP scanInteger
  readListPrec = readListPrecDefault

instance Read Double where
  readsPrec = signedS scanDouble
  readPrec = signedP scanDouble
  readListPrec = readListPrecDefault

instance Read Float where
  readsPrec = signedS scanFloat
  readPrec = signedP scanFloat
  readListPrec = readListPrecDefault

instance (Integral a, Read a) => Read (Ratio a) where
  readPrec = parens (prec 7 (derivedArgument (derivedArgument (pure (%)) "") "%"))
  readListPrec = readListPrecDefault

instance Read Char where
  readPrec = parens (do Char c <- lexP; pure c)
  readListPrec = parens (do String text <- lexP; pure text) <|> readListPrecDefault
  readList = readListDefault

instance Read Bool where
  readPrec = parens (derivedNullary [("False", False), ("True", True)])
  readListPrec = readListPrecDefault

instance Read Ordering where
  readPrec = parens (derivedNullary [("LT", LT), ("EQ", EQ), ("GT", GT)])
  readListPrec = readListPrecDefault

instance Read a => Read [a] where
  readPrec = readListPrec
  readListPrec = readListPrecDefault

instance Read a => Read (Maybe a) where
  readPrec = parens (Nothing <$ expectTokens "Nothing") <|> readUnary "Just" Just
  readListPrec = readListPrecDefault

instance (Read a, Read b) => Read (Either a b) where
  readPrec = readUnary "Left" Left <|> readUnary "Right" Right
  readListPrec = readListPrecDefault

instance Read a => Read (NonEmpty a) where
  readPrec = parens (prec 5 (derivedArgument (derivedArgument (pure (:|)) "") ":|"))
  readListPrec = readListPrecDefault

instance Read Lexeme where
  readPrec = lexP
  readListPrec = readListPrecDefault

-- Tuples

tuple :: ReadPrec a -> ReadPrec a
tuple components = parens (enclosed (reset components))
{-# NOINLINE tuple #-}

-- Parses a tuple's first component, and each later one.
opening :: Read a => (a -> b) -> ReadPrec b
opening constructor = fmap constructor readPrec
{-# NOINLINE opening #-}

comma :: Read a => ReadPrec (a -> b) -> ReadPrec b
comma before = before <*> (punctuation ',' >> readPrec)
{-# NOINLINE comma #-}

instance Read () where
  readPrec = tuple (pure ())
  readListPrec = readListPrecDefault

instance (Read a, Read b) => Read (a, b) where
  readPrec = tuple (comma (opening (,)))
  readListPrec = readListPrecDefault

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readPrec = tuple (comma (comma (opening (,,))))
  readListPrec = readListPrecDefault

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readPrec = tuple (comma (comma (comma (opening (,,,)))))
  readListPrec = readListPrecDefault

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readPrec = tuple (comma (comma (comma (comma (opening (,,,,))))))
  readListPrec = readListPrecDefault

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readPrec = tuple (comma (comma (comma (comma (comma (opening (,,,,,)))))))
  readListPrec = readListPrecDefault

instance (Read a, Read b, Read c, Read d, Read e, Read f, Read g)
  => Read (a, b, c, d, e, f, g) where
  readPrec = tuple (comma (comma (comma (comma (comma (comma (opening (,,,,,,))))))))
  readListPrec = readListPrecDefault
