-- | Record fields by name, as @OverloadedRecordDot@ selects them.
module GHC.Records (HasField (..)) where

import Gic.Base (HasField (..))
