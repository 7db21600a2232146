-- | The forerunner of "Control.Monad.Trans.Except", in which 'fail' throws an error.
module Control.Monad.Trans.Error
  ( Error (..), ErrorList (..), ErrorT (..), mapErrorT, throwError, catchError
  , liftCallCC, liftListen, liftPass
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Signatures
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except qualified as Except
import Data.Functor.Classes
import Gic.ErrorClass

newtype ErrorT e m a = ErrorT {runErrorT :: m (Either e a)}

toExcept :: ErrorT e m a -> Except.ExceptT e m a
toExcept = Except.ExceptT . runErrorT

fromExcept :: Except.ExceptT e m a -> ErrorT e m a
fromExcept = ErrorT . Except.runExceptT

-- | Transforms the inner action.
mapErrorT :: (m (Either e a) -> n (Either e' b)) -> ErrorT e m a -> ErrorT e' n b
mapErrorT f = ErrorT . f . runErrorT

-- | Stops with an error.
throwError :: Monad m => e -> ErrorT e m a
throwError = fromExcept . Except.throwE

-- | Handles the errors of an action.
catchError :: Monad m => ErrorT e m a -> (e -> ErrorT e m a) -> ErrorT e m a
catchError action handler = fromExcept (toExcept action `Except.catchE` (toExcept . handler))

liftCallCC :: CallCC m (Either e a) (Either e b) -> CallCC (ErrorT e m) a b
liftCallCC capture body = fromExcept (Except.liftCallCC capture (toExcept . body . (fromExcept .)))

liftListen :: Monad m => Listen w m (Either e a) -> Listen w (ErrorT e m) a
liftListen listen = fromExcept . Except.liftListen listen . toExcept

liftPass :: Monad m => Pass w m (Either e a) -> Pass w (ErrorT e m) a
liftPass pass = fromExcept . Except.liftPass pass . toExcept

instance Functor m => Functor (ErrorT e m) where
  fmap f = mapErrorT (fmap (fmap f))

instance Foldable m => Foldable (ErrorT e m) where
  foldMap f = foldMap f . toExcept

instance Traversable m => Traversable (ErrorT e m) where
  traverse f = fmap fromExcept . traverse f . toExcept

instance Monad m => Applicative (ErrorT e m) where
  pure = fromExcept . pure
  x <*> y = fromExcept (toExcept x <*> toExcept y)
  x *> y = fromExcept (toExcept x *> toExcept y)

instance (Monad m, Error e) => Monad (ErrorT e m) where
  x >>= next = fromExcept (toExcept x >>= toExcept . next)

instance (Monad m, Error e) => MonadFail (ErrorT e m) where
  fail = throwError . strMsg

instance (Monad m, Error e) => Alternative (ErrorT e m) where
  empty = throwError noMsg
  x <|> y = x `catchError` const y

instance (Monad m, Error e) => MonadPlus (ErrorT e m)

instance (MonadFix m, Error e) => MonadFix (ErrorT e m) where
  mfix f = fromExcept (mfix (toExcept . f))

instance MonadTrans (ErrorT e) where
  lift = fromExcept . lift

instance (Error e, MonadIO m) => MonadIO (ErrorT e m) where
  liftIO action = lift (liftIO action)

instance (Eq e, Eq1 m) => Eq1 (ErrorT e m) where
  liftEq equal (ErrorT x) (ErrorT y) = liftEq (liftEq equal) x y

instance (Ord e, Ord1 m) => Ord1 (ErrorT e m) where
  liftCompare order (ErrorT x) (ErrorT y) = liftCompare (liftCompare order) x y

instance (Read e, Read1 m) => Read1 (ErrorT e m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "ErrorT" ErrorT)
    where
      inner = liftReadsPrec (liftReadsPrec one many) (liftReadList one many)

instance (Show e, Show1 m) => Show1 (ErrorT e m) where
  liftShowsPrec one many precedence (ErrorT x) = showsUnaryWith inner "ErrorT" precedence x
    where
      inner = liftShowsPrec (liftShowsPrec one many) (liftShowList one many)

instance (Eq e, Eq1 m, Eq a) => Eq (ErrorT e m a) where
  (==) = eq1

instance (Ord e, Ord1 m, Ord a) => Ord (ErrorT e m a) where
  compare = compare1

instance (Read e, Read1 m, Read a) => Read (ErrorT e m a) where
  readsPrec = readsPrec1

instance (Show e, Show1 m, Show a) => Show (ErrorT e m a) where
  showsPrec = showsPrec1
