{-# LANGUAGE NoImplicitPrelude #-}

-- | Throwing and catching.
module Gic.Exception
  ( SomeException (..), Exception (..), throw, throwIO, catch, onException, finally, bracket
  , ErrorCall (..), ArithException (..), NonTermination (..), PatternMatchFail (..)
  , RecSelError (..), RecConError (..), RecUpdError (..), NoMethodError (..)
  , describeRaised
  ) where

import Gic.Base
import Gic.IO.Error (ExitCode (..), IOException)
import Gic.Prim
import Gic.Show
import Gic.Typeable
import Gic.Types

-- | The root of the hierarchy of exceptions.
data SomeException = forall e. Exception e => SomeException e

-- | Types that can be thrown. No method need be defined.
class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException e = SomeException e
  fromException (SomeException e) = cast e
  displayException e = show e

instance Show SomeException where
  showsPrec precedence (SomeException e) = showsPrec precedence e

instance Exception SomeException where
  toException e = e
  fromException e = Just e
  displayException (SomeException e) = displayException e

-- | Throws an exception when it is evaluated.
throw :: Exception e => e -> a
throw e = raise (toRaised (toException e))

-- | Throws an exception when it is run.
throwIO :: Exception e => e -> IO a
throwIO e = raiseIO (toRaised (toException e))

-- | Runs an action, with a handler for the exceptions of one type.
catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = catchIO action (\raised ->
  case fromException (raisedException raised) of
    Just e -> handler e
    Nothing -> raiseIO raised)

-- | Runs the second action only if the first throws, and passes the exception on.
onException :: IO a -> IO b -> IO a
onException action cleanup = catchIO action (\raised -> cleanup >> raiseIO raised)

-- | Runs the second action after the first, even if that throws.
finally :: IO a -> IO b -> IO a
finally action cleanup = onException action cleanup <* cleanup

-- | Acquires a resource, uses it, and releases it even if the use throws.
bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \resource -> finally (use resource) (release resource)

-- The exceptions that a program's exit must recognize take their own forms. So a program that
-- neither throws nor catches needs no 'Typeable' and no 'Exception' instance.
toRaised :: SomeException -> Raised
toRaised thrown@(SomeException e)
  | Just (failure :: IOException) <- cast e = RaisedIO (unsafeCoerce failure)
  | Just ExitSuccess <- cast e = RaisedExit 0
  | Just (ExitFailure code) <- cast e, code /= 0 = RaisedExit code
  | otherwise = RaisedException (unsafeCoerce thrown) (show thrown)
{-# NOINLINE toRaised #-}

raisedException :: Raised -> SomeException
raisedException raised = case raised of
  RaisedLoop -> SomeException NonTermination
  RaisedDivideByZero -> SomeException DivideByZero
  RaisedOverflow -> SomeException Overflow
  RaisedUnderflow -> SomeException Underflow
  RaisedZeroDenominator -> SomeException RatioZeroDenominator
  RaisedError message -> SomeException (ErrorCall message)
  RaisedFailure FailedMatch message -> SomeException (PatternMatchFail message)
  RaisedFailure FailedSelection message -> SomeException (RecSelError message)
  RaisedFailure FailedConstruction message -> SomeException (RecConError message)
  RaisedFailure FailedUpdate message -> SomeException (RecUpdError message)
  RaisedFailure FailedMethod message -> SomeException (NoMethodError message)
  RaisedExit code -> SomeException (if code == 0 then ExitSuccess else ExitFailure code)
  RaisedIO e -> SomeException (unsafeCoerce e :: IOException)
  RaisedException e _ -> unsafeCoerce e

-- | Shows what was thrown. Unlike catching, this links in no exception's instances.
describeRaised :: Raised -> String
describeRaised raised = case raised of
  RaisedLoop -> show NonTermination
  RaisedDivideByZero -> show DivideByZero
  RaisedOverflow -> show Overflow
  RaisedUnderflow -> show Underflow
  RaisedZeroDenominator -> show RatioZeroDenominator
  RaisedError message -> message
  RaisedFailure _ message -> message
  RaisedExit _ -> ""
  RaisedIO e -> show (unsafeCoerce e :: IOException)
  RaisedException _ message -> message
{-# NOINLINE describeRaised #-}

instance Exception IOException

instance Exception ExitCode

-- | Thrown by 'error'.
newtype ErrorCall = ErrorCall String
  deriving (Eq, Ord)

instance Show ErrorCall where
  show (ErrorCall message) = message

instance Exception ErrorCall

-- | Thrown by arithmetic.
data ArithException
  = Overflow
  | Underflow
  | LossOfPrecision
  | DivideByZero
  | Denormal
  | RatioZeroDenominator
  deriving (Eq, Ord)

instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show LossOfPrecision = "loss of precision"
  show DivideByZero = "divide by zero"
  show Denormal = "denormal"
  show RatioZeroDenominator = "Ratio has zero denominator"

instance Exception ArithException

-- | Thrown when a value depends on itself.
data NonTermination = NonTermination

instance Show NonTermination where
  show NonTermination = "<<loop>>"

instance Exception NonTermination

-- | Thrown when no pattern matches.
newtype PatternMatchFail = PatternMatchFail String

instance Show PatternMatchFail where
  show (PatternMatchFail message) = message

instance Exception PatternMatchFail

-- | Thrown when a field is selected from a constructor that lacks it.
newtype RecSelError = RecSelError String

instance Show RecSelError where
  show (RecSelError message) = message

instance Exception RecSelError

-- | Thrown by a field that was left out when its record was made.
newtype RecConError = RecConError String

instance Show RecConError where
  show (RecConError message) = message

instance Exception RecConError

-- | Thrown when a field is updated in a constructor that lacks it.
newtype RecUpdError = RecUpdError String

instance Show RecUpdError where
  show (RecUpdError message) = message

instance Exception RecUpdError

-- | Thrown by a method that its instance does not define.
newtype NoMethodError = NoMethodError String

instance Show NoMethodError where
  show (NoMethodError message) = message

instance Exception NoMethodError
