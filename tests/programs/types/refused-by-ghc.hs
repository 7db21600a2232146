-- GHC refuses each of these, so the output is what the program plainly says.
{-# LANGUAGE Haskell2010, FlexibleInstances, MultiParamTypeClasses #-}
import qualified Control.Monad.ST.Lazy as Lazy
import Data.Array.Base
import Data.Array.ST
import Data.Monoid hiding (Sum ())

data Total = Sum Int deriving Show

-- The library has such an instance too.
instance MArray (STArray s) e (Lazy.ST s) where
  getBounds = Lazy.strictToLazyST . getBounds
  getNumElements _ = return 42
  newArray limits = Lazy.strictToLazyST . newArray limits
  unsafeRead cells = Lazy.strictToLazyST . unsafeRead cells
  unsafeWrite cells offset = Lazy.strictToLazyST . unsafeWrite cells offset

cells :: Lazy.ST s (STArray s Int Char)
cells = newArray (0, 1) 'a'

main :: IO ()
main = print (Sum 0b101, 0x1.8p1, Lazy.runST (cells >>= getNumElements))
