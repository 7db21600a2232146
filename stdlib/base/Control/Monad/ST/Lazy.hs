-- | Mutable state whose actions run only when a result needs them.
module Control.Monad.ST.Lazy
  (ST, runST, fixST, strictToLazyST, lazyToStrictST, RealWorld, stToIO) where

import Control.Monad.Fix (MonadFix (..))
import Gic.Base (ap, liftM)
import Gic.Prim (evaluateIO, runIO)
import Gic.ST (RealWorld)
import Gic.ST qualified as Strict
import Gic.Types (Type)

-- Evaluating one runs all the actions before it. With one constructor the optimizer would know its
-- value, take two runs of an action for the same expression, and share them.
data Progress = Progress | Unused

-- | An action on the state of the thread @s@.
newtype ST (s :: Type) a = ST (Progress -> (a, Progress))

runFrom :: ST s a -> Progress -> (a, Progress)
runFrom (ST action) = action

instance Functor (ST s) where
  fmap = liftM

instance Applicative (ST s) where
  pure x = ST (\progress -> (x, progress))
  (<*>) = ap

instance Monad (ST s) where
  action >>= next =
    ST (\progress -> let (x, later) = runFrom action progress in runFrom (next x) later)

instance MonadFail (ST s) where
  fail = error

instance MonadFix (ST s) where
  mfix = fixST

-- | Runs as much of an action as its result needs.
runST :: (forall s. ST s a) -> a
runST action = fst (runFrom action Progress)
{-# NOINLINE runST #-}

-- | Gives an action its own result.
fixST :: (a -> ST s a) -> ST s a
fixST f = ST (\progress -> let result = runFrom (f (fst result)) progress in result)

-- | Puts a strict action off until its result, or a later action, is needed.
strictToLazyST :: Strict.ST s a -> ST s a
strictToLazyST action = ST (\progress -> perform action progress)

perform :: Strict.ST s a -> Progress -> (a, Progress)
perform action progress =
  runIO (evaluateIO progress >> fmap (,Progress) (Strict.unsafeSTToIO action))
{-# NOINLINE perform #-}

-- | Runs all of a lazy action.
lazyToStrictST :: ST s a -> Strict.ST s a
lazyToStrictST action = Strict.unsafeIOToST $ do
  (x, progress) <- begin >>= evaluateIO . runFrom action
  x <$ evaluateIO progress

-- Hides the first progress from the optimizer, which would share the runs of one action.
begin :: IO Progress
begin = pure Progress
{-# NOINLINE begin #-}

-- | Runs an action as part of 'IO'.
stToIO :: ST RealWorld a -> IO a
stToIO = Strict.stToIO . lazyToStrictST
