-- | Computations that pass a state along. A step runs only once its result or state is needed,
-- if the inner monad allows that.
module Control.Monad.Trans.State.Lazy
  ( State, state, runState, evalState, execState, mapState, withState
  , StateT (..), evalStateT, execStateT, mapStateT, withStateT
  , get, put, modify, modify', gets
  , liftCallCC, liftCallCC', liftCatch, liftListen, liftPass
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

-- | Makes an action of a function from the old state to a result and the new state.
state :: Monad m => (s -> (a, s)) -> StateT s m a
state step = StateT $ \s -> return (step s)

runState :: State s a -> s -> (a, s)
runState action s = runIdentity (runStateT action s)

-- | The result alone.
evalState :: State s a -> s -> a
evalState action s = fst (runState action s)

-- | The final state alone.
execState :: State s a -> s -> s
execState action s = snd (runState action s)

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT action s = runStateT action s >>= \ ~(a, _) -> return a

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT action s = runStateT action s >>= \ ~(_, final) -> return final

-- | Transforms the inner action.
mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f action = StateT $ \s -> f (runStateT action s)

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f = mapStateT (fmap f)

-- | Changes the state, and then runs an action.
withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f action = StateT $ \s -> runStateT action (f s)

withState :: (s -> s) -> State s a -> State s a
withState = withStateT

-- | The state.
get :: Monad m => StateT s m s
get = StateT $ \s -> return (s, s)

-- | A part of the state.
gets :: Monad m => (s -> a) -> StateT s m a
gets f = StateT $ \s -> return (f s, s)

-- | Replaces the state.
put :: Monad m => s -> StateT s m ()
put s = StateT $ \_ -> return ((), s)

-- | Changes the state lazily.
modify :: Monad m => (s -> s) -> StateT s m ()
modify f = StateT $ \s -> return ((), f s)

-- | Changes the state, and evaluates the new one.
modify' :: Monad m => (s -> s) -> StateT s m ()
modify' f = get >>= \s -> put $! f s

-- | Leaving through the continuation restores the state at the capture.
liftCallCC :: CallCC m (a, s) (b, s) -> CallCC (StateT s m) a b
liftCallCC capture body =
  StateT $ \s -> capture $ \exit -> runStateT (body (\a -> StateT (\_ -> exit (a, s)))) s

-- | Leaving through the continuation keeps the current state.
liftCallCC' :: CallCC m (a, s) (b, s) -> CallCC (StateT s m) a b
liftCallCC' capture body =
  StateT $ \s -> capture $ \exit -> runStateT (body (\a -> StateT (\now -> exit (a, now)))) s

-- | The handler starts from the state that the failed action started from.
liftCatch :: Catch e m (a, s) -> Catch e (StateT s m) a
liftCatch catch action handler =
  StateT $ \s -> runStateT action s `catch` \problem -> runStateT (handler problem) s

liftListen :: Monad m => Listen w m (a, s) -> Listen w (StateT s m) a
liftListen listen = mapStateT $ \inner -> listen inner >>= \ ~((a, s), w) -> return ((a, w), s)

liftPass :: Monad m => Pass w m (a, s) -> Pass w (StateT s m) a
liftPass pass = mapStateT $ \inner -> pass (inner >>= \ ~((a, edit), s) -> return ((a, s), edit))

instance Functor m => Functor (StateT s m) where
  fmap f = mapStateT (fmap (\ ~(a, s) -> (f a, s)))

instance Monad m => Applicative (StateT s m) where
  pure a = StateT $ \s -> return (a, s)
  x <*> y = x >>= \f -> y >>= \a -> pure (f a)
  liftA2 f x y = x >>= \a -> y >>= \b -> pure (f a b)
  x *> y = x >>= \_ -> y

instance Monad m => Monad (StateT s m) where
  x >>= next = StateT $ \s -> runStateT x s >>= \ ~(a, after) -> runStateT (next a) after
  (>>) = (*>)

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT $ \_ -> mzero
  x <|> y = StateT $ \s -> runStateT x s `mplus` runStateT y s

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadFix m => MonadFix (StateT s m) where
  mfix f = StateT $ \s -> mfix (\result -> runStateT (f (fst result)) s)

instance MonadTrans (StateT s) where
  lift action = StateT $ \s -> action >>= \a -> return (a, s)

instance MonadFail m => MonadFail (StateT s m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (StateT s m) where
  liftIO action = lift (liftIO action)
