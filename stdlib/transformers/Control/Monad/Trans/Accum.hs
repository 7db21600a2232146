-- | Computations that add to an output, and can read what it holds so far.
module Control.Monad.Trans.Accum
  ( Accum, accum, runAccum, execAccum, evalAccum, mapAccum
  , AccumT (AccumT), runAccumT, execAccumT, evalAccumT, mapAccumT
  , look, looks, add
  , liftCallCC, liftCallCC', liftCatch, liftListen, liftPass
  , readerToAccumT, writerToAccumT, accumToStateT
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Trans.Reader (ReaderT (..))
import Control.Monad.Trans.State.Lazy (StateT (..))
import Control.Monad.Trans.Writer.Lazy (WriterT (..))
import Data.Functor.Identity

-- | Takes the output so far, and gives only what it adds.
newtype AccumT w m a = AccumT (w -> m (a, w))

type Accum w = AccumT w Identity

accum :: Monad m => (w -> (a, w)) -> AccumT w m a
accum step = AccumT (return . step)

runAccumT :: AccumT w m a -> w -> m (a, w)
runAccumT (AccumT step) = step

-- | The added output alone.
execAccumT :: Monad m => AccumT w m a -> w -> m w
execAccumT action w = runAccumT action w >>= return . snd

-- | The result alone.
evalAccumT :: (Monad m, Monoid w) => AccumT w m a -> w -> m a
evalAccumT action w = runAccumT action w >>= return . fst

runAccum :: Accum w a -> w -> (a, w)
runAccum action = runIdentity . runAccumT action

execAccum :: Accum w a -> w -> w
execAccum action = snd . runAccum action

evalAccum :: Monoid w => Accum w a -> w -> a
evalAccum action = fst . runAccum action

-- | Transforms the inner action.
mapAccumT :: (m (a, w) -> n (b, w)) -> AccumT w m a -> AccumT w n b
mapAccumT f action = AccumT (f . runAccumT action)

mapAccum :: ((a, w) -> (b, w)) -> Accum w a -> Accum w b
mapAccum f = mapAccumT (fmap f)

-- | The output so far.
look :: (Monoid w, Monad m) => AccumT w m w
look = looks id

-- | A part of the output so far.
looks :: (Monoid w, Monad m) => (w -> a) -> AccumT w m a
looks f = accum (\w -> (f w, mempty))

-- | Adds to the output.
add :: Monad m => w -> AccumT w m ()
add w = accum (const ((), w))

liftCallCC :: CallCC m (a, w) (b, w) -> CallCC (AccumT w m) a b
liftCallCC capture body =
  AccumT $ \w -> capture $ \exit -> runAccumT (body (\a -> AccumT (\_ -> exit (a, w)))) w

liftCallCC' :: CallCC m (a, w) (b, w) -> CallCC (AccumT w m) a b
liftCallCC' capture body =
  AccumT $ \w -> capture $ \exit -> runAccumT (body (\a -> AccumT (\now -> exit (a, now)))) w

liftCatch :: Catch e m (a, w) -> Catch e (AccumT w m) a
liftCatch catch action handler =
  AccumT $ \w -> runAccumT action w `catch` \problem -> runAccumT (handler problem) w

liftListen :: Monad m => Listen w m (a, s) -> Listen w (AccumT s m) a
liftListen listen = mapAccumT $ \inner -> listen inner >>= \ ~((a, s), w) -> return ((a, w), s)

liftPass :: Monad m => Pass w m (a, s) -> Pass w (AccumT s m) a
liftPass pass = mapAccumT $ \inner -> pass (inner >>= \ ~((a, edit), s) -> return ((a, s), edit))

readerToAccumT :: (Functor m, Monoid w) => ReaderT w m a -> AccumT w m a
readerToAccumT action = AccumT (fmap (,mempty) . runReaderT action)

writerToAccumT :: WriterT w m a -> AccumT w m a
writerToAccumT = AccumT . const . runWriterT

accumToStateT :: (Functor m, Monoid w) => AccumT w m a -> StateT w m a
accumToStateT action = StateT $ \w -> (\ ~(a, added) -> (a, w <> added)) <$> runAccumT action w

instance Functor m => Functor (AccumT w m) where
  fmap f = mapAccumT (fmap (\ ~(a, w) -> (f a, w)))

instance (Monoid w, Monad m) => Applicative (AccumT w m) where
  pure a = looks (const a)
  x <*> y = x >>= \f -> fmap f y
  x *> y = x >>= \_ -> y

instance (Monoid w, Monad m) => Monad (AccumT w m) where
  x >>= next = AccumT $ \w -> do
    ~(a, early) <- runAccumT x w
    ~(b, late) <- runAccumT (next a) (w <> early)
    return (b, early <> late)

instance (Monoid w, MonadPlus m) => Alternative (AccumT w m) where
  empty = AccumT $ \_ -> mzero
  x <|> y = AccumT $ \w -> runAccumT x w `mplus` runAccumT y w

instance (Monoid w, MonadPlus m) => MonadPlus (AccumT w m)

instance (Monoid w, MonadFix m) => MonadFix (AccumT w m) where
  mfix f = AccumT $ \w -> mfix (\result -> runAccumT (f (fst result)) w)

instance Monoid w => MonadTrans (AccumT w) where
  lift action = AccumT $ \_ -> action >>= \a -> return (a, mempty)

instance (Monoid w, MonadFail m) => MonadFail (AccumT w m) where
  fail message = lift (fail message)

instance (Monoid w, MonadIO m) => MonadIO (AccumT w m) where
  liftIO action = lift (liftIO action)
