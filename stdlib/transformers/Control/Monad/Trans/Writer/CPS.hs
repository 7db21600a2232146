-- | Computations that accumulate output strictly, in constant space.
module Control.Monad.Trans.Writer.CPS
  ( Writer, writer, runWriter, execWriter, mapWriter
  , WriterT, writerT, runWriterT, execWriterT, mapWriterT
  , tell, listen, listens, pass, censor
  , liftCallCC, liftCatch
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Data.Functor.Identity

-- | Takes the output so far, and extends it.
newtype WriterT w m a = WriterT {extend :: w -> m (a, w)}

type Writer w = WriterT w Identity

appendTo :: Monoid w => w -> (a, w) -> (a, w)
appendTo before (a, w) = let !after = before <> w in (a, after)

-- | Makes an action of a result and its output.
writer :: (Monoid w, Monad m) => (a, w) -> WriterT w m a
writer step = WriterT $ \before -> return $! appendTo before step

writerT :: (Functor m, Monoid w) => m (a, w) -> WriterT w m a
writerT action = WriterT $ \before -> appendTo before <$> action

runWriterT :: Monoid w => WriterT w m a -> m (a, w)
runWriterT action = extend action mempty

runWriter :: Monoid w => Writer w a -> (a, w)
runWriter = runIdentity . runWriterT

-- | The output alone.
execWriter :: Monoid w => Writer w a -> w
execWriter = snd . runWriter

execWriterT :: (Monad m, Monoid w) => WriterT w m a -> m w
execWriterT action = runWriterT action >>= \(_, w) -> return w

-- | Transforms the inner action.
mapWriterT ::
  (Monad n, Monoid w, Monoid w') => (m (a, w) -> n (b, w')) -> WriterT w m a -> WriterT w' n b
mapWriterT f action =
  WriterT $ \before -> f (runWriterT action) >>= \step -> return $! appendTo before step

mapWriter :: (Monoid w, Monoid w') => ((a, w) -> (b, w')) -> Writer w a -> Writer w' b
mapWriter f = mapWriterT (fmap f)

-- | Adds to the output.
tell :: (Monoid w, Monad m) => w -> WriterT w m ()
tell w = writer ((), w)

-- | Also returns an action's output.
listen :: (Monoid w, Monad m) => WriterT w m a -> WriterT w m (a, w)
listen = listens id

-- | Also returns a part of an action's output.
listens :: (Monoid w, Monad m) => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f = mapWriterT (fmap (\(a, w) -> ((a, f w), w)))

-- | Edits an action's output with the function that it returns.
pass :: (Monoid w, Monoid w', Monad m) => WriterT w m (a, w -> w') -> WriterT w' m a
pass = mapWriterT (fmap (\((a, edit), w) -> (a, edit w)))

-- | Edits an action's output.
censor :: (Monoid w, Monad m) => (w -> w) -> WriterT w m a -> WriterT w m a
censor edit = mapWriterT (fmap (\(a, w) -> (a, edit w)))

liftCallCC :: CallCC m (a, w) (b, w) -> CallCC (WriterT w m) a b
liftCallCC capture body =
  WriterT $ \w -> capture $ \exit -> extend (body (\a -> WriterT (\_ -> exit (a, w)))) w

liftCatch :: Catch e m (a, w) -> Catch e (WriterT w m) a
liftCatch catch action handler =
  WriterT $ \w -> extend action w `catch` \problem -> extend (handler problem) w

instance Functor m => Functor (WriterT w m) where
  fmap f action = WriterT $ \before -> (\(a, w) -> (f a, w)) <$> extend action before

instance Monad m => Applicative (WriterT w m) where
  pure a = WriterT $ \w -> return (a, w)
  x <*> y = x >>= \f -> y >>= \a -> pure (f a)
  liftA2 f x y = x >>= \a -> y >>= \b -> pure (f a b)
  x *> y = x >>= \_ -> y

instance Monad m => Monad (WriterT w m) where
  x >>= next = WriterT $ \w -> extend x w >>= \(a, after) -> extend (next a) after
  (>>) = (*>)

instance MonadPlus m => Alternative (WriterT w m) where
  empty = WriterT $ \_ -> mzero
  x <|> y = WriterT $ \w -> extend x w `mplus` extend y w

instance MonadPlus m => MonadPlus (WriterT w m)

instance MonadFix m => MonadFix (WriterT w m) where
  mfix f = WriterT $ \w -> mfix (\result -> extend (f (fst result)) w)

instance MonadTrans (WriterT w) where
  lift action = WriterT $ \w -> action >>= \a -> return (a, w)

instance MonadFail m => MonadFail (WriterT w m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (WriterT w m) where
  liftIO action = lift (liftIO action)
