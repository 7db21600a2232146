-- | 'MonadState' with the lazy state transformer.
module Control.Monad.State.Lazy
  ( module Control.Monad.State.Class
  , module Control.Monad.Trans.State.Lazy
  , module Control.Monad
  , module Control.Monad.Fix
  , module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.State.Class
import Control.Monad.Trans
import Control.Monad.Trans.State.Lazy
  ( State, runState, evalState, execState, mapState, withState
  , StateT (..), evalStateT, execStateT, mapStateT, withStateT
  )
