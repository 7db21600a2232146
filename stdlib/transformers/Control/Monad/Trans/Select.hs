-- | Searches: computations that choose a result, given a way to judge each candidate.
module Control.Monad.Trans.Select
  ( Select, select, runSelect, mapSelect
  , SelectT (SelectT), runSelectT, mapSelectT
  , selectToContT, selectToCont
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Cont (ContT (..))
import Data.Functor.Identity

newtype SelectT r m a = SelectT ((a -> m r) -> m a)

type Select r = SelectT r Identity

select :: ((a -> r) -> a) -> Select r a
select choose = SelectT $ \judge -> Identity (choose (runIdentity . judge))

runSelectT :: SelectT r m a -> (a -> m r) -> m a
runSelectT (SelectT choose) = choose

runSelect :: Select r a -> (a -> r) -> a
runSelect search judge = runIdentity (runSelectT search (Identity . judge))

-- | Transforms the choice.
mapSelectT :: (m a -> m a) -> SelectT r m a -> SelectT r m a
mapSelectT f search = SelectT (f . runSelectT search)

mapSelect :: (a -> a) -> Select r a -> Select r a
mapSelect f = mapSelectT (fmap f)

-- | Answers with the verdict on the choice.
selectToContT :: Monad m => SelectT r m a -> ContT r m a
selectToContT search = ContT $ \judge -> runSelectT search judge >>= judge

selectToCont :: Monad m => SelectT r m a -> ContT r m a
selectToCont = selectToContT

instance Functor m => Functor (SelectT r m) where
  fmap f search = SelectT $ \judge -> f <$> runSelectT search (judge . f)

instance Monad m => Applicative (SelectT r m) where
  pure a = lift (return a)
  x <*> y = x >>= \f -> fmap f y
  x *> y = x >>= \_ -> y

instance Monad m => Monad (SelectT r m) where
  x >>= next = SelectT $ \judge ->
    let finish a = runSelectT (next a) judge
     in runSelectT x (finish >=> judge) >>= finish

instance MonadPlus m => Alternative (SelectT r m) where
  empty = SelectT $ \_ -> mzero
  x <|> y = SelectT $ \judge -> runSelectT x judge `mplus` runSelectT y judge

instance MonadPlus m => MonadPlus (SelectT r m)

instance MonadTrans (SelectT r) where
  lift = SelectT . const

instance MonadFail m => MonadFail (SelectT r m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (SelectT r m) where
  liftIO action = lift (liftIO action)
