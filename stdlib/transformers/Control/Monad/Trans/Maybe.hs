-- | Computations that may stop without a result.
module Control.Monad.Trans.Maybe
  ( MaybeT (..), mapMaybeT, maybeToExceptT, exceptToMaybeT
  , liftCallCC, liftCatch, liftListen, liftPass
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except (ExceptT (..))
import Control.Monad.Zip
import Data.Functor.Classes

newtype MaybeT m a = MaybeT {runMaybeT :: m (Maybe a)}

-- | Transforms the inner action.
mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f (MaybeT action) = MaybeT (f action)

-- | Gives a reason for stopping.
maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT reason = ExceptT . fmap (maybe (Left reason) Right) . runMaybeT

-- | Forgets the reason for stopping.
exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT (ExceptT action) = MaybeT (either (const Nothing) Just <$> action)

liftCallCC :: CallCC m (Maybe a) (Maybe b) -> CallCC (MaybeT m) a b
liftCallCC capture body = MaybeT $ capture $ \exit -> runMaybeT (body (MaybeT . exit . Just))

liftCatch :: Catch e m (Maybe a) -> Catch e (MaybeT m) a
liftCatch catch (MaybeT action) handler = MaybeT (catch action (runMaybeT . handler))

liftListen :: Monad m => Listen w m (Maybe a) -> Listen w (MaybeT m) a
liftListen listen (MaybeT action) =
  MaybeT $ listen action >>= \(result, output) -> return (fmap (,output) result)

liftPass :: Monad m => Pass w m (Maybe a) -> Pass w (MaybeT m) a
liftPass pass (MaybeT action) = MaybeT (pass (action >>= return . separate))
  where
    separate Nothing = (Nothing, id)
    separate (Just (a, edit)) = (Just a, edit)

instance Functor m => Functor (MaybeT m) where
  fmap f = mapMaybeT (fmap (fmap f))

instance Foldable m => Foldable (MaybeT m) where
  foldMap f = foldMap (foldMap f) . runMaybeT

instance Traversable m => Traversable (MaybeT m) where
  traverse f = fmap MaybeT . traverse (traverse f) . runMaybeT

instance Monad m => Applicative (MaybeT m) where
  pure a = MaybeT (return (Just a))
  x <*> y = x >>= \f -> y >>= \a -> pure (f a)
  liftA2 f x y = x >>= \a -> y >>= \b -> pure (f a b)
  x *> y = x >>= \_ -> y

instance Monad m => Monad (MaybeT m) where
  MaybeT action >>= next = MaybeT $ action >>= \result -> case result of
    Just a -> runMaybeT (next a)
    Nothing -> return Nothing
  (>>) = (*>)

instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  MaybeT x <|> MaybeT y = MaybeT $ x >>= \result -> case result of
    Just _ -> return result
    Nothing -> y

instance Monad m => MonadPlus (MaybeT m)

instance Monad m => MonadFail (MaybeT m) where
  fail _ = empty

instance MonadFix m => MonadFix (MaybeT m) where
  mfix f = MaybeT (mfix (runMaybeT . f . maybe stopped id))
    where
      stopped = error "mfix (MaybeT): inner computation returned Nothing"

instance MonadZip m => MonadZip (MaybeT m) where
  mzipWith f (MaybeT x) (MaybeT y) = MaybeT (mzipWith (liftA2 f) x y)

instance MonadTrans MaybeT where
  lift action = MaybeT (action >>= \a -> return (Just a))

instance MonadIO m => MonadIO (MaybeT m) where
  liftIO action = lift (liftIO action)

instance Eq1 m => Eq1 (MaybeT m) where
  liftEq equal (MaybeT x) (MaybeT y) = liftEq (liftEq equal) x y

instance Ord1 m => Ord1 (MaybeT m) where
  liftCompare order (MaybeT x) (MaybeT y) = liftCompare (liftCompare order) x y

instance Read1 m => Read1 (MaybeT m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "MaybeT" MaybeT)
    where
      inner = liftReadsPrec (liftReadsPrec one many) (liftReadList one many)

instance Show1 m => Show1 (MaybeT m) where
  liftShowsPrec one many precedence (MaybeT x) = showsUnaryWith inner "MaybeT" precedence x
    where
      inner = liftShowsPrec (liftShowsPrec one many) (liftShowList one many)

instance (Eq1 m, Eq a) => Eq (MaybeT m a) where
  (==) = eq1

instance (Ord1 m, Ord a) => Ord (MaybeT m a) where
  compare = compare1

instance (Read1 m, Read a) => Read (MaybeT m a) where
  readsPrec = readsPrec1

instance (Show1 m, Show a) => Show (MaybeT m a) where
  showsPrec = showsPrec1
