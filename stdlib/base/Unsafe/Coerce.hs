-- | Conversion that the type checker does not check.
module Unsafe.Coerce (unsafeCoerce) where

import Gic.Prim (unsafeCoerce)
