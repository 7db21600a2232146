{-# LANGUAGE NoImplicitPrelude #-}

-- | The exceptions of input and output.
module Gic.IO.Error
  ( IOException (..), IOError, IOErrorType (..), ioError, userError
  , handleError, systemError, checkSystem, requireOpen, ExitCode (..)
  ) where

import Gic.Base
import Gic.IO.Handle
import Gic.List (concat, null)
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types (Raised (..))

-- | A failure of input or output.
data IOException = IOError
  { errorHandle :: Maybe Handle
  , errorType :: IOErrorType
  , -- | The operation that failed.
    errorLocation :: String
  , errorDescription :: String
  , errorPath :: Maybe FilePath
  }
  deriving Eq

-- | Haskell 2010's name for 'IOException'.
type IOError = IOException

-- | The kind of an 'IOException'.
data IOErrorType
  = AlreadyExists
  | NoSuchThing
  | ResourceBusy
  | ResourceExhausted
  | EndOfFile
  | IllegalOperation
  | PermissionDenied
  | UserError
  | InvalidArgument
  | InappropriateType
  | HardwareFault
  | UnsupportedOperation
  | ResourceVanished
  | OtherError
  deriving (Eq, Ord)

instance Show IOErrorType where
  show = describeType

describeType :: IOErrorType -> String
describeType kind = case kind of
  AlreadyExists -> "already exists"
  NoSuchThing -> "does not exist"
  ResourceBusy -> "resource busy"
  ResourceExhausted -> "resource exhausted"
  EndOfFile -> "end of file"
  IllegalOperation -> "illegal operation"
  PermissionDenied -> "permission denied"
  UserError -> "user error"
  InvalidArgument -> "invalid argument"
  InappropriateType -> "inappropriate type"
  HardwareFault -> "hardware fault"
  UnsupportedOperation -> "unsupported operation"
  ResourceVanished -> "resource vanished"
  OtherError -> "failed"
{-# NOINLINE describeType #-}

instance Show IOException where
  show = describeError

describeError :: IOException -> String
describeError (IOError handle kind location description path) = concat $! case (path, handle) of
  (Just name, _) -> name : ": " : rest
  (_, Just Handle {handleName}) -> "{handle: " : handleName : "}: " : rest
  _ -> rest
  where
    !what = describeType kind
    !why = if null description then [what] else [what, " (", description, ")"]
    !rest = if null location then why else location : ": " : why
{-# NOINLINE describeError #-}

-- | Throws an 'IOError'.
ioError :: IOError -> IO a
ioError e = raiseIO (RaisedIO (unsafeCoerce e))

-- | An error with the program's own message.
userError :: String -> IOError
userError message = IOError Nothing UserError "" message Nothing

instance MonadFail IO where
  fail message = ioError (userError message)

instance Alternative IO where
  empty = fail "mzero"
  first <|> second = catchIO first (\raised -> case raised of
    RaisedIO _ -> second
    _ -> raiseIO raised)

instance MonadPlus IO

-- | Fails on behalf of an operation on a handle, with a description.
handleError :: Handle -> String -> IOErrorType -> String -> IO a
handleError handle location kind description =
  ioError (IOError (Just handle) kind location description (Just (handleName handle)))
{-# NOINLINE handleError #-}

-- | The kind and description of a system call's negative result.
systemError :: Int -> (IOErrorType, String)
systemError result = case negate result of
  2 -> (PermissionDenied, "Permission denied")
  6 -> (ResourceExhausted, "Resource temporarily unavailable")
  8 -> (InvalidArgument, "Bad file descriptor")
  10 -> (ResourceBusy, "Device or resource busy")
  19 -> (PermissionDenied, "Disk quota exceeded")
  20 -> (AlreadyExists, "File exists")
  22 -> (PermissionDenied, "File too large")
  28 -> (InvalidArgument, "Invalid argument")
  29 -> (HardwareFault, "Input/output error")
  31 -> (InappropriateType, "Is a directory")
  32 -> (InvalidArgument, "Too many levels of symbolic links")
  33 -> (ResourceExhausted, "Too many open files")
  37 -> (InvalidArgument, "File name too long")
  44 -> (NoSuchThing, "No such file or directory")
  51 -> (ResourceExhausted, "No space left on device")
  54 -> (InappropriateType, "Not a directory")
  58 -> (UnsupportedOperation, "Operation not supported")
  63 -> (PermissionDenied, "Operation not permitted")
  64 -> (ResourceVanished, "Broken pipe")
  69 -> (PermissionDenied, "Read-only file system")
  70 -> (UnsupportedOperation, "Illegal seek")
  76 -> (PermissionDenied, "Outside the folders that the program was given")
  number -> (OtherError, "WASI error " ++ show number)
{-# NOINLINE systemError #-}

-- | Runs a system call for an operation on a handle, and throws if it fails.
checkSystem :: Handle -> String -> IO Int -> IO Int
checkSystem handle location call = call >>= \result ->
  if result >= 0 then pure result else systemFailure handle location result
{-# INLINE checkSystem #-}

systemFailure :: Handle -> String -> Int -> IO a
systemFailure handle location result = case systemError result of
  (kind, description) -> handleError handle location kind description
{-# NOINLINE systemFailure #-}

-- | Fails on behalf of an operation unless a handle is open.
requireOpen :: Handle -> String -> IO ()
requireOpen handle location = status handle >>= \current -> case current of
  Open -> pure ()
  SemiClosed -> handleError handle location IllegalOperation "handle is semi-closed"
  Closed -> handleError handle location IllegalOperation "handle is closed"

-- | How a program ends.
data ExitCode = ExitSuccess | ExitFailure Int
  deriving (Eq, Ord, Show)
