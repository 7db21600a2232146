{-# LANGUAGE GADTs, ScopedTypeVariables #-}
-- A type that differs between paths must not be unboxed or given more arguments on all of them.
import Data.Typeable

data Ty a where
  TInt :: Ty Int
  TDouble :: Ty Double
  TPair :: Ty a -> Ty b -> Ty (a, b)
  TFunction :: Ty (Int -> Int)
  TAction :: Ty (IO ())

describe :: Ty a -> a -> String
describe TInt n = if n > 0 then "positive" else "not positive"
describe TDouble x = x `seq` "a double"
describe (TPair s t) (a, b) = describe s a ++ " and " ++ describe t b
describe TFunction f = f `seq` "a function"
describe TAction action = action `seq` "an action"
{-# NOINLINE describe #-}

sample :: Ty a -> a -> a
sample TInt n = n
sample TFunction f = \n -> f (f n)
sample TAction action = action >> action
sample _ x = x
{-# NOINLINE sample #-}

bump :: Ty a -> a -> a
bump TInt n = n + 1
bump _ x = x
{-# NOINLINE bump #-}

viaCast :: Typeable a => a -> (Int, a)
viaCast x = x `seq` case cast x of
  Just (n :: Int) -> n `seq` (n * 2, x)
  Nothing -> (0, x)
{-# NOINLINE viaCast #-}

main :: IO ()
main = do
  mapM_ putStrLn [describe TInt 1, describe (TPair TDouble TFunction) (2, succ), describe TAction (pure ())]
  print (sample TInt 3, sample TFunction (* 2) 5, sample (TPair TInt TDouble) (1, 2.5))
  sample TAction (putStrLn "twice")
  print (bump TInt 1, bump TDouble 1.5, bump (TPair TInt TInt) (1, 2))
  print (viaCast (4 :: Int), viaCast "text", viaCast (2.5 :: Double))
