-- | The transformer that adds nothing.
module Control.Monad.Trans.Identity (IdentityT (..), mapIdentityT, liftCatch, liftCallCC) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Zip
import Data.Functor.Classes

newtype IdentityT f a = IdentityT {runIdentityT :: f a}

-- | Transforms the inner action.
mapIdentityT :: (m a -> n b) -> IdentityT m a -> IdentityT n b
mapIdentityT f (IdentityT action) = IdentityT (f action)

liftCallCC :: CallCC m a b -> CallCC (IdentityT m) a b
liftCallCC capture body = IdentityT $ capture $ \exit -> runIdentityT (body (IdentityT . exit))

liftCatch :: Catch e m a -> Catch e (IdentityT m) a
liftCatch catch (IdentityT action) handler = IdentityT (catch action (runIdentityT . handler))

instance Functor m => Functor (IdentityT m) where
  fmap f = mapIdentityT (fmap f)

instance Foldable m => Foldable (IdentityT m) where
  foldMap f = foldMap f . runIdentityT
  foldr f end = foldr f end . runIdentityT

instance Traversable m => Traversable (IdentityT m) where
  traverse f = fmap IdentityT . traverse f . runIdentityT

instance Applicative m => Applicative (IdentityT m) where
  pure a = IdentityT (pure a)
  IdentityT f <*> IdentityT x = IdentityT (f <*> x)
  liftA2 f (IdentityT x) (IdentityT y) = IdentityT (liftA2 f x y)
  IdentityT x *> IdentityT y = IdentityT (x *> y)
  IdentityT x <* IdentityT y = IdentityT (x <* y)

instance Monad m => Monad (IdentityT m) where
  IdentityT x >>= next = IdentityT (x >>= \a -> runIdentityT (next a))
  IdentityT x >> IdentityT y = IdentityT (x >> y)

instance Alternative m => Alternative (IdentityT m) where
  empty = IdentityT empty
  IdentityT x <|> IdentityT y = IdentityT (x <|> y)

instance MonadPlus m => MonadPlus (IdentityT m) where
  mzero = IdentityT mzero
  mplus (IdentityT x) (IdentityT y) = IdentityT (mplus x y)

instance MonadFix m => MonadFix (IdentityT m) where
  mfix f = IdentityT (mfix (runIdentityT . f))

instance MonadZip m => MonadZip (IdentityT m) where
  mzipWith f (IdentityT x) (IdentityT y) = IdentityT (mzipWith f x y)

instance MonadTrans IdentityT where
  lift = IdentityT

instance MonadFail m => MonadFail (IdentityT m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (IdentityT m) where
  liftIO action = lift (liftIO action)

instance Eq1 m => Eq1 (IdentityT m) where
  liftEq equal (IdentityT x) (IdentityT y) = liftEq equal x y

instance Ord1 m => Ord1 (IdentityT m) where
  liftCompare order (IdentityT x) (IdentityT y) = liftCompare order x y

instance Read1 m => Read1 (IdentityT m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "IdentityT" IdentityT)
    where
      inner = liftReadsPrec one many

instance Show1 m => Show1 (IdentityT m) where
  liftShowsPrec one many precedence (IdentityT x) = showsUnaryWith inner "IdentityT" precedence x
    where
      inner = liftShowsPrec one many

instance (Eq1 m, Eq a) => Eq (IdentityT m a) where
  (==) = eq1

instance (Ord1 m, Ord a) => Ord (IdentityT m a) where
  compare = compare1

instance (Read1 m, Read a) => Read (IdentityT m a) where
  readsPrec = readsPrec1

instance (Show1 m, Show a) => Show (IdentityT m a) where
  showsPrec = showsPrec1
