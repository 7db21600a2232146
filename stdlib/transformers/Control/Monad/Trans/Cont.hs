-- | Computations in continuation-passing style.
module Control.Monad.Trans.Cont
  ( Cont, cont, runCont, evalCont, mapCont, withCont, reset, shift
  , ContT (..), evalContT, mapContT, withContT, callCC, resetT, shiftT
  , liftLocal
  ) where

import Control.Applicative
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype ContT r m a = ContT {runContT :: (a -> m r) -> m r}

type Cont r = ContT r Identity

cont :: ((a -> r) -> r) -> Cont r a
cont f = ContT $ \rest -> Identity (f (runIdentity . rest))

runCont :: Cont r a -> (a -> r) -> r
runCont action rest = runIdentity (runContT action (Identity . rest))

-- | Runs an action whose result is the final answer.
evalContT :: Monad m => ContT r m r -> m r
evalContT action = runContT action return

evalCont :: Cont r r -> r
evalCont action = runCont action id

-- | Transforms the final answer.
mapContT :: (m r -> m r) -> ContT r m a -> ContT r m a
mapContT f action = ContT $ \rest -> f (runContT action rest)

mapCont :: (r -> r) -> Cont r a -> Cont r a
mapCont f = mapContT (fmap f)

-- | Transforms the continuation.
withContT :: ((b -> m r) -> a -> m r) -> ContT r m a -> ContT r m b
withContT f action = ContT $ \rest -> runContT action (f rest)

withCont :: ((b -> r) -> a -> r) -> Cont r a -> Cont r b
withCont f action = cont (runCont action . f)

-- | Passes the body a way to leave it with a result.
callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC body = ContT $ \rest -> runContT (body (\a -> ContT (\_ -> rest a))) rest

-- | Limits how much a 'shiftT' inside captures.
resetT :: Monad m => ContT r m r -> ContT r' m r
resetT action = lift (evalContT action)

reset :: Cont r r -> Cont r' r
reset = resetT

-- | Captures the continuation up to the nearest 'resetT'.
shiftT :: Monad m => ((a -> m r) -> ContT r m r) -> ContT r m a
shiftT body = ContT $ \rest -> evalContT (body rest)

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift body = cont $ \rest -> evalCont (body rest)

-- | Lifts @local@, given the inner monad's @ask@ and @local@.
liftLocal ::
  Monad m => m r' -> ((r' -> r') -> m r -> m r) -> (r' -> r') -> ContT r m a -> ContT r m a
liftLocal ask local f action = ContT $ \rest ->
  ask >>= \outer -> local f (runContT action (\a -> local (const outer) (rest a)))

instance Functor (ContT r m) where
  fmap f x = ContT $ \rest -> runContT x (\a -> rest (f a))

instance Applicative (ContT r m) where
  pure a = ContT $ \rest -> rest a
  x <*> y = x >>= \f -> fmap f y
  liftA2 f x y = x >>= \a -> fmap (f a) y
  x *> y = x >>= \_ -> y

instance Monad (ContT r m) where
  x >>= next = ContT $ \rest -> runContT x (\a -> runContT (next a) rest)
  (>>) = (*>)

instance MonadTrans (ContT r) where
  lift action = ContT (action >>=)

instance MonadFail m => MonadFail (ContT r m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (ContT r m) where
  liftIO action = lift (liftIO action)
