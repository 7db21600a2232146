{-# LANGUAGE NoImplicitPrelude #-}

-- | Reading from handles.
module Gic.IO.Input
  ( hGetChar, hLookAhead, hGetLine, hGetContents, hIsEOF, requireReadable, unsafeInterleaveIO
  , hGetBytes
  ) where

import Gic.Base
import Gic.Exception
import Gic.IO.Error
import Gic.IO.File
import Gic.IO.Handle
import Gic.IO.Output
import Gic.IO.Utf8
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Puts an action off until its result is demanded.
unsafeInterleaveIO :: IO a -> IO a
unsafeInterleaveIO action = returnIO (runIO action)
{-# NOINLINE unsafeInterleaveIO #-}

-- | Fails on behalf of an operation unless a handle can be read from.
requireReadable :: Handle -> String -> IO ()
requireReadable handle location = do
  requireOpen handle location
  case handleMode handle of
    ReadMode -> pure ()
    ReadWriteMode -> flushBuffer handle location
    _ -> handleError handle location IllegalOperation "handle is not open for reading"

-- Passes on the buffer, and the offsets between which it has not been consumed.
withInput :: Handle -> (Bytes -> Int -> Int -> IO a) -> IO a
withInput handle use = do
  !buffer <- readRef (inputBuffer handle)
  start <- setting handle InputStart
  end <- setting handle InputEnd
  use buffer start end
{-# INLINE withInput #-}

-- Reads more bytes after those not yet consumed, and tells whether there were any.
refill :: Handle -> String -> IO Bool
refill handle location = withInput handle $ \old start end -> do
  showPrompt handle
  let kept = end - start
  buffer <- if kept < byteCount old then pure old else newBytes (max bufferSize (2 * kept))
  when (start > 0 || kept == byteCount old) (copyBytes old start buffer 0 kept)
  writeRef (inputBuffer handle) buffer
  setSetting handle InputStart 0
  setSetting handle InputEnd kept
  count <- checkSystem handle location $
    systemRead (descriptor handle) buffer kept (byteCount buffer - kept)
  setSetting handle InputEnd (kept + count)
  pure (count > 0)
{-# NOINLINE refill #-}

-- Before standard input waits, whoever types it must see what the program has written. A lazy
-- read also shows the start of the string whose evaluation is waiting for it.
showPrompt :: Handle -> IO ()
showPrompt handle = do
  regular <- isRegularFile handle
  when (handle == stdin && not regular) $ status handle >>= \current -> case current of
    SemiClosed -> flushStaged stdout
    _ -> flushBuffer stdout "hFlush"

-- Where the characters that are wholly between two offsets end.
decodableEnd :: Handle -> Bytes -> Int -> Int -> IO Int
decodableEnd handle buffer start end = setting handle Encoding >>= \encoding ->
  if encoding == utf8Code then validEnd buffer start end else pure end

-- Consumes the characters between two offsets, and puts them in front of a string.
consume :: Handle -> Bytes -> Int -> Int -> String -> IO String
consume handle !buffer !start !end after = do
  setSetting handle InputStart end
  encoding <- setting handle Encoding
  if encoding == utf8Code then decode buffer start end after else bytes end after
  where
    bytes :: Int -> String -> IO String
    bytes at later
      | at <= start = pure later
      | otherwise = read8 buffer (at - 1) >>= \byte ->
          let !c = unsafeChr byte in bytes (at - 1) (c : later)

invalidInput :: Handle -> String -> IO a
invalidInput handle location = handleError handle location InvalidArgument "invalid byte sequence"

endOfInput :: Handle -> String -> IO a
endOfInput handle location = handleError handle location EndOfFile ""

-- Makes the next character ready at the start of the buffer, and gives its length in bytes, or 0
-- at the end of the input. Where CRLF is translated, it passes a CR that comes before an LF.
ready :: Handle -> String -> IO Int
ready handle location = withInput handle $ \buffer start end ->
  if start == end then retryOr (pure 0) else do
    lead <- read8 buffer start
    encoding <- setting handle Encoding
    crlf <- flag handle InputCrlf
    let width = sequenceLength lead
    if lead == 13 && crlf then
      if start + 1 == end then retryOr (pure 1) else do
        next <- read8 buffer (start + 1)
        when (next == 10) (setSetting handle InputStart (start + 1))
        pure 1
    else if lead < 0x80 || encoding /= utf8Code then pure 1
    else if start + width > end then retryOr (invalidInput handle location)
    else validEnd buffer start (start + width) >>= \valid ->
      if valid == start then invalidInput handle location else pure width
  where
    retryOr :: IO Int -> IO Int
    retryOr atEnd = refill handle location >>= \more ->
      if more then ready handle location else atEnd

nextChar :: Handle -> String -> Bool -> IO Char
nextChar handle location peek = do
  requireReadable handle location
  width <- ready handle location
  when (width == 0) (endOfInput handle location)
  withInput handle $ \buffer start _ -> do
    text <- consume handle buffer start (start + width) []
    when peek (setSetting handle InputStart start)
    pure $! head text

-- | Reads a character.
hGetChar :: Handle -> IO Char
hGetChar handle = nextChar handle "hGetChar" False

-- | The next character, which stays unread.
hLookAhead :: Handle -> IO Char
hLookAhead handle = nextChar handle "hLookAhead" True

-- | Whether all the input has been read. It waits for more if it must.
hIsEOF :: Handle -> IO Bool
hIsEOF handle = do
  requireReadable handle "hIsEOF"
  withInput handle $ \_ start end ->
    if start < end then pure False else not <$> refill handle "hIsEOF"

-- The offset of a byte's first occurrence between two offsets, or the second offset.
findByte :: Int -> Bytes -> Int -> Int -> IO Int
findByte !wanted !buffer !offset !end
  | offset >= end = pure end
  | otherwise = read8 buffer offset >>= \byte ->
      if byte == wanted then pure offset else findByte wanted buffer (offset + 1) end

-- | Reads a line, and drops its newline.
hGetLine :: Handle -> IO String
hGetLine handle = requireReadable handle "hGetLine" >> search 0
  where
    search :: Int -> IO String
    search searched = withInput handle $ \buffer start end -> do
      newline <- findByte 10 buffer (start + searched) end
      if newline < end
        then do
          crlf <- flag handle InputCrlf
          before <- if crlf && newline > start then read8 buffer (newline - 1) else pure 0
          line buffer start (if before == 13 then newline - 1 else newline) (newline + 1)
        else refill handle "hGetLine" >>= \more ->
          if more then search (end - start) else withInput handle lastLine
    lastLine :: Bytes -> Int -> Int -> IO String
    lastLine buffer start end =
      if start == end then endOfInput handle "hGetLine" else line buffer start end end
    line :: Bytes -> Int -> Int -> Int -> IO String
    line buffer start end next = do
      valid <- decodableEnd handle buffer start end
      when (valid < end) (invalidInput handle "hGetLine")
      consume handle buffer start end [] <* setSetting handle InputStart next

-- | The rest of the input, read as it is demanded. The handle closes at its end.
hGetContents :: Handle -> IO String
hGetContents handle = do
  requireReadable handle "hGetContents"
  setStatus handle SemiClosed
  unsafeInterleaveIO (contents handle)

-- Decodes a piece that is small enough to stay in the cache until it is used.
contents :: Handle -> IO String
contents handle = status handle >>= \current -> case current of
  Closed -> handleError handle "hGetContents" IllegalOperation "delayed read on closed handle"
  _ -> do
    width <- ready handle "hGetContents" `onException` hClose handle
    if width == 0 then [] <$ hClose handle else withInput handle $ \buffer start end -> do
      valid <- decodableEnd handle buffer start (min end (start + 512))
      crlf <- flag handle InputCrlf
      stop <- if crlf then findByte 13 buffer (start + width) valid else pure valid
      unsafeInterleaveIO (contents handle) >>= consume handle buffer start stop

-- | Reads undecoded bytes into the start of a buffer, on behalf of an operation. Gives how many,
-- which is less than was asked for only at the end of the input.
hGetBytes :: Handle -> String -> Bytes -> Int -> IO Int
hGetBytes handle location target wanted = requireReadable handle location >> go 0
  where
    go :: Int -> IO Int
    go done = withInput handle $ \buffer start end -> do
      let count = min (end - start) (wanted - done)
      copyBytes buffer start target done count
      setSetting handle InputStart (start + count)
      more <- if done + count < wanted then refill handle location else pure False
      if more then go (done + count) else pure (done + count)
