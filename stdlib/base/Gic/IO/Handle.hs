{-# LANGUAGE NoImplicitPrelude #-}

-- | What a handle is, and the standard ones.
module Gic.IO.Handle
  ( Handle (..), FilePath, IOMode (..), canRead, canWrite, newHandle, stdin, stdout, stderr
  , Setting (..), setting, setSetting, flag, setFlag, Status (..), status, setStatus
  , unbuffered, lineBuffered, blockBuffered, utf8Code, latin1Code, char8Code
  , bufferSize, isTerminal, isRegularFile, OpenFile (..), openFiles
  ) where

import Gic.Base
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types

-- | The name of a file.
type FilePath = String

-- | What a file is opened for.
data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode

-- | An open file or stream.
data Handle = Handle
  { descriptor :: !Int
  , handleName :: FilePath
  , handleMode :: !IOMode
  , -- | Eight bytes for each 'Setting'.
    settings :: !Bytes
  , -- | Bytes that were read ahead, from 'InputStart' to 'InputEnd'. It grows to hold a line.
    inputBuffer :: !(Ref Bytes)
  , -- | The count of bytes that wait to be written, in eight bytes, and then those bytes.
    outputBuffer :: !Bytes
  , -- | Where a string is encoded while it is being evaluated.
    outputStage :: !(Ref Bytes)
  }

instance Eq Handle where
  first == second = sameObject (settings first) (settings second)

instance Show Handle where
  showsPrec _ handle = showString "{handle: " . showString (handleName handle) . showChar '}'

-- | The numbers that a handle keeps. Each starts as 0.
data Setting
  = CurrentStatus
  | -- | 'blockBuffered', 'lineBuffered' or 'unbuffered'.
    Buffering
  | -- | The size that the program asked for, or 0.
    BlockSize
  | -- | 'utf8Code', 'latin1Code' or 'char8Code'.
    Encoding
  | Binary
  | InputCrlf
  | OutputCrlf
  | InputStart
  | InputEnd
  | Terminal
  | RegularFile

blockBuffered, lineBuffered, unbuffered, utf8Code, latin1Code, char8Code :: Int
blockBuffered = 0
lineBuffered = 1
unbuffered = 2
utf8Code = 0
latin1Code = 1
char8Code = 2

setting :: Handle -> Setting -> IO Int
setting handle which = read64 (settings handle) (constructorIndex which)
{-# INLINE setting #-}

setSetting :: Handle -> Setting -> Int -> IO ()
setSetting handle which value = write64 (settings handle) (constructorIndex which) value
{-# INLINE setSetting #-}

flag :: Handle -> Setting -> IO Bool
flag handle which = fmap (/= 0) (setting handle which)
{-# INLINE flag #-}

setFlag :: Handle -> Setting -> Bool -> IO ()
setFlag handle which on = setSetting handle which (boolToInt on)
{-# INLINE setFlag #-}

isTerminal, isRegularFile :: Handle -> IO Bool
isTerminal handle = flag handle Terminal
isRegularFile handle = flag handle RegularFile

-- | A handle is semi-closed while a lazy string reads from it.
data Status = Open | SemiClosed | Closed

status :: Handle -> IO Status
status handle = setting handle CurrentStatus >>= \code -> pure $! constructorAt code
{-# INLINE status #-}

setStatus :: Handle -> Status -> IO ()
setStatus handle new = setSetting handle CurrentStatus (constructorIndex new)

canRead, canWrite :: IOMode -> Bool
canRead mode = case mode of { ReadMode -> True; ReadWriteMode -> True; _ -> False }
canWrite mode = case mode of { ReadMode -> False; _ -> True }

-- | How many bytes are read or written at a time.
bufferSize :: Int
bufferSize = 32768

-- | Wraps an open descriptor.
newHandle :: Int -> FilePath -> IOMode -> IO Handle
newHandle number name mode = do
  numbers <- newBytes (8 * (constructorIndex RegularFile + 1))
  nothing <- newBytes 0
  input <- newRef nothing
  stage <- newRef nothing
  output <- newBytes (if canWrite mode then 8 + bufferSize else 8)
  when (canWrite mode) (systemGuardBuffer number output)
  terminal <- systemStatus number 1
  regular <- systemStatus number 2
  let !handle = Handle number name mode numbers input output stage
  setFlag handle Terminal (terminal > 0)
  setFlag handle RegularFile (regular > 0)
  when (terminal > 0) (setSetting handle Buffering lineBuffered)
  pure handle
{-# NOINLINE newHandle #-}

-- | An open file, with its device and inode.
data OpenFile = OpenFile !Handle !Int !Int

-- | The standard streams.
stdin, stdout, stderr :: Handle
stdin = runIO (newHandle 0 "<stdin>" ReadMode)
stdout = runIO (newHandle 1 "<stdout>" WriteMode)
stderr = runIO $ do
  handle <- newHandle 2 "<stderr>" WriteMode
  handle <$ setSetting handle Buffering unbuffered
{-# NOINLINE stdin #-}
{-# NOINLINE stdout #-}
{-# NOINLINE stderr #-}

-- | The files that the program has opened and not yet closed.
openFiles :: Ref [OpenFile]
openFiles = runIO (newRef [])
{-# NOINLINE openFiles #-}
