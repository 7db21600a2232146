-- | Files and handles.
module System.IO
  ( IO, fixIO, FilePath, Handle, stdin, stdout, stderr
    -- * Opening and closing
  , IOMode (..), openFile, withFile, openBinaryFile, withBinaryFile, hClose
  , readFile, readFile', writeFile, appendFile, openTempFile, openBinaryTempFile
    -- * Properties
  , hIsOpen, hIsClosed, hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice
  , hFileSize, hSetFileSize, hIsEOF, isEOF, hReady, hWaitForInput, hGetEcho, hSetEcho
    -- * Buffering
  , BufferMode (..), hSetBuffering, hGetBuffering, hFlush
    -- * Positions
  , SeekMode (..), hSeek, hTell, HandlePosn, hGetPosn, hSetPosn
    -- * Reading
  , hGetChar, hLookAhead, hGetLine, hGetContents, hGetContents'
  , getChar, getLine, getContents, getContents', readIO, readLn, interact
    -- * Writing
  , hPutChar, hPutStr, hPutStrLn, hPrint, putChar, putStr, putStrLn, print
    -- * Encodings
  , TextEncoding, utf8, latin1, char8, localeEncoding, mkTextEncoding
  , hSetEncoding, hGetEncoding, hSetBinaryMode
    -- * Newlines
  , Newline (..), NewlineMode (..), hSetNewlineMode
  , nativeNewline, nativeNewlineMode, universalNewlineMode, noNewlineTranslation
  ) where

import Gic.Base (ord, unless, unsafeChr, void, when)
import Gic.Exception (bracket, catch)
import Gic.IO.Error
import Gic.IO.File
import Gic.IO.Handle
import Gic.IO.Input
import Gic.IO.Output
import Gic.Prim
import Gic.ST (fixIO)

deriving instance Eq IOMode
deriving instance Ord IOMode
deriving instance Enum IOMode
deriving instance Show IOMode
deriving instance Read IOMode

-- | Opens a file in binary mode.
openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = do
  handle <- openFor "openBinaryFile" path mode
  handle <$ hSetBinaryMode handle True

-- | Opens a file in binary mode for the length of an action.
withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withBinaryFile path mode = bracket (openBinaryFile path mode) hClose

-- | Makes a file in a folder, and opens it to read and write. Its name is the template with a
-- number before the extension.
openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile folder template
  | '/' `elem` template = ioError . userError $
      "openTempFile': Template string must not contain path separator characters: " ++ template
  | otherwise = systemCpuTime >>= attempt
  where
    (stem, extension) = case break (== '.') (reverse template) of
      (suffix, '.' : prefix) -> (reverse prefix, '.' : reverse suffix)
      _ -> (template, "")
    within = if null folder then "./" else folder ++ ['/' | last folder /= '/']
    attempt number = do
      let path = within ++ stem ++ show number ++ extension
      taken <- (True <$ withFile path ReadMode pure) `catch` \e ->
        pure (errorType e == ResourceBusy)
      if taken then attempt (number + 1) else (path,) <$> openFor "openTempFile" path ReadWriteMode

-- | 'openTempFile', in binary mode.
openBinaryTempFile :: FilePath -> String -> IO (FilePath, Handle)
openBinaryTempFile folder template = do
  opened@(_, handle) <- openTempFile folder template
  opened <$ hSetBinaryMode handle True

-- | The rest of the input, read at once. The handle is then closed.
hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> text <$ evaluateIO (length text)

-- | All of standard input, read at once.
getContents' :: IO String
getContents' = hGetContents' stdin

-- | A file's text, read at once.
readFile' :: FilePath -> IO String
readFile' path = withFile path ReadMode hGetContents'

-- | Shows a value on a line.
hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

-- | Whether all of standard input has been read.
isEOF :: IO Bool
isEOF = hIsEOF stdin

