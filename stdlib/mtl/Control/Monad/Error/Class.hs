{-# LANGUAGE FunctionalDependencies, UndecidableInstances #-}

-- | The class of monads that can throw and catch errors.
module Control.Monad.Error.Class (MonadError (..), liftEither, Error (..)) where

import Control.Monad.Trans.Class (lift)
import Control.Monad.Trans.Except qualified as Except
import Control.Monad.Trans.Identity qualified as Identity
import Control.Monad.Trans.Maybe qualified as Maybe
import Control.Monad.Trans.RWS.Lazy qualified as LazyRWS
import Control.Monad.Trans.RWS.Strict qualified as StrictRWS
import Control.Monad.Trans.Reader qualified as Reader
import Control.Monad.Trans.State.Lazy qualified as LazyState
import Control.Monad.Trans.State.Strict qualified as StrictState
import Control.Monad.Trans.Writer.Lazy qualified as LazyWriter
import Control.Monad.Trans.Writer.Strict qualified as StrictWriter
import Gic.ErrorClass
import System.IO.Error (catchIOError)

class Monad m => MonadError e m | m -> e where
  -- | Stops with an error.
  throwError :: e -> m a

  -- | Handles the errors of an action.
  catchError :: m a -> (e -> m a) -> m a

-- | Throws a 'Left' and returns a 'Right'.
liftEither :: MonadError e m => Either e a -> m a
liftEither = either throwError return

instance MonadError IOError IO where
  throwError = ioError
  catchError = catchIOError

instance MonadError () Maybe where
  throwError () = Nothing
  catchError result handler = maybe (handler ()) Just result

instance MonadError e (Either e) where
  throwError = Left
  catchError result handler = either handler Right result

instance Monad m => MonadError e (Except.ExceptT e m) where
  throwError = Except.throwE
  catchError = Except.catchE

instance MonadError e m => MonadError e (Identity.IdentityT m) where
  throwError problem = lift (throwError problem)
  catchError = Identity.liftCatch catchError

instance MonadError e m => MonadError e (Maybe.MaybeT m) where
  throwError problem = lift (throwError problem)
  catchError = Maybe.liftCatch catchError

instance MonadError e m => MonadError e (Reader.ReaderT r m) where
  throwError problem = lift (throwError problem)
  catchError = Reader.liftCatch catchError

instance (Monoid w, MonadError e m) => MonadError e (LazyRWS.RWST r w s m) where
  throwError problem = lift (throwError problem)
  catchError = LazyRWS.liftCatch catchError

instance MonadError e m => MonadError e (LazyState.StateT s m) where
  throwError problem = lift (throwError problem)
  catchError = LazyState.liftCatch catchError

instance (Monoid w, MonadError e m) => MonadError e (LazyWriter.WriterT w m) where
  throwError problem = lift (throwError problem)
  catchError = LazyWriter.liftCatch catchError

instance (Monoid w, MonadError e m) => MonadError e (StrictRWS.RWST r w s m) where
  throwError problem = lift (throwError problem)
  catchError = StrictRWS.liftCatch catchError

instance MonadError e m => MonadError e (StrictState.StateT s m) where
  throwError problem = lift (throwError problem)
  catchError = StrictState.liftCatch catchError

instance (Monoid w, MonadError e m) => MonadError e (StrictWriter.WriterT w m) where
  throwError problem = lift (throwError problem)
  catchError = StrictWriter.liftCatch catchError
