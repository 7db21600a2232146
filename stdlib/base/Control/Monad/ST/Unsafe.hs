-- | Operations that can break the guarantees of @runST@.
module Control.Monad.ST.Unsafe
  (unsafeInterleaveST, unsafeDupableInterleaveST, unsafeIOToST, unsafeSTToIO) where

import Gic.ST

-- | The same as 'unsafeInterleaveST', since there is one thread.
unsafeDupableInterleaveST :: ST s a -> ST s a
unsafeDupableInterleaveST = unsafeInterleaveST
