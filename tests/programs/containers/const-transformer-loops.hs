-- Long loops through each strict transformer, a queue and a map all run in constant space.
{-# LANGUAGE FlexibleContexts #-}
import Control.Monad.Cont
import Control.Monad.Except
import Control.Monad.Reader
import Control.Monad.State.Strict
import Control.Monad.Trans.Maybe
import Data.Foldable (foldl')
import qualified Data.IntMap.Strict as IntMap
import qualified Data.Map.Strict as Map
import qualified Data.Sequence as Seq

steps :: Int
steps = 2000000

count :: (MonadState Int m, MonadPlus m) => m ()
count = forever (modify' (+ 1) >> get >>= \n -> guard (n < steps))

main :: IO ()
main = do
  execStateT (runExceptT (runReaderT count ()) :: StateT Int IO (Either () ())) 0 >>= print
  print (execState (runMaybeT count) 0)
  print (execState (runContT (replicateM_ steps (modify' (+ 2))) return) (0 :: Int))
  print (foldl' (\m i -> Map.insertWith (+) (i `mod` 3) i m) Map.empty [1 .. steps])
  print (foldl' (\m i -> IntMap.alter (Just . maybe i (+ i)) (i `mod` 3) m) IntMap.empty [2 .. steps])
  print (sum (foldl' rotate (Seq.fromList [1 .. 100]) [3 .. steps]))
  where
    rotate queue i = case Seq.viewl queue of
      _ Seq.:< rest -> rest Seq.|> i
      Seq.EmptyL -> queue