-- | Waits until there is input, however long that takes: the time limit is ignored. At the end of
-- the input it fails.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle _ = do
  requireReadable handle "hWaitForInput"
  ended <- hIsEOF handle
  if ended then handleError handle "hWaitForInput" EndOfFile "" else pure True

-- | 'hWaitForInput' with a limit of 0.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

-- Properties

-- | A semi-closed handle is neither open nor closed.
hIsOpen, hIsClosed :: Handle -> IO Bool
hIsOpen handle = fmap (\current -> case current of { Open -> True; _ -> False }) (status handle)
hIsClosed handle = fmap (\current -> case current of { Closed -> True; _ -> False }) (status handle)

-- | What an open handle can do.
hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice :: Handle -> IO Bool
hIsReadable handle = canRead (handleMode handle) <$ requireOpen handle "hIsReadable"
hIsWritable handle = canWrite (handleMode handle) <$ requireOpen handle "hIsWritable"
hIsSeekable handle = requireOpen handle "hIsSeekable" >> seekable handle
hIsTerminalDevice handle = requireOpen handle "hIsTerminalDevice" >> isTerminal handle

seekable :: Handle -> IO Bool
seekable handle = fmap (&& handleMode handle /= AppendMode) (isRegularFile handle)

-- | The size of a regular file, in bytes.
hFileSize :: Handle -> IO Integer
hFileSize handle = do
  requireOpen handle "hFileSize"
  flushBuffer handle "hFileSize"
  regular <- isRegularFile handle
  unless regular (handleError handle "hFileSize" InappropriateType "not a regular file")
  toInteger <$> checkSystem handle "hFileSize" (systemStatus (descriptor handle) 0)

-- | Cuts or extends a file to a size.
hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize handle size = do
  requireOpen handle "hSetFileSize"
  flushBuffer handle "hSetFileSize"
  void (checkSystem handle "hSetFileSize" (systemResize (descriptor handle) (fromInteger size)))

-- | Whether typed characters are shown, which they are on a terminal.
hGetEcho :: Handle -> IO Bool
hGetEcho = hIsTerminalDevice

-- | Does nothing except on a terminal, where turning the echo off is not supported.
hSetEcho :: Handle -> Bool -> IO ()
hSetEcho handle on = hIsTerminalDevice handle >>= \terminal -> when (terminal && not on) $
  handleError handle "hSetEcho" UnsupportedOperation "gic cannot change a terminal's modes"

-- Buffering

-- | When output is written: after each operation, each line or each block.
data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)
  deriving (Eq, Ord, Show, Read)

requireNotClosed :: Handle -> String -> IO ()
requireNotClosed handle location =
  hIsClosed handle >>= \closed -> when closed (requireOpen handle location)

-- | Sets when a handle's output is written.
hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle mode = requireNotClosed handle "hSetBuffering" >> case mode of
  NoBuffering -> use unbuffered 0
  LineBuffering -> use lineBuffered 0
  BlockBuffering Nothing -> use blockBuffered 0
  BlockBuffering (Just size)
    | size > 0 -> use blockBuffered size
    | otherwise -> handleError handle "hSetBuffering" InvalidArgument $
        "illegal buffer size " ++ showsPrec 9 size ""
  where
    use buffering size = setSetting handle Buffering buffering >> setSetting handle BlockSize size

-- | When a handle's output is written.
hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle = do
  requireNotClosed handle "hGetBuffering"
  describe <$> setting handle Buffering <*> setting handle BlockSize
  where
    describe buffering size
      | buffering == unbuffered = NoBuffering
      | buffering == lineBuffered = LineBuffering
      | otherwise = BlockBuffering (if size > 0 then Just size else Nothing)

-- Positions

-- | What an offset is counted from: the start, the position or the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd
  deriving (Eq, Ord, Enum, Show, Read)

seek :: Handle -> String -> SeekMode -> Int -> IO Int
seek handle location origin offset = do
  requireOpen handle location
  possible <- seekable handle
  unless possible (handleError handle location IllegalOperation "handle is not seekable")
  flushBuffer handle location
  discardInput handle
  checkSystem handle location (systemSeek (descriptor handle) offset (fromEnum origin))

