{-# LANGUAGE NoImplicitPrelude #-}

-- | Local mutable state, as 'IO' that cannot be observed from outside.
module Gic.ST
  ( ST (..), RealWorld, runST, stToIO, unsafeIOToST, unsafeSTToIO, unsafeInterleaveST
  , fixIO, fixST, STRef (..), IORef (..)
  ) where

import Gic.Base
import Gic.Monoid
import Gic.Prim
import Gic.Show
import Gic.Types

-- | An action on the state of the thread @s@.
newtype ST (s :: Type) a = ST (IO a)

-- | The thread of 'IO'.
data RealWorld

-- | A mutable variable of the thread @s@.
newtype STRef (s :: Type) a = STRef (Ref a)

-- | A mutable variable in 'IO'.
newtype IORef a = IORef (Ref a)

-- | Runs an action whose state cannot escape.
runST :: (forall s. ST s a) -> a
runST action = runIO (unsafeSTToIO action)
{-# INLINE runST #-}

-- | Runs an action as part of 'IO'.
stToIO :: ST RealWorld a -> IO a
stToIO (ST action) = action

-- | Treats any action as a local one.
unsafeIOToST :: IO a -> ST s a
unsafeIOToST = ST

-- | Runs an action of any thread in 'IO'.
unsafeSTToIO :: ST s a -> IO a
unsafeSTToIO (ST action) = action

-- | Puts an action off until its result is demanded.
unsafeInterleaveST :: ST s a -> ST s a
unsafeInterleaveST (ST action) = ST (returnIO (runIO action))
{-# NOINLINE unsafeInterleaveST #-}

-- | Gives an action its own result, which it must not evaluate.
fixIO :: (a -> IO a) -> IO a
fixIO f = do
  cell <- newRef (raise RaisedLoop)
  result <- unsafeSTToIO (unsafeInterleaveST (ST (readRef cell))) >>= f
  result <$ writeRef cell result

-- | Gives an action its own result, which it must not evaluate.
fixST :: (a -> ST s a) -> ST s a
fixST f = ST (fixIO (unsafeSTToIO . f))

instance Functor (ST s) where
  fmap f (ST action) = ST (fmap f action)

instance Applicative (ST s) where
  pure x = ST (returnIO x)
  ST function <*> ST argument = ST (function <*> argument)
  liftA2 f (ST first) (ST second) = ST (liftA2 f first second)
  ST first *> ST second = ST (first *> second)

instance Monad (ST s) where
  ST action >>= next = ST (bindIO action (\x -> unsafeSTToIO (next x)))

instance MonadFail (ST s) where
  fail message = error message

instance Semigroup a => Semigroup (ST s a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (ST s a) where
  mempty = pure mempty

instance Show (ST s a) where
  show _ = "<<ST action>>"

instance Eq (STRef s a) where
  STRef first == STRef second = sameObject first second

instance Eq (IORef a) where
  IORef first == IORef second = sameObject first second
