-- | Turning text into values.
module Text.Read
  ( Read (..), ReadS, reads, read, readMaybe, readEither, readParen, lex
  , module Text.ParserCombinators.ReadPrec
  , Lexeme (..), lexP, parens, readListDefault, readListPrecDefault
  ) where

import Gic.Read
import Gic.Read.Scan (Lexeme (..))
import Text.ParserCombinators.ReadPrec
