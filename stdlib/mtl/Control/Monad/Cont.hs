-- | 'MonadCont' with the continuation transformer.
module Control.Monad.Cont
  ( module Control.Monad.Cont.Class
  , module Control.Monad.Trans.Cont
  , module Control.Monad
  , module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Cont.Class
import Control.Monad.Trans
import Control.Monad.Trans.Cont
  ( Cont, cont, runCont, mapCont, withCont
  , ContT (..), mapContT, withContT
  )
