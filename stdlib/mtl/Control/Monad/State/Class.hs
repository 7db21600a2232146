{-# LANGUAGE FunctionalDependencies, UndecidableInstances #-}

-- | The class of monads that have a state.
module Control.Monad.State.Class (MonadState (..), modify, modify', gets) where

import Control.Monad.Trans.Class (lift)
import Control.Monad.Trans.Cont qualified as Cont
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

-- | Define 'state', or both 'get' and 'put'.
class Monad m => MonadState s m | m -> s where
  -- | The state.
  get :: m s
  get = state (\s -> (s, s))

  -- | Replaces the state.
  put :: s -> m ()
  put s = state (\_ -> ((), s))

  -- | Makes an action of a function from the old state to a result and the new state.
  state :: (s -> (a, s)) -> m a
  state step = get >>= \s -> let result = step s in put (snd result) >> return (fst result)

-- | Changes the state lazily.
modify :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))

-- | Changes the state, and evaluates the new one.
modify' :: MonadState s m => (s -> s) -> m ()
modify' f = get >>= \s -> put $! f s

-- | A part of the state.
gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

instance Monad m => MonadState s (LazyState.StateT s m) where
  get = LazyState.get
  put = LazyState.put
  state = LazyState.state

instance Monad m => MonadState s (StrictState.StateT s m) where
  get = StrictState.get
  put = StrictState.put
  state = StrictState.state

instance (Monoid w, Monad m) => MonadState s (LazyRWS.RWST r w s m) where
  get = LazyRWS.get
  put = LazyRWS.put
  state = LazyRWS.state

instance (Monoid w, Monad m) => MonadState s (StrictRWS.RWST r w s m) where
  get = StrictRWS.get
  put = StrictRWS.put
  state = StrictRWS.state

instance MonadState s m => MonadState s (Cont.ContT r m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance MonadState s m => MonadState s (Except.ExceptT e m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance MonadState s m => MonadState s (Identity.IdentityT m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance MonadState s m => MonadState s (Maybe.MaybeT m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance MonadState s m => MonadState s (Reader.ReaderT r m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance (Monoid w, MonadState s m) => MonadState s (LazyWriter.WriterT w m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)

instance (Monoid w, MonadState s m) => MonadState s (StrictWriter.WriterT w m) where
  get = lift get
  put s = lift (put s)
  state step = lift (state step)
