-- | Finite maps with lazy values. Import this module qualified.
module Data.Map (module Data.Map.Lazy) where

import Data.Map.Lazy
