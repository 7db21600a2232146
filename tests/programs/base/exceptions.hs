-- Hierarchies of exceptions, handlers, clean-up, and an exit code that passes through them.
import Control.Applicative
import Control.Exception
import Control.Monad
import Data.IORef
import Data.Typeable
import System.Environment
import System.Exit
import System.IO.Error
import System.IO.Unsafe

data AnyFault = forall e. Exception e => AnyFault e
instance Show AnyFault where show (AnyFault e) = "fault: " ++ show e
instance Exception AnyFault

newtype Missing = Missing String
instance Show Missing where show (Missing name) = "missing " ++ name
instance Exception Missing where
  toException = toException . AnyFault
  fromException e = fromException e >>= \(AnyFault inner) -> cast inner
  displayException (Missing name) = name ++ " is missing"

classify :: IO a -> IO ()
classify action = putStrLn =<< ("fine" <$ action) `catches`
  [ Handler (\e@(Missing _) -> pure (displayException e))
  , Handler (\e -> pure ("arithmetic: " ++ show (e :: ArithException)))
  , Handler (\(ErrorCall message) -> pure ("error: " ++ message))
  , Handler (\e -> pure ("io: " ++ show (e :: IOException)))
  , Handler (\e -> pure ("asynchronous: " ++ show (e :: SomeAsyncException)))
  , Handler (\(SomeException e) -> pure (show (typeOf e) ++ ": " ++ show e))
  ]

main :: IO ()
main = do
  classify (pure (error "lazy"))
  classify (evaluate (throw (Missing "key")))
  classify (throwIO (AnyFault Overflow))
  classify (throwIO UserInterrupt)
  classify (throwIO (IndexOutOfBounds "9"))
  classify (evaluate undefined)
  classify (error "as an action")
  classify (fail "no" <|> empty)
  classify (readIO "x" :: IO Int)
  classify (evaluate (mapException (\(ErrorCall m) -> Missing m) (error "it")))
  classify (handleJust (guard . isEOFError) pure (ioError (userError "passes")))
  classify (modifyIOError (`ioeSetFileName` "f") (ioError (mkIOError fullErrorType "save" Nothing Nothing)))
  classify (exitWith (ExitFailure 0))
  classify (getEnv "GIC_UNSET_VARIABLE")
  try (throwIO (Missing "parent")) >>= either (\e -> print (e :: AnyFault)) pure

  let shared = error "again" :: Int
  replicateM_ 2 (classify (evaluate shared))

  events <- newIORef []
  let note event = modifyIORef events (event :)
  classify (bracket (note "open") (\_ -> note "close") (\_ -> note "use" >> throwIO Underflow))
  classify (bracketOnError (note "a") (\_ -> note "undone") pure `finally` note "b")
  classify ((throwIO Denormal `onException` note "c") `finally` throwIO (Missing "second"))
  classify (mask (\restore -> restore (note "masked")))
  later <- unsafeInterleaveIO (note "forced")
  note "before" >> evaluate later >> evaluate later
  readIORef events >>= print . reverse

  setEnv "GIC_VARIABLE" "a=b" >> lookupEnv "GIC_VARIABLE" >>= print
  unsetEnv "GIC_VARIABLE" >> lookupEnv "GIC_VARIABLE" >>= print
  withArgs ["x", "y z"] getArgs >>= print
  getArgs >>= print

  classify (putStrLn ("lost " ++ error "midway"))
  classify (putStrLn (replicate 2050 '.' ++ error "after a block"))
  putStrLn ("outer " ++ unsafePerformIO (putStrLn "inner" >> pure "text"))
  exitWith (ExitFailure 3) `finally` putStr "unfinished line"
