-- | Making, testing and catching the errors of input and output.
module System.IO.Error
  ( IOError, userError, mkIOError, annotateIOError
  , isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError, isEOFError
  , isIllegalOperation, isPermissionError, isUserError, isResourceVanishedError
  , ioeGetErrorType, ioeGetLocation, ioeGetErrorString, ioeGetHandle, ioeGetFileName
  , ioeSetErrorType, ioeSetLocation, ioeSetErrorString, ioeSetHandle, ioeSetFileName
    -- * Kinds of error
  , IOErrorType, alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType
  , fullErrorType, eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType
  , resourceVanishedErrorType
  , isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType
  , isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType
  , isResourceVanishedErrorType
    -- * Throwing and catching
  , ioError, catchIOError, tryIOError, modifyIOError
  ) where

import Gic.Base ((<|>))
import Gic.Exception (catch)
import Gic.IO.Error
import Gic.IO.Handle (Handle)

-- | An error of some kind, in the named operation.
mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind location handle path = IOError handle kind location "" path

-- | Sets an error's operation, and its handle and path where they are given.
annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError e location handle path = e
  { errorLocation = location
  , errorHandle = handle <|> errorHandle e
  , errorPath = path <|> errorPath e
  }

-- | Whether an error is of one kind.
isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError, isEOFError,
  isIllegalOperation, isPermissionError, isUserError, isResourceVanishedError :: IOError -> Bool
isAlreadyExistsError = isAlreadyExistsErrorType . errorType
isDoesNotExistError = isDoesNotExistErrorType . errorType
isAlreadyInUseError = isAlreadyInUseErrorType . errorType
isFullError = isFullErrorType . errorType
isEOFError = isEOFErrorType . errorType
isIllegalOperation = isIllegalOperationErrorType . errorType
isPermissionError = isPermissionErrorType . errorType
isUserError = isUserErrorType . errorType
isResourceVanishedError = isResourceVanishedErrorType . errorType

-- | The kinds of error.
alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType, eofErrorType,
  illegalOperationErrorType, permissionErrorType, userErrorType, resourceVanishedErrorType
    :: IOErrorType
alreadyExistsErrorType = AlreadyExists
doesNotExistErrorType = NoSuchThing
alreadyInUseErrorType = ResourceBusy
fullErrorType = ResourceExhausted
eofErrorType = EndOfFile
illegalOperationErrorType = IllegalOperation
permissionErrorType = PermissionDenied
userErrorType = UserError
resourceVanishedErrorType = ResourceVanished

-- | Whether a kind is a certain one.
isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType,
  isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType,
  isResourceVanishedErrorType :: IOErrorType -> Bool
isAlreadyExistsErrorType = (== AlreadyExists)
isDoesNotExistErrorType = (== NoSuchThing)
isAlreadyInUseErrorType = (== ResourceBusy)
isFullErrorType = (== ResourceExhausted)
isEOFErrorType = (== EndOfFile)
isIllegalOperationErrorType = (== IllegalOperation)
isPermissionErrorType = (== PermissionDenied)
isUserErrorType = (== UserError)
isResourceVanishedErrorType = (== ResourceVanished)

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType = errorType

-- | The operation that failed.
ioeGetLocation :: IOError -> String
ioeGetLocation = errorLocation

-- | A user error's message, or any other error's kind.
ioeGetErrorString :: IOError -> String
ioeGetErrorString e = if isUserError e then errorDescription e else show (errorType e)

ioeGetHandle :: IOError -> Maybe Handle
ioeGetHandle = errorHandle

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName = errorPath

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType e kind = e {errorType = kind}

ioeSetLocation, ioeSetErrorString :: IOError -> String -> IOError
ioeSetLocation e location = e {errorLocation = location}
ioeSetErrorString e description = e {errorDescription = description}

ioeSetHandle :: IOError -> Handle -> IOError
ioeSetHandle e handle = e {errorHandle = Just handle}

ioeSetFileName :: IOError -> FilePath -> IOError
ioeSetFileName e path = e {errorPath = Just path}

-- | Catches only errors of input and output.
catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError = catch

-- | Gives an action's error as a value.
tryIOError :: IO a -> IO (Either IOError a)
tryIOError action = catch (Right <$> action) (pure . Left)

-- | Changes the error that an action throws.
modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError change action = catch action (ioError . change)
