-- | Recursion through the results of actions.
module Control.Monad.Fix (MonadFix (..), fix) where

import Data.Function (fix)
import Gic.Base (NonEmpty (..))
import Gic.ST (ST, fixIO, fixST)

-- | Monads in which an action can be given its own result, lazily.
class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

instance MonadFix IO where
  mfix = fixIO

instance MonadFix (ST s) where
  mfix = fixST

instance MonadFix Maybe where
  mfix f = fix (f . maybe (error "mfix Maybe: Nothing") id)

instance MonadFix (Either e) where
  mfix f = fix (f . either (\_ -> error "mfix Either: Left") id)

instance MonadFix [] where
  mfix f = case fix (f . head) of
    [] -> []
    x : _ -> x : mfix (tail . f)

instance MonadFix NonEmpty where
  mfix f = case fix (\ ~(x :| _) -> f x) of
    ~(x :| _) -> x :| mfix (\y -> case f y of _ :| rest -> rest)

instance MonadFix ((->) r) where
  mfix f r = fix (\x -> f x r)
