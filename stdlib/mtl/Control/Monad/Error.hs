{-# LANGUAGE UndecidableInstances #-}

-- | The forerunner of "Control.Monad.Except", in which 'fail' throws an error.
module Control.Monad.Error
  ( MonadError (..), Error (..), ErrorT (..), mapErrorT
  , module Control.Monad
  , module Control.Monad.Fix
  , module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Cont.Class
import Control.Monad.Error.Class
import Control.Monad.Fix
import Control.Monad.RWS.Class
import Control.Monad.Trans
import Control.Monad.Trans.Error hiding (catchError, throwError)
import Control.Monad.Trans.Error qualified as Error

instance (Error e, Monad m) => MonadError e (ErrorT e m) where
  throwError = Error.throwError
  catchError = Error.catchError

instance (Error e, MonadCont m) => MonadCont (ErrorT e m) where
  callCC = liftCallCC callCC

instance (Error e, MonadReader r m) => MonadReader r (ErrorT e m) where
  ask = lift ask
  local = mapErrorT . local

instance (Error e, MonadState s m) => MonadState s (ErrorT e m) where
  get = lift get
  put = lift . put

instance (Error e, MonadWriter w m) => MonadWriter w (ErrorT e m) where
  tell = lift . tell
  listen = liftListen listen
  pass = liftPass pass

instance (Error e, MonadRWS r w s m) => MonadRWS r w s (ErrorT e m)
