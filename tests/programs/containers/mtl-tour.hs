-- Checks each transformer, the classes lifted through it, and how lazy it is.
{-# LANGUAGE FlexibleContexts #-}
import Control.Applicative
import Control.Exception (ErrorCall (..), catch, evaluate)
import Control.Monad.Cont
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.RWS
import qualified Control.Monad.RWS.Strict as StrictRWS
import Control.Monad.Reader
import Control.Monad.State
import qualified Control.Monad.State.Strict as Strict
import qualified Control.Monad.Trans.Accum as Accum
import Control.Monad.Trans.Cont (evalCont, reset, shift)
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.Select as Select
import qualified Control.Monad.Trans.Writer.CPS as CPS
import Control.Monad.Writer
import qualified Control.Monad.Writer.Strict as StrictWriter

main :: IO ()
main = stacks >> escapes >> laziness >> others

everything :: (MonadReader Int m, MonadWriter String m, MonadState Int m, MonadError String m) => m [Int]
everything = do
  a <- asks (+ 1) <* tell "a"
  (b, heard) <- listens length (local (* 2) (tell "bc" >> modify (+ 1) >> ask))
  c <- censor reverse (writer (3, "de")) >>= \x -> pass (tell "f" >> return (x, ('!' :)))
  d <- (put 100 >> tell "lost?" >> throwError "oops") `catchError` \e -> state (\s -> (length e, s + 1))
  e <- liftA2 (-) (gets negate) (modify' (* 2) *> get)
  return [a, b, heard, c, d, e]

stacks :: IO ()
stacks = do
  print (runRWS (runExceptT everything) 5 7, StrictRWS.runRWS (runExceptT everything) 5 7)
  print (runRWST everything 5 7 :: Either String ([Int], Int, String))
  print (runExcept (runWriterT (runStateT (runReaderT everything 5) 7)))
  print (runReader (Strict.runStateT (StrictWriter.runWriterT (runExceptT everything)) 7) 5)
  print (runExceptT (runMaybeT (runIdentityT (runStateT (runWriterT everything) 7))) 5)
  print (runStateT (msum [modify (+ 1) >> mzero, state (\s -> ('a', s)), lift "bc"]) 0, runWriterT (tell "x" <|> tell "y") :: [((), String)])
  print (runExcept (throwError "a" <|> throwError "b" :: Except String ()), runExcept (withExcept length (liftEither (Left "abc" :: Either String ()))))
  print (runStateT (do { Just x <- get; return x }) (Nothing :: Maybe Int) :: Maybe (Int, Maybe Int), runMaybeT (fail "" <|> lift [1, 2]))
  runMaybeT (runReaderT (ask >>= liftIO . print >> guard False) 'r') >>= print
  (throwError (userError "io") `catchError` print) >> print (Nothing `catchError` \() -> Just 1)
  print (MaybeT [Just 1], ExceptT [Left 'e', Right ()], Just (writer (1, "w") :: Writer String Int), IdentityT "i", sum (MaybeT [Just 1, Nothing, Just 2]))
  print (read "MaybeT [Just 1]" == MaybeT [Just (1 :: Int)], compare (ExceptT [Left 'e']) (ExceptT [Right ()]))

escapes :: IO ()
escapes = do
  let leave :: (MonadCont m, MonadState Int m) => m Char
      leave = callCC (\exit -> put 1 >> exit 'x' >> put 2 >> return 'y')
  print (evalCont (runStateT leave 0), runState (runContT leave return) 0, evalCont (runRWST (leave <* tell "w") () 0), evalCont (runStateT (runMaybeT (runExceptT leave)) 0) :: (Maybe (Either () Char), Int))
  print (runReader (runContT (liftA2 (,) (local (+ 1) ask) ask) return) (1 :: Int), evalCont (reset ((+ 1) <$> shift (\k -> return (k (k 10))))))
  print (runCont (withCont (\k -> k . (+ 1)) (mapCont ('!' :) (cont ($ 1)))) show)

laziness :: IO ()
laziness = do
  print (take 3 (evalState (mapM (\x -> state (\s -> (s, s + x))) [1 ..]) 0), take 3 (execWriter (forever (tell "ab"))))
  print (take 3 (snd (evalRWS (forever (get >>= \s -> tell [s] >> put (s + 1))) () 0)), take 3 (evalState (mfix (\xs -> gets (: xs))) 1))
  outcomes <- mapM (\x -> evaluate x `catch` \(ErrorCall _) -> return '!')
    [ evalState (undefined >> return '.') (), Strict.evalState (undefined >> return '.') ()
    , Strict.evalState (modify undefined >> return '.') (), Strict.evalState (modify' undefined >> return '.') ()
    , fst (runWriter (undefined >> tell () >> return '.')), fst (StrictWriter.runWriter (undefined >> tell () >> return '.'))
    , fst (StrictWriter.runWriter (tell (undefined :: String) >> return '.')), fst (CPS.runWriter (CPS.tell (undefined :: String) >> return '.'))
    ]
  putStrLn outcomes
  print (Strict.execState (forM_ [1 .. 100000 :: Int] (\x -> modify' (+ x))) 0, CPS.execWriter (replicateM_ 100000 (CPS.tell (Sum (1 :: Int)))))

others :: IO ()
others = do
  print (CPS.runWriter (CPS.tell "a" >> CPS.listen (CPS.censor reverse (CPS.tell "bc"))))
  print (Accum.runAccum (Accum.add "b" >> Accum.look <* Accum.add "c") "a")
  print (Select.runSelect (replicateM 3 (Select.select ($ True))) (== [True, False, True]))
  print (execRWS (withRWS (\r s -> (r + 1, s * 2)) (rws (\r s -> ((), r + s, "w")))) 1 2, runState (withState (+ 1) (mapState (\(a, s) -> (s, a)) (gets negate))) 1)
