-- | Monads that are built on 'IO'.
module Control.Monad.IO.Class (MonadIO (..)) where

-- | Monads that can run 'IO' actions.
class Monad m => MonadIO m where
  liftIO :: IO a -> m a

instance MonadIO IO where
  liftIO action = action
