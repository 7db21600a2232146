-- | 'MonadState' with the strict state transformer.
module Control.Monad.State.Strict
  ( module Control.Monad.State.Class
  , module Control.Monad.Trans.State.Strict
  , module Control.Monad
  , module Control.Monad.Fix
  , module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.State.Class
import Control.Monad.Trans
import Control.Monad.Trans.State.Strict
  ( State, runState, evalState, execState, mapState, withState
  , StateT (..), evalStateT, execStateT, mapStateT, withStateT
  )
