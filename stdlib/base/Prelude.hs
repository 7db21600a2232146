{-# LANGUAGE NoImplicitPrelude #-}

-- | The names that every module sees unless it says otherwise.
module Prelude
  ( -- * Types
    Bool (..), Maybe (..), Either (..), Ordering (..), Char, String
  , Int, Integer, Word, Float, Double, Rational, IO
  , (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry
    -- * Classes
  , Eq (..), Ord (..), Enum (..), Bounded (..), Semigroup ((<>)), Monoid (..)
  , Functor (..), (<$>), Applicative (..), Monad (..), MonadFail (..)
  , mapM_, sequence_, (=<<)
  , Foldable
      (elem, foldMap, foldr, foldl, foldr1, foldl1, maximum, minimum, product, sum, null, length)
  , Traversable (..)
    -- * Numbers
  , Num ((+), (-), (*), negate, abs, signum, fromInteger), Real (toRational)
  , Integral (quot, rem, div, mod, quotRem, divMod, toInteger)
  , Fractional ((/), recip, fromRational)
  , Floating
      ( pi, exp, log, sqrt, (**), logBase, sin, cos, tan, asin, acos, atan
      , sinh, cosh, tanh, asinh, acosh, atanh )
  , RealFrac (properFraction, truncate, round, ceiling, floor)
  , RealFloat
      ( floatRadix, floatDigits, floatRange, decodeFloat, encodeFloat, exponent, significand
      , scaleFloat, isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE, atan2 )
  , subtract, even, odd, gcd, lcm, (^), (^^), fromIntegral, realToFrac
    -- * Functions
  , id, const, (.), flip, ($), ($!), seq, until, asTypeOf
  , error, errorWithoutStackTrace, undefined
    -- * Lists
  , map, (++), filter, head, last, tail, init, (!!), reverse
  , and, or, any, all, concat, concatMap, notElem, lookup
  , scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle
  , take, drop, splitAt, takeWhile, dropWhile, span, break
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords
    -- * Text
  , Show (..), ShowS, shows, showChar, showString, showParen
  , Read (readsPrec, readList), ReadS, reads, readParen, read, lex
    -- * Input and output
  , putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact
  , FilePath, readFile, writeFile, appendFile, readIO, readLn, IOError, ioError, userError
  ) where

import Gic.Base hiding (concatMap, foldr)
import Gic.Enum
import Gic.Float
import Gic.Foldable
import Gic.IO
import Gic.IO.Error
import Gic.IO.Handle
import Gic.List hiding
  ( all, and, any, concat, concatMap, elem, foldl, foldl', foldl1, foldr, foldr1, length, maximum
  , minimum, notElem, null, or, product, sum )
import Gic.Main ()
import Gic.Monoid
import Gic.Num
import Gic.Read
import Gic.Real
import Gic.Show
import Gic.Traversable
import Gic.Tuple ()
import Gic.Types (Double, Float, Integer, Word)
