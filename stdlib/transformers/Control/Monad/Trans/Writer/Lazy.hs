-- | Computations that accumulate output. The output can be consumed while it is produced, if the
-- inner monad allows that.
module Control.Monad.Trans.Writer.Lazy
  ( Writer, writer, runWriter, execWriter, mapWriter
  , WriterT (..), execWriterT, mapWriterT
  , tell, listen, listens, pass, censor
  , liftCallCC, liftCatch
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Zip
import Data.Functor.Classes
import Data.Functor.Identity

newtype WriterT w m a = WriterT {runWriterT :: m (a, w)}

type Writer w = WriterT w Identity

-- | Makes an action of a result and its output.
writer :: Monad m => (a, w) -> WriterT w m a
writer step = WriterT (return step)

runWriter :: Writer w a -> (a, w)
runWriter = runIdentity . runWriterT

-- | The output alone.
execWriter :: Writer w a -> w
execWriter = snd . runWriter

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT (WriterT action) = action >>= \ ~(_, w) -> return w

-- | Transforms the inner action.
mapWriterT :: (m (a, w) -> n (b, w')) -> WriterT w m a -> WriterT w' n b
mapWriterT f (WriterT action) = WriterT (f action)

mapWriter :: ((a, w) -> (b, w')) -> Writer w a -> Writer w' b
mapWriter f = mapWriterT (fmap f)

-- | Adds to the output.
tell :: Monad m => w -> WriterT w m ()
tell w = writer ((), w)

-- | Also returns an action's output.
listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen = listens id

-- | Also returns a part of an action's output.
listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f (WriterT action) = WriterT $ action >>= \ ~(a, w) -> return ((a, f w), w)

-- | Edits an action's output with the function that it returns.
pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass (WriterT action) = WriterT $ action >>= \ ~((a, edit), w) -> return (a, edit w)

-- | Edits an action's output.
censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor edit (WriterT action) = WriterT $ action >>= \ ~(a, w) -> return (a, edit w)

liftCallCC :: Monoid w => CallCC m (a, w) (b, w) -> CallCC (WriterT w m) a b
liftCallCC capture body =
  WriterT $ capture $ \exit -> runWriterT (body (\a -> WriterT (exit (a, mempty))))

liftCatch :: Catch e m (a, w) -> Catch e (WriterT w m) a
liftCatch catch (WriterT action) handler = WriterT (catch action (runWriterT . handler))

instance Functor m => Functor (WriterT w m) where
  fmap f = mapWriterT (fmap (\ ~(a, w) -> (f a, w)))

instance Foldable m => Foldable (WriterT w m) where
  foldMap f = foldMap (f . fst) . runWriterT

instance Traversable m => Traversable (WriterT w m) where
  traverse f = fmap WriterT . traverse (\(a, w) -> (,w) <$> f a) . runWriterT

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure a = WriterT (pure (a, mempty))
  (<*>) = liftA2 id
  liftA2 f (WriterT x) (WriterT y) = WriterT (liftA2 both x y)
    where
      both ~(a, early) ~(b, late) = (f a b, early <> late)
  (*>) = liftA2 (\_ b -> b)

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  WriterT x >>= next = WriterT $
    x >>= \ ~(a, early) -> runWriterT (next a) >>= \ ~(b, late) -> return (b, early <> late)
  x >> y = x >>= \_ -> y

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  WriterT x <|> WriterT y = WriterT (x <|> y)

instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m) where
  mzero = WriterT mzero
  mplus (WriterT x) (WriterT y) = WriterT (mplus x y)

instance (Monoid w, MonadFix m) => MonadFix (WriterT w m) where
  mfix f = WriterT (mfix (runWriterT . f . fst))

instance (Monoid w, MonadZip m) => MonadZip (WriterT w m) where
  mzipWith f (WriterT x) (WriterT y) = WriterT (mzipWith both x y)
    where
      both ~(a, early) ~(b, late) = (f a b, early <> late)

instance Monoid w => MonadTrans (WriterT w) where
  lift action = WriterT (action >>= \a -> return (a, mempty))

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail message = lift (fail message)

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO action = lift (liftIO action)

instance (Eq w, Eq1 m) => Eq1 (WriterT w m) where
  liftEq equal (WriterT x) (WriterT y) = liftEq (liftEq2 equal (==)) x y

instance (Ord w, Ord1 m) => Ord1 (WriterT w m) where
  liftCompare order (WriterT x) (WriterT y) = liftCompare (liftCompare2 order compare) x y

instance (Read w, Read1 m) => Read1 (WriterT w m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "WriterT" WriterT)
    where
      inner = liftReadsPrec (liftReadsPrec2 one many readsPrec readList) (liftReadList2 one many readsPrec readList)

instance (Show w, Show1 m) => Show1 (WriterT w m) where
  liftShowsPrec one many precedence (WriterT x) = showsUnaryWith inner "WriterT" precedence x
    where
      inner = liftShowsPrec (liftShowsPrec2 one many showsPrec showList) (liftShowList2 one many showsPrec showList)

instance (Eq w, Eq1 m, Eq a) => Eq (WriterT w m a) where
  (==) = eq1

instance (Ord w, Ord1 m, Ord a) => Ord (WriterT w m a) where
  compare = compare1

instance (Read w, Read1 m, Read a) => Read (WriterT w m a) where
  readsPrec = readsPrec1

instance (Show w, Show1 m, Show a) => Show (WriterT w m a) where
  showsPrec = showsPrec1
