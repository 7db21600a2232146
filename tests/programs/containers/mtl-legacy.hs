-- Checks the deprecated ErrorT and ListT, with the classes lifted through them.
import Control.Monad.Error
import Control.Monad.List
import Control.Monad.State
import Control.Monad.Writer

data Problem = Unknown | Said String deriving (Show)

instance Error Problem where
  noMsg = Unknown
  strMsg = Said

step :: ErrorT Problem (WriterT String (State Int)) (Int, String)
step = listen ((tell "a" >> modify (+ 1) >> fail "no") `catchError` \e -> tell (show e) >> (mzero `mplus` get))

main :: IO ()
main = do
  print (runState (runWriterT (runErrorT step)) 0, msum [Left "a", Left "b", mzero] :: Either String ())
  print (ErrorT [Left "e", Right 1] >>= \x -> guard (x > 1) >> return x)
  print (runState (runListT (ListT (return "ab") >>= \c -> modify (+ 1) >> mplus (return c) (gets toEnum))) 64)
