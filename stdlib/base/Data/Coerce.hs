-- | Free conversion between types that differ only by newtypes.
module Data.Coerce (Coercible, coerce) where

import Gic.Base (Coercible, coerce)
