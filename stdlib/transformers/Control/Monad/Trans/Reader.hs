-- | Computations that read a shared environment.
module Control.Monad.Trans.Reader
  ( Reader, reader, runReader, mapReader, withReader
  , ReaderT (..), mapReaderT, withReaderT
  , ask, local, asks
  , liftCallCC, liftCatch
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Zip
import Data.Functor.Identity

newtype ReaderT r m a = ReaderT {runReaderT :: r -> m a}

type Reader r = ReaderT r Identity

runReader :: Reader r a -> r -> a
runReader action r = runIdentity (runReaderT action r)

-- | Computes a result from the environment.
reader :: Monad m => (r -> a) -> ReaderT r m a
reader f = ReaderT $ \r -> return (f r)

-- | Transforms the inner action.
mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f action = ReaderT $ \r -> f (runReaderT action r)

mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader = fmap

-- | Runs an action in an environment of another type.
withReaderT :: (r' -> r) -> ReaderT r m a -> ReaderT r' m a
withReaderT f action = ReaderT $ \r -> runReaderT action (f r)

withReader :: (r' -> r) -> Reader r a -> Reader r' a
withReader = withReaderT

-- | The environment.
ask :: Monad m => ReaderT r m r
ask = ReaderT return

-- | A part of the environment.
asks :: Monad m => (r -> a) -> ReaderT r m a
asks = reader

-- | Runs an action in a changed environment.
local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local = withReaderT

liftCallCC :: CallCC m a b -> CallCC (ReaderT r m) a b
liftCallCC capture body =
  ReaderT $ \r -> capture $ \exit -> runReaderT (body (\a -> ReaderT (\_ -> exit a))) r

liftCatch :: Catch e m a -> Catch e (ReaderT r m) a
liftCatch catch action handler =
  ReaderT $ \r -> runReaderT action r `catch` \problem -> runReaderT (handler problem) r

instance Functor m => Functor (ReaderT r m) where
  fmap f = mapReaderT (fmap f)
  a <$ action = mapReaderT (a <$) action

instance Applicative m => Applicative (ReaderT r m) where
  pure a = ReaderT $ \_ -> pure a
  x <*> y = ReaderT $ \r -> runReaderT x r <*> runReaderT y r
  liftA2 f x y = ReaderT $ \r -> liftA2 f (runReaderT x r) (runReaderT y r)
  x *> y = ReaderT $ \r -> runReaderT x r *> runReaderT y r
  x <* y = ReaderT $ \r -> runReaderT x r <* runReaderT y r

instance Monad m => Monad (ReaderT r m) where
  x >>= next = ReaderT $ \r -> runReaderT x r >>= \a -> runReaderT (next a) r
  x >> y = ReaderT $ \r -> runReaderT x r >> runReaderT y r

instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT $ \_ -> empty
  x <|> y = ReaderT $ \r -> runReaderT x r <|> runReaderT y r

instance MonadPlus m => MonadPlus (ReaderT r m) where
  mzero = lift mzero
  mplus x y = ReaderT $ \r -> runReaderT x r `mplus` runReaderT y r

instance MonadFix m => MonadFix (ReaderT r m) where
  mfix f = ReaderT $ \r -> mfix (\a -> runReaderT (f a) r)

instance MonadZip m => MonadZip (ReaderT r m) where
  mzipWith f x y = ReaderT $ \r -> mzipWith f (runReaderT x r) (runReaderT y r)

instance MonadTrans (ReaderT r) where
  lift action = ReaderT $ \_ -> action

instance MonadFail m => MonadFail (ReaderT r m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (ReaderT r m) where
  liftIO action = lift (liftIO action)
