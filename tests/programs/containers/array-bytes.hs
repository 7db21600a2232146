-- Moves bytes between arrays and handles, mixed with text.
import Data.Array.IO
import System.IO
import System.IO.Error

main :: IO ()
main = do
  buffer <- newArray (1, 6) 46
  getLine >>= putStrLn
  let copy = hGetArray stdin buffer 5 >>= \count -> hPutArray stdout buffer 6 >> print count
  copy >> copy >> copy >> copy
  mapM_ (\count -> hPutArray stdout buffer count `catchIOError` print) [0, 7, -1]
