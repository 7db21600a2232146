-- | Computations with a list of results. They obey the monad laws only if the order of the inner
-- monad's effects does not matter.
module Control.Monad.Trans.List (ListT (..), mapListT, liftCallCC, liftCatch) where

import Control.Applicative
import Control.Monad
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Zip
import Data.Functor.Classes

newtype ListT m a = ListT {runListT :: m [a]}

-- | Transforms the inner action.
mapListT :: (m [a] -> n [b]) -> ListT m a -> ListT n b
mapListT f = ListT . f . runListT

liftCallCC :: CallCC m [a] [b] -> CallCC (ListT m) a b
liftCallCC capture body = ListT $ capture $ \exit -> runListT (body (\a -> ListT (exit [a])))

liftCatch :: Catch e m [a] -> Catch e (ListT m) a
liftCatch catch (ListT action) handler = ListT (catch action (runListT . handler))

instance Functor m => Functor (ListT m) where
  fmap f = mapListT (fmap (map f))

instance Foldable m => Foldable (ListT m) where
  foldMap f = foldMap (foldMap f) . runListT

instance Traversable m => Traversable (ListT m) where
  traverse f = fmap ListT . traverse (traverse f) . runListT

instance Applicative m => Applicative (ListT m) where
  pure a = ListT (pure [a])
  ListT x <*> ListT y = ListT (liftA2 (<*>) x y)

instance Monad m => Monad (ListT m) where
  ListT action >>= next = ListT (action >>= fmap concat . mapM (runListT . next))

instance Monad m => MonadFail (ListT m) where
  fail _ = empty

instance Applicative m => Alternative (ListT m) where
  empty = ListT (pure [])
  ListT x <|> ListT y = ListT (liftA2 (++) x y)

instance Monad m => MonadPlus (ListT m)

instance MonadZip m => MonadZip (ListT m) where
  mzipWith f (ListT x) (ListT y) = ListT (mzipWith (zipWith f) x y)

instance MonadTrans ListT where
  lift = ListT . fmap pure

instance MonadIO m => MonadIO (ListT m) where
  liftIO action = lift (liftIO action)

instance Eq1 m => Eq1 (ListT m) where
  liftEq equal (ListT x) (ListT y) = liftEq (liftEq equal) x y

instance Ord1 m => Ord1 (ListT m) where
  liftCompare order (ListT x) (ListT y) = liftCompare (liftCompare order) x y

instance Read1 m => Read1 (ListT m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "ListT" ListT)
    where
      inner = liftReadsPrec (liftReadsPrec one many) (liftReadList one many)

instance Show1 m => Show1 (ListT m) where
  liftShowsPrec one many precedence (ListT x) = showsUnaryWith inner "ListT" precedence x
    where
      inner = liftShowsPrec (liftShowsPrec one many) (liftShowList one many)

instance (Eq1 m, Eq a) => Eq (ListT m a) where
  (==) = eq1

instance (Ord1 m, Ord a) => Ord (ListT m a) where
  compare = compare1

instance (Read1 m, Read a) => Read (ListT m a) where
  readsPrec = readsPrec1

instance (Show1 m, Show a) => Show (ListT m a) where
  showsPrec = showsPrec1
