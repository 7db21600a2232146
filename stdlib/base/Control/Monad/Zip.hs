-- | Monads that can be zipped.
module Control.Monad.Zip (MonadZip (..)) where

import Gic.Base (NonEmpty (..), liftM, liftM2)

-- | Monads whose values can be paired by position. Define 'mzip' or 'mzipWith'.
class Monad m => MonadZip m where
  mzip :: m a -> m b -> m (a, b)
  mzipWith :: (a -> b -> c) -> m a -> m b -> m c
  munzip :: m (a, b) -> (m a, m b)
  mzip = mzipWith (,)
  mzipWith f first second = liftM (uncurry f) (mzip first second)
  munzip pairs = (liftM fst pairs, liftM snd pairs)

instance MonadZip [] where
  mzipWith = zipWith
  munzip = unzip

instance MonadZip NonEmpty where
  mzipWith f ~(x :| xs) ~(y :| ys) = f x y :| zipWith f xs ys

instance MonadZip Maybe where
  mzipWith = liftM2
