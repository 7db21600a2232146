-- | Mutable variables in the lazy 'ST'.
module Data.STRef.Lazy (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef) where

import Control.Monad.ST.Lazy
import Data.STRef (STRef)
import Data.STRef qualified as Strict

-- | Makes a variable.
newSTRef :: a -> ST s (STRef s a)
newSTRef x = strictToLazyST (Strict.newSTRef x)

-- | A variable's value.
readSTRef :: STRef s a -> ST s a
readSTRef variable = strictToLazyST (Strict.readSTRef variable)

-- | Sets a variable.
writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef variable x = strictToLazyST (Strict.writeSTRef variable x)

-- | Applies a function to a variable.
modifySTRef :: STRef s a -> (a -> a) -> ST s ()
modifySTRef variable f = strictToLazyST (Strict.modifySTRef variable f)
