-- | Computations that may stop with an error value.
module Control.Monad.Trans.Except
  ( Except, except, runExcept, mapExcept, withExcept
  , ExceptT (ExceptT), runExceptT, mapExceptT, withExceptT
  , throwE, catchE
  , liftCallCC, liftListen, liftPass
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

newtype ExceptT e m a = ExceptT (m (Either e a))

type Except e = ExceptT e Identity

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT action) = action

runExcept :: Except e a -> Either e a
runExcept = runIdentity . runExceptT

-- | Throws a 'Left' and returns a 'Right'.
except :: Monad m => Either e a -> ExceptT e m a
except result = ExceptT (return result)

-- | Transforms the inner action.
mapExceptT :: (m (Either e a) -> n (Either e' b)) -> ExceptT e m a -> ExceptT e' n b
mapExceptT f (ExceptT action) = ExceptT (f action)

mapExcept :: (Either e a -> Either e' b) -> Except e a -> Except e' b
mapExcept f = mapExceptT (fmap f)

-- | Transforms the error.
withExceptT :: Functor m => (e -> e') -> ExceptT e m a -> ExceptT e' m a
withExceptT f = mapExceptT (fmap (either (Left . f) Right))

withExcept :: (e -> e') -> Except e a -> Except e' a
withExcept = withExceptT

-- | Stops with an error.
throwE :: Monad m => e -> ExceptT e m a
throwE problem = except (Left problem)

-- | Handles an error, perhaps by throwing one of another type.
catchE :: Monad m => ExceptT e m a -> (e -> ExceptT e' m a) -> ExceptT e' m a
catchE (ExceptT action) handler = ExceptT $ action >>= \result -> case result of
  Right a -> return (Right a)
  Left problem -> runExceptT (handler problem)

liftCallCC :: CallCC m (Either e a) (Either e b) -> CallCC (ExceptT e m) a b
liftCallCC capture body = ExceptT $ capture $ \exit -> runExceptT (body (ExceptT . exit . Right))

liftListen :: Monad m => Listen w m (Either e a) -> Listen w (ExceptT e m) a
liftListen listen (ExceptT action) =
  ExceptT $ listen action >>= \(result, output) -> return (fmap (,output) result)

liftPass :: Monad m => Pass w m (Either e a) -> Pass w (ExceptT e m) a
liftPass pass (ExceptT action) = ExceptT (pass (action >>= return . separate))
  where
    separate (Left problem) = (Left problem, id)
    separate (Right (a, edit)) = (Right a, edit)

instance Functor m => Functor (ExceptT e m) where
  fmap f = mapExceptT (fmap (fmap f))

instance Foldable m => Foldable (ExceptT e m) where
  foldMap f = foldMap (foldMap f) . runExceptT

instance Traversable m => Traversable (ExceptT e m) where
  traverse f = fmap ExceptT . traverse (traverse f) . runExceptT

instance Monad m => Applicative (ExceptT e m) where
  pure a = except (Right a)
  x <*> y = x >>= \f -> y >>= \a -> pure (f a)
  liftA2 f x y = x >>= \a -> y >>= \b -> pure (f a b)
  x *> y = x >>= \_ -> y

instance Monad m => Monad (ExceptT e m) where
  ExceptT action >>= next = ExceptT $ action >>= \result -> case result of
    Right a -> runExceptT (next a)
    Left problem -> return (Left problem)
  (>>) = (*>)

instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  x <|> y = x `catchE` \first -> y `catchE` \second -> throwE (first <> second)

instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)

instance MonadFix m => MonadFix (ExceptT e m) where
  mfix f = ExceptT (mfix (runExceptT . f . either (const stopped) id))
    where
      stopped = error "mfix (ExceptT): inner computation returned Left value"

instance MonadZip m => MonadZip (ExceptT e m) where
  mzipWith f (ExceptT x) (ExceptT y) = ExceptT (mzipWith (liftA2 f) x y)

instance MonadTrans (ExceptT e) where
  lift action = ExceptT (action >>= \a -> return (Right a))

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = lift (fail message)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO action = lift (liftIO action)

instance (Eq e, Eq1 m) => Eq1 (ExceptT e m) where
  liftEq equal (ExceptT x) (ExceptT y) = liftEq (liftEq equal) x y

instance (Ord e, Ord1 m) => Ord1 (ExceptT e m) where
  liftCompare order (ExceptT x) (ExceptT y) = liftCompare (liftCompare order) x y

instance (Read e, Read1 m) => Read1 (ExceptT e m) where
  liftReadsPrec one many = readsData (readsUnaryWith inner "ExceptT" ExceptT)
    where
      inner = liftReadsPrec (liftReadsPrec one many) (liftReadList one many)

instance (Show e, Show1 m) => Show1 (ExceptT e m) where
  liftShowsPrec one many precedence (ExceptT x) = showsUnaryWith inner "ExceptT" precedence x
    where
      inner = liftShowsPrec (liftShowsPrec one many) (liftShowList one many)

instance (Eq e, Eq1 m, Eq a) => Eq (ExceptT e m a) where
  (==) = eq1

instance (Ord e, Ord1 m, Ord a) => Ord (ExceptT e m a) where
  compare = compare1

instance (Read e, Read1 m, Read a) => Read (ExceptT e m a) where
  readsPrec = readsPrec1

instance (Show e, Show1 m, Show a) => Show (ExceptT e m a) where
  showsPrec = showsPrec1