-- | Moves to an offset in bytes.
hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle origin offset = void (seek handle "hSeek" origin (fromInteger offset))

-- | The position, in bytes from the start.
hTell :: Handle -> IO Integer
hTell handle = toInteger <$> seek handle "hGetPosn" RelativeSeek 0

-- | A handle, and a position in it.
data HandlePosn = HandlePosn Handle Integer
  deriving Eq

instance Show HandlePosn where
  show (HandlePosn handle position) = shows handle (" at position " ++ show position)

-- | Remembers the position.
hGetPosn :: Handle -> IO HandlePosn
hGetPosn handle = HandlePosn handle <$> hTell handle

-- | Goes back to a position.
hSetPosn :: HandlePosn -> IO ()
hSetPosn (HandlePosn handle position) = hSeek handle AbsoluteSeek position

-- Encodings

-- | A way to store characters as bytes.
newtype TextEncoding = TextEncoding Int

instance Show TextEncoding where
  show (TextEncoding code) = if code == utf8Code then "UTF-8" else "ISO-8859-1"

-- | UTF-8. Handles start with it, whatever the locale.
utf8, localeEncoding :: TextEncoding
utf8 = TextEncoding utf8Code
localeEncoding = utf8

-- | A byte for each character. Above 255, 'latin1' fails and 'char8' keeps the low bits.
latin1, char8 :: TextEncoding
latin1 = TextEncoding latin1Code
char8 = TextEncoding char8Code

-- | The encoding with a name, such as @UTF-8@ or @ISO-8859-1@.
mkTextEncoding :: String -> IO TextEncoding
mkTextEncoding name
  | plain == "UTF8" = pure utf8
  | plain == "ISO88591" || plain == "LATIN1" = pure latin1
  | otherwise =
      ioError (IOError Nothing NoSuchThing "mkTextEncoding" ("unknown encoding:" ++ name) Nothing)
  where
    plain = [if c >= 'a' && c <= 'z' then unsafeChr (ord c - 32) else c | c <- name, c /= '-']

-- | Sets how a handle reads and writes characters from now on.
hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle (TextEncoding code) =
  setSetting handle Encoding code >> setFlag handle Binary False

-- | A handle's encoding, or 'Nothing' in binary mode.
hGetEncoding :: Handle -> IO (Maybe TextEncoding)
hGetEncoding handle = flag handle Binary >>= \binary ->
  if binary then pure Nothing else Just . TextEncoding <$> setting handle Encoding

-- | Switches between bytes and UTF-8 text. Neither translates newlines.
hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode handle binary = do
  hSetEncoding handle (if binary then char8 else utf8)
  setFlag handle Binary binary
  hSetNewlineMode handle noNewlineTranslation

-- Newlines

-- | How a line ends outside the program.
data Newline = LF | CRLF
  deriving (Eq, Ord, Show, Read)

-- | The line endings of a handle's input and output.
data NewlineMode = NewlineMode {inputNL :: Newline, outputNL :: Newline}
  deriving (Eq, Ord, Show, Read)

-- | 'LF', on every target.
nativeNewline :: Newline
nativeNewline = LF

-- | 'universalNewlineMode' accepts both endings in the input. The others change nothing.
nativeNewlineMode, universalNewlineMode, noNewlineTranslation :: NewlineMode
nativeNewlineMode = NewlineMode nativeNewline nativeNewline
universalNewlineMode = NewlineMode CRLF nativeNewline
noNewlineTranslation = NewlineMode LF LF

-- | Sets which line endings a handle translates from and to @\\n@.
hSetNewlineMode :: Handle -> NewlineMode -> IO ()
hSetNewlineMode handle (NewlineMode input output) =
  setFlag handle InputCrlf (input == CRLF) >> setFlag handle OutputCrlf (output == CRLF)
