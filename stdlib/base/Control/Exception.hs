-- | Throwing and catching exceptions.
module Control.Exception
  ( SomeException (..), Exception (..)
    -- * Exceptions
  , IOException, ArithException (..), ArrayException (..), AssertionFailed (..), ErrorCall (..)
  , NonTermination (..), PatternMatchFail (..), NoMethodError (..)
  , RecConError (..), RecSelError (..), RecUpdError (..)
  , SomeAsyncException (..), AsyncException (..)
  , asyncExceptionToException, asyncExceptionFromException
    -- * Throwing
  , throw, throwIO, ioError, assert
    -- * Catching
  , catch, catches, Handler (..), catchJust, handle, handleJust, try, tryJust
  , evaluate, mapException
    -- * Cleaning up
  , bracket, bracket_, bracketOnError, finally, onException
  , mask, mask_, uninterruptibleMask, uninterruptibleMask_, interruptible, allowInterrupt
  ) where

import Gic.Exception
import Gic.IO.Error (IOException)
import Gic.Prim (evaluateIO, runIO)
import Gic.Typeable (cast)

-- | Evaluates a value at this point, so that its exception can be caught.
evaluate :: a -> IO a
evaluate x = evaluateIO x

-- | 'catch' with its arguments swapped.
handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler action = catch action handler

-- | Catches only the exceptions that a function selects.
catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select action handler = catch action (\e -> maybe (throwIO e) handler (select e))

-- | 'catchJust' with the handler first.
handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler action = catchJust select action handler

-- | Gives an action's exception as a value.
try :: Exception e => IO a -> IO (Either e a)
try action = catch (Right <$> action) (pure . Left)

-- | 'try', for only the exceptions that a function selects.
tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select action = catchJust select (Right <$> action) (pure . Left)

-- | A handler for one type of exception.
data Handler a = forall e. Exception e => Handler (e -> IO a)

instance Functor Handler where
  fmap f (Handler handler) = Handler (fmap f . handler)

-- | Catches an exception with the first handler of its type.
catches :: IO a -> [Handler a] -> IO a
catches action handlers = catch action (\e -> foldr (attempt e) (throwIO e) handlers)
  where
    attempt :: SomeException -> Handler a -> IO a -> IO a
    attempt e (Handler handler) others = maybe others handler (fromException e)

-- | Changes the exception that evaluating a value throws.
mapException :: (Exception e, Exception e') => (e -> e') -> a -> a
mapException change x = runIO (catch (evaluate x) (throwIO . change))

-- | 'bracket', where the resource has no value.
bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ acquire release use = bracket acquire (const release) (const use)

-- | 'bracket', releasing only if the use throws.
bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracketOnError acquire release use =
  acquire >>= \resource -> use resource `onException` release resource

-- | Holds off asynchronous exceptions. Nothing sends a gic program any, so this runs the action.
mask, uninterruptibleMask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask action = action id
uninterruptibleMask action = action id

-- | Like 'mask', these run the action.
mask_, uninterruptibleMask_, interruptible :: IO a -> IO a
mask_ action = action
uninterruptibleMask_ action = action
interruptible action = action

-- | Lets in a waiting asynchronous exception, of which there are none.
allowInterrupt :: IO ()
allowInterrupt = pure ()

-- | Gives a value if a condition holds, and throws 'AssertionFailed' if not.
assert :: Bool -> a -> a
assert condition x = if condition then x else throw (AssertionFailed "Assertion failed")

-- | Thrown by 'assert'.
newtype AssertionFailed = AssertionFailed String

instance Show AssertionFailed where
  show (AssertionFailed message) = message

instance Exception AssertionFailed

-- | A failure of an array operation.
data ArrayException = IndexOutOfBounds String | UndefinedElement String
  deriving (Eq, Ord)

instance Show ArrayException where
  show e = case e of
    IndexOutOfBounds detail -> "array index out of range" ++ explained detail
    UndefinedElement detail -> "undefined array element" ++ explained detail
    where
      explained detail = if null detail then "" else ": " ++ detail

instance Exception ArrayException

-- | The root of the exceptions that GHC sends from outside a computation.
data SomeAsyncException = forall e. Exception e => SomeAsyncException e

instance Show SomeAsyncException where
  showsPrec precedence (SomeAsyncException e) = showsPrec precedence e

instance Exception SomeAsyncException

-- | 'toException' for a type under 'SomeAsyncException'.
asyncExceptionToException :: Exception e => e -> SomeException
asyncExceptionToException = toException . SomeAsyncException

-- | 'fromException' for a type under 'SomeAsyncException'.
asyncExceptionFromException :: Exception e => SomeException -> Maybe e
asyncExceptionFromException e = fromException e >>= \(SomeAsyncException inner) -> cast inner

-- | A program may throw and catch these. The runtime throws none of them.
data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt
  deriving (Eq, Ord)

instance Show AsyncException where
  show StackOverflow = "stack overflow"
  show HeapOverflow = "heap overflow"
  show ThreadKilled = "thread killed"
  show UserInterrupt = "user interrupt"

instance Exception AsyncException where
  toException = asyncExceptionToException
  fromException = asyncExceptionFromException
