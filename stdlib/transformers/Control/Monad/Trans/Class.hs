-- | The class of monad transformers.
module Control.Monad.Trans.Class (MonadTrans (..)) where

class MonadTrans t where
  -- | Runs an action of the inner monad.
  lift :: Monad m => m a -> t m a
