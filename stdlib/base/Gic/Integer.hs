{-# LANGUAGE NoImplicitPrelude #-}

-- | Unbounded integers, as plain functions.
module Gic.Integer
  ( Integer (Small), integerLiteral
  , module Gic.Integer.Arithmetic, module Gic.Integer.Bits, module Gic.Integer.Digits
  , module Gic.Integer.Gcd
  ) where

import Gic.Integer.Arithmetic
import Gic.Integer.Bits
import Gic.Integer.Digits
import Gic.Integer.Gcd
import Gic.Types

-- | A literal that does not fit in an 'Int': whether it is negative, and its limbs.
integerLiteral :: Bool -> Bytes -> Integer
integerLiteral negative bytes = if negative then Negative bytes else Positive bytes
{-# INLINE integerLiteral #-}
