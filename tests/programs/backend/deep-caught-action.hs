-- An action that `catch` runs also runs itself, through a reference.
import Control.Exception (SomeException, catch)
import Data.IORef

main :: IO ()
main = do
  left <- newIORef (1000000 :: Int)
  self <- newIORef (return ())
  depth <- newIORef False
  let action = do
        n <- readIORef left
        if n == 0 then return () else do
          writeIORef left $! n - 1
          next <- readIORef self
          next
          writeIORef depth True
  writeIORef self action
  action `catch` \e -> print (e :: SomeException)
  readIORef depth >>= print
  readIORef left >>= print
