{-# LANGUAGE NoImplicitPrelude #-}

-- | The exceptions of input and output.
module Gic.IO.Error
  ( IOException (..), IOError, IOErrorType (..), ioError, userError
  , handleError, systemError, checkSystem, requireOpen, ExitCode (..)
  ) where

import Gic.Base
import Gic.IO.Handle
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types (Bytes, Raised (..))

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
describeType kind = entry descriptions 0 (constructorIndex kind)
  where
    descriptions = literalBytes
      "\
      \already exists\0does not exist\0resource busy\0resource exhausted\0end of file\0\
      \illegal operation\0permission denied\0user error\0invalid argument\0inappropriate type\0\
      \hardware fault\0unsupported operation\0resource vanished\0failed\0\
      \"
{-# NOINLINE describeType #-}

-- Every program holds these texts, so they are packed in tables, each ended by a zero byte.
-- This skips some of them, from an offset, and gives the next.
entry :: Bytes -> Int -> Int -> String
entry !table !at !skipped
  | skipped /= 0 = entry table (at + 1) (if code == 0 then skipped - 1 else skipped)
  | code == 0 = []
  | otherwise = let { !c = intToChar code; !rest = entry table (at + 1) 0 } in c : rest
  where
    !code = index8 table at
{-# NOINLINE entry #-}

instance Show IOException where
  show = describeError

describeError :: IOException -> String
describeError (IOError handle kind location description path) = case (path, handle) of
  (Just name, _) -> joined name (literalBytes ": ") rest
  (_, Just Handle {handleName}) -> unpackAppend (literalBytes "{handle: ") $! joined handleName (literalBytes "}: ") rest
  _ -> rest
  where
    !what = describeType kind
    !why = case description of
      [] -> what
      _ -> joined what (literalBytes " (") (joined description (literalBytes ")") [])
    !rest = case location of
      [] -> why
      _ -> joined location (literalBytes ": ") why
{-# NOINLINE describeError #-}

-- Puts a literal between two strings. Every program holds this, which is smaller than `++`.
joined :: String -> Bytes -> String -> String
joined [] !middle !back = unpackAppend middle back
joined (c : front) !middle !back = c : joined front middle back
{-# NOINLINE joined #-}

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
handleError handle@Handle {handleName} location kind description =
  ioError (IOError (Just handle) kind location description (Just handleName))
{-# NOINLINE handleError #-}

-- | The kind and description of a system call's negative result.
systemError :: Int -> (IOErrorType, String)
systemError result = go 0
  where
    go :: Int -> (IOErrorType, String)
    go !at
      | at + 1 == byteCount known =
          let !tens = digit (intQuot (negate result) 10)
              !units = digit (intRem (negate result) 10)
              !description = unpackAppend (literalBytes "WASI error ") [tens, units]
           in (OtherError, description)
      | index8 known at == 0 && index8 known (at + 1) == negate result =
          let !kind = constructorAt (index8 known (at + 2) - ord 'a')
              !description = entry known (at + 3) 0
           in (kind, description)
      | otherwise = go (at + 1)
    digit :: Int -> Char
    digit value = intToChar (ord '0' + value)
    -- A row has the error's number, the position of its 'IOErrorType' as a letter, and its description.
    known = literalBytes
      "\0\
      \\2gPermission denied\0\
      \\6dResource temporarily unavailable\0\
      \\8iBad file descriptor\0\
      \\10cDevice or resource busy\0\
      \\19gDisk quota exceeded\0\
      \\20aFile exists\0\
      \\22gFile too large\0\
      \\28iInvalid argument\0\
      \\29kInput/output error\0\
      \\31jIs a directory\0\
      \\32iToo many levels of symbolic links\0\
      \\33dToo many open files\0\
      \\37iFile name too long\0\
      \\44bNo such file or directory\0\
      \\51dNo space left on device\0\
      \\54jNot a directory\0\
      \\58lOperation not supported\0\
      \\63gOperation not permitted\0\
      \\64mBroken pipe\0\
      \\69gRead-only file system\0\
      \\70lIllegal seek\0\
      \\76gOutside the folders that the program was given\0\
      \"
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
