-- | C's numbers. gic has no pointers and no C strings.
module Foreign.C (module Foreign.C.Types) where

import Foreign.C.Types
