-- | Effects in pure code. Mark a top-level value that is made with these @NOINLINE@.
module System.IO.Unsafe
  (unsafePerformIO, unsafeDupablePerformIO, unsafeInterleaveIO, unsafeFixIO) where

import Gic.IO.Input (unsafeInterleaveIO)
import Gic.Prim (runIO)
import Gic.ST (fixIO)

-- | Runs an action when its result is demanded.
unsafePerformIO, unsafeDupablePerformIO :: IO a -> a
unsafePerformIO action = runIO action
unsafeDupablePerformIO action = runIO action

-- | Gives an action its own result, lazily.
unsafeFixIO :: (a -> IO a) -> IO a
unsafeFixIO = fixIO
