-- | Parsers that know the precedence of their context.
module Text.ParserCombinators.ReadPrec
  ( ReadPrec, Prec, minPrec, lift, prec, step, reset, get, look, (+++), (<++), pfail, choice
  , readPrec_to_P, readP_to_Prec, readPrec_to_S, readS_to_Prec
  ) where

import Gic.Base (Alternative (..))
import Gic.Read
import Gic.Read.Parser (ReadP)
import Gic.Read.Parser qualified as Parser

infixr 5 +++, <++

-- | The lowest precedence.
minPrec :: Prec
minPrec = 0

-- | Consumes the next character.
get :: ReadPrec Char
get = lift Parser.get

-- | The rest of the input, which stays unconsumed.
look :: ReadPrec String
look = lift Parser.look

-- | The results of both parsers.
(+++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
(+++) = (<|>)

-- | The results of the first parser, or, if it has none, those of the second.
(<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec first <++ ReadPrec second = ReadPrec (\context -> first context Parser.<++ second context)

-- | Fails.
pfail :: ReadPrec a
pfail = empty

-- | The results of all the parsers.
choice :: [ReadPrec a] -> ReadPrec a
choice = foldr (+++) pfail

-- | Makes a parser from one for each precedence.
readP_to_Prec :: (Int -> ReadP a) -> ReadPrec a
readP_to_Prec = ReadPrec
