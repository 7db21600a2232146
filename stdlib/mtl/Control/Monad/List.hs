{-# LANGUAGE UndecidableInstances #-}

-- | The list transformer, with the classes that lift through it.
module Control.Monad.List
  ( ListT (..), mapListT
  , module Control.Monad
  , module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Cont.Class
import Control.Monad.Error.Class
import Control.Monad.Reader.Class
import Control.Monad.State.Class
import Control.Monad.Trans
import Control.Monad.Trans.List

instance MonadCont m => MonadCont (ListT m) where
  callCC = liftCallCC callCC

instance MonadError e m => MonadError e (ListT m) where
  throwError = lift . throwError
  catchError = liftCatch catchError

instance MonadReader r m => MonadReader r (ListT m) where
  ask = lift ask
  local = mapListT . local

instance MonadState s m => MonadState s (ListT m) where
  get = lift get
  put = lift . put
