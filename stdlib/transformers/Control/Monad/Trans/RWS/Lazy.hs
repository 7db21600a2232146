-- | Computations with an environment, an output and a state. A step runs only once something
-- that it gives is needed, if the inner monad allows that.
module Control.Monad.Trans.RWS.Lazy
  ( RWS, rws, runRWS, evalRWS, execRWS, mapRWS, withRWS
  , RWST (..), evalRWST, execRWST, mapRWST, withRWST
  , reader, ask, local, asks
  , writer, tell, listen, listens, pass, censor
  , state, get, put, modify, gets
  , liftCallCC, liftCallCC', liftCatch
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype RWST r w s m a = RWST {runRWST :: r -> s -> m (a, s, w)}

type RWS r w s = RWST r w s Identity

-- | Makes an action of a function from the environment and the old state.
rws :: Monoid w => (r -> s -> (a, s, w)) -> RWS r w s a
rws step = RWST $ \r s -> Identity (step r s)

runRWS :: RWS r w s a -> r -> s -> (a, s, w)
runRWS action r s = runIdentity (runRWST action r s)

-- | The result and the output.
evalRWS :: RWS r w s a -> r -> s -> (a, w)
evalRWS action r s = case runRWS action r s of (a, _, w) -> (a, w)

-- | The final state and the output.
execRWS :: RWS r w s a -> r -> s -> (s, w)
execRWS action r s = case runRWS action r s of (_, final, w) -> (final, w)

evalRWST :: Monad m => RWST r w s m a -> r -> s -> m (a, w)
evalRWST action r s = runRWST action r s >>= \ ~(a, _, w) -> return (a, w)

execRWST :: Monad m => RWST r w s m a -> r -> s -> m (s, w)
execRWST action r s = runRWST action r s >>= \ ~(_, final, w) -> return (final, w)

-- | Transforms the inner action.
mapRWST :: (m (a, s, w) -> n (b, s, w')) -> RWST r w s m a -> RWST r w' s n b
mapRWST f action = RWST $ \r s -> f (runRWST action r s)

mapRWS :: ((a, s, w) -> (b, s, w')) -> RWS r w s a -> RWS r w' s b
mapRWS f = mapRWST (fmap f)

-- | Changes the environment and the state, and then runs an action.
withRWST :: (r' -> s -> (r, s)) -> RWST r w s m a -> RWST r' w s m a
withRWST f action = RWST $ \r s -> uncurry (runRWST action) (f r s)

withRWS :: (r' -> s -> (r, s)) -> RWS r w s a -> RWS r' w s a
withRWS = withRWST

reader :: (Monoid w, Monad m) => (r -> a) -> RWST r w s m a
reader = asks

-- | The environment.
ask :: (Monoid w, Monad m) => RWST r w s m r
ask = asks id

-- | A part of the environment.
asks :: (Monoid w, Monad m) => (r -> a) -> RWST r w s m a
asks f = RWST $ \r s -> return (f r, s, mempty)

-- | Runs an action in a changed environment.
local :: (r -> r) -> RWST r w s m a -> RWST r w s m a
local f action = RWST $ \r s -> runRWST action (f r) s

writer :: Monad m => (a, w) -> RWST r w s m a
writer (a, w) = RWST $ \_ s -> return (a, s, w)

-- | Adds to the output.
tell :: Monad m => w -> RWST r w s m ()
tell w = writer ((), w)

-- | Also returns an action's output.
listen :: Monad m => RWST r w s m a -> RWST r w s m (a, w)
listen = listens id

-- | Also returns a part of an action's output.
listens :: Monad m => (w -> b) -> RWST r w s m a -> RWST r w s m (a, b)
listens f = mapRWST (>>= \ ~(a, s, w) -> return ((a, f w), s, w))

-- | Edits an action's output with the function that it returns.
pass :: Monad m => RWST r w s m (a, w -> w) -> RWST r w s m a
pass = mapRWST (>>= \ ~((a, edit), s, w) -> return (a, s, edit w))

-- | Edits an action's output.
censor :: Monad m => (w -> w) -> RWST r w s m a -> RWST r w s m a
censor edit = mapRWST (>>= \ ~(a, s, w) -> return (a, s, edit w))

state :: (Monoid w, Monad m) => (s -> (a, s)) -> RWST r w s m a
state step = RWST $ \_ s -> let (a, after) = step s in return (a, after, mempty)

-- | The state.
get :: (Monoid w, Monad m) => RWST r w s m s
get = gets id

-- | A part of the state.
gets :: (Monoid w, Monad m) => (s -> a) -> RWST r w s m a
gets f = RWST $ \_ s -> return (f s, s, mempty)

-- | Replaces the state.
put :: (Monoid w, Monad m) => s -> RWST r w s m ()
put s = RWST $ \_ _ -> return ((), s, mempty)

-- | Changes the state lazily.
modify :: (Monoid w, Monad m) => (s -> s) -> RWST r w s m ()
modify f = RWST $ \_ s -> return ((), f s, mempty)

-- | Leaving through the continuation restores the state at the capture.
liftCallCC :: Monoid w => CallCC m (a, s, w) (b, s, w) -> CallCC (RWST r w s m) a b
liftCallCC capture body = RWST $ \r s ->
  capture $ \exit -> runRWST (body (\a -> RWST (\_ _ -> exit (a, s, mempty)))) r s

-- | Leaving through the continuation keeps the current state.
liftCallCC' :: Monoid w => CallCC m (a, s, w) (b, s, w) -> CallCC (RWST r w s m) a b
liftCallCC' capture body = RWST $ \r s ->
  capture $ \exit -> runRWST (body (\a -> RWST (\_ now -> exit (a, now, mempty)))) r s

liftCatch :: Catch e m (a, s, w) -> Catch e (RWST r w s m) a
liftCatch catch action handler =
  RWST $ \r s -> runRWST action r s `catch` \problem -> runRWST (handler problem) r s

instance Functor m => Functor (RWST r w s m) where
  fmap f = mapRWST (fmap (\ ~(a, s, w) -> (f a, s, w)))

instance (Monoid w, Monad m) => Applicative (RWST r w s m) where
  pure a = RWST $ \_ s -> return (a, s, mempty)
  (<*>) = liftA2 id
  liftA2 f x y = RWST $ \r s -> do
    ~(a, between, early) <- runRWST x r s
    ~(b, after, late) <- runRWST y r between
    return (f a b, after, early <> late)
  x *> y = x >>= \_ -> y

instance (Monoid w, Monad m) => Monad (RWST r w s m) where
  x >>= next = RWST $ \r s -> do
    ~(a, between, early) <- runRWST x r s
    ~(b, after, late) <- runRWST (next a) r between
    return (b, after, early <> late)
  (>>) = (*>)

instance (Monoid w, MonadPlus m) => Alternative (RWST r w s m) where
  empty = RWST $ \_ _ -> mzero
  x <|> y = RWST $ \r s -> runRWST x r s `mplus` runRWST y r s

instance (Monoid w, MonadPlus m) => MonadPlus (RWST r w s m)

instance (Monoid w, MonadFix m) => MonadFix (RWST r w s m) where
  mfix f = RWST $ \r s -> mfix (\ ~(a, _, _) -> runRWST (f a) r s)

instance Monoid w => MonadTrans (RWST r w s) where
  lift action = RWST $ \_ s -> action >>= \a -> return (a, s, mempty)

instance (Monoid w, MonadFail m) => MonadFail (RWST r w s m) where
  fail message = lift (fail message)

instance (Monoid w, MonadIO m) => MonadIO (RWST r w s m) where
  liftIO action = lift (liftIO action)
