-- | Kinds.
module Data.Kind (Type, Constraint) where

import Gic.Types (Constraint, Type)
