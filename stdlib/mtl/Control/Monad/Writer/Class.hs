{-# LANGUAGE FunctionalDependencies, UndecidableInstances #-}

-- | The class of monads that accumulate output.
module Control.Monad.Writer.Class (MonadWriter (..), listens, censor) where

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
import Gic.ErrorClass ()

-- | Define 'listen', 'pass', and 'writer' or 'tell'.
class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  -- | Makes an action of a result and its output.
  writer :: (a, w) -> m a
  writer step = tell (snd step) >> return (fst step)

  -- | Adds to the output.
  tell :: w -> m ()
  tell w = writer ((), w)

  -- | Also returns an action's output.
  listen :: m a -> m (a, w)

  -- | Edits an action's output with the function that it returns.
  pass :: m (a, w -> w) -> m a

-- | Also returns a part of an action's output.
listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f action = listen action >>= \ ~(a, w) -> return (a, f w)

-- | Edits an action's output.
censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor edit action = pass (action >>= \a -> return (a, edit))

instance Monoid w => MonadWriter w ((,) w) where
  writer ~(a, w) = (w, a)
  tell w = (w, ())
  listen ~(w, a) = (w, (a, w))
  pass ~(w, (a, edit)) = (edit w, a)

instance (Monoid w, Monad m) => MonadWriter w (LazyWriter.WriterT w m) where
  writer = LazyWriter.writer
  tell = LazyWriter.tell
  listen = LazyWriter.listen
  pass = LazyWriter.pass

instance (Monoid w, Monad m) => MonadWriter w (StrictWriter.WriterT w m) where
  writer = StrictWriter.writer
  tell = StrictWriter.tell
  listen = StrictWriter.listen
  pass = StrictWriter.pass

instance (Monoid w, Monad m) => MonadWriter w (LazyRWS.RWST r w s m) where
  writer = LazyRWS.writer
  tell = LazyRWS.tell
  listen = LazyRWS.listen
  pass = LazyRWS.pass

instance (Monoid w, Monad m) => MonadWriter w (StrictRWS.RWST r w s m) where
  writer = StrictRWS.writer
  tell = StrictRWS.tell
  listen = StrictRWS.listen
  pass = StrictRWS.pass

instance MonadWriter w m => MonadWriter w (Identity.IdentityT m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = Identity.mapIdentityT listen
  pass = Identity.mapIdentityT pass

instance MonadWriter w m => MonadWriter w (Reader.ReaderT r m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = Reader.mapReaderT listen
  pass = Reader.mapReaderT pass

instance MonadWriter w m => MonadWriter w (Except.ExceptT e m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = Except.liftListen listen
  pass = Except.liftPass pass

instance MonadWriter w m => MonadWriter w (Maybe.MaybeT m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = Maybe.liftListen listen
  pass = Maybe.liftPass pass

instance MonadWriter w m => MonadWriter w (LazyState.StateT s m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = LazyState.liftListen listen
  pass = LazyState.liftPass pass

instance MonadWriter w m => MonadWriter w (StrictState.StateT s m) where
  writer step = lift (writer step)
  tell w = lift (tell w)
  listen = StrictState.liftListen listen
  pass = StrictState.liftPass pass
