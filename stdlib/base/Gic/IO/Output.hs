{-# LANGUAGE NoImplicitPrelude #-}

-- | Writing to handles.
--
-- A string is encoded into a stage while it is evaluated, and is committed to the handle's buffer
-- a block at a time. So, as with GHC, a string that throws loses its last, incomplete block, and
-- output made during its evaluation comes before that block.
module Gic.IO.Output
  ( hPutChar, hPutStr, hPutStrLn, hFlush, flushBuffer, flushStaged, discardInput, requireWritable
  , hPutBytes
  ) where

import Gic.Base
import Gic.IO.Error
import Gic.IO.Handle
import Gic.IO.Utf8
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Writes a character.
hPutChar :: Handle -> Char -> IO ()
hPutChar handle !c = put handle "hPutChar" False [c]

-- | Writes a string.
hPutStr :: Handle -> String -> IO ()
hPutStr handle text = put handle "hPutStr" False text
{-# NOINLINE hPutStr #-}

-- | Writes a string and a newline.
hPutStrLn :: Handle -> String -> IO ()
hPutStrLn handle text = put handle "hPutStr" True text
{-# NOINLINE hPutStrLn #-}

-- | Writes out a handle's buffer.
hFlush :: Handle -> IO ()
hFlush handle = requireWritable handle "hFlush" >> flushBuffer handle "hFlush"

-- | Fails on behalf of an operation unless a handle can be written to.
requireWritable :: Handle -> String -> IO ()
requireWritable handle location = do
  requireOpen handle location
  case handleMode handle of
    ReadMode -> handleError handle location IllegalOperation "handle is not open for writing"
    ReadWriteMode -> discardInput handle
    _ -> pure ()
{-# NOINLINE requireWritable #-}

-- | Gives back what was read ahead from a regular file.
discardInput :: Handle -> IO ()
discardInput handle = do
  start <- setting handle InputStart
  end <- setting handle InputEnd
  regular <- isRegularFile handle
  when (start < end && regular) $ do
    _ <- systemSeek (descriptor handle) (start - end) 1
    setSetting handle InputEnd start

-- | Writes out a handle's buffer on behalf of an operation. What cannot be written is dropped.
flushBuffer :: Handle -> String -> IO ()
flushBuffer handle location = do
  count <- read64 buffer 0
  write64 buffer 0 0
  go 8 count
  where
    !buffer = outputBuffer handle
    go :: Int -> Int -> IO ()
    go !offset count = when (count > 0) $ do
      written <- checkSystem handle location (systemWrite (descriptor handle) buffer offset count)
      go (offset + written) (count - written)
{-# NOINLINE flushBuffer #-}

-- A stage starts with two offsets: the end of its text, which is 0 while it is not in use, and the
-- start of the part that is not yet committed.
stageStart, stageLimit :: Int
stageStart = 16
stageLimit = stageStart + 2047

takeStage :: Handle -> IO Bytes
takeStage handle = do
  stage <- readRef (outputStage handle)
  busy <- if byteCount stage == 0 then pure 1 else read64 stage 0
  if busy == 0 then pure stage else do
    fresh <- newBytes (stageLimit + 8)
    writeRef (outputStage handle) fresh
    pure fresh

commit :: Handle -> Bytes -> IO ()
commit handle !stage = do
  end <- read64 stage 0
  start <- read64 stage 1
  write64 stage 1 end
  before <- read64 buffer 0
  when (before + end - start > bufferSize) (flushBuffer handle "commitBuffer")
  count <- read64 buffer 0
  copyBytes stage start buffer (8 + count) (end - start)
  write64 buffer 0 (count + end - start)
  where
    !buffer = outputBuffer handle
{-# NOINLINE commit #-}

-- | Writes out a handle's buffer, and what there is so far of a string that is being written.
flushStaged :: Handle -> IO ()
flushStaged handle = do
  stage <- readRef (outputStage handle)
  end <- if byteCount stage == 0 then pure 0 else read64 stage 0
  when (end > 0) (commit handle stage)
  flushBuffer handle "hFlush"

put :: Handle -> String -> Bool -> String -> IO ()
put !handle location !newline text = do
  requireWritable handle location
  buffering <- setting handle Buffering
  stage <- takeStage handle
  let write limit = do
        restart stage
        encode handle stage limit newline stageStart text
  if buffering /= unbuffered
    then write stageLimit >> release handle stage
    else do
      -- Only a terminal can tell a write for each character from a write for each line.
      terminal <- isTerminal handle
      let !limit = if terminal then 0 else stageLimit
      failure <- catchIO (Nothing <$ write limit) (pure . Just)
      release handle stage
      flushBuffer handle location
      maybe (pure ()) raiseIO failure
{-# NOINLINE put #-}

release :: Handle -> Bytes -> IO ()
release handle stage = commit handle stage >> write64 stage 0 0

restart :: Bytes -> IO ()
restart stage = write64 stage 0 stageStart >> write64 stage 1 stageStart

-- Encodes a string and perhaps a newline at an offset, committing whenever it reaches the limit.
encode :: Handle -> Bytes -> Int -> Bool -> Int -> String -> IO ()
encode handle !stage !limit !newline !offset text = evaluateIO text >>= \cell -> case cell of
  [] -> when newline (void (encodeSlowly handle stage limit offset 10))
  c : rest -> do
    code <- ord <$> evaluateIO c
    next <- if code < 0x80 && code /= 10 && offset + 1 < limit
      then write8 stage offset code >> write64 stage 0 (offset + 1) >> pure (offset + 1)
      else encodeSlowly handle stage limit offset code
    encode handle stage limit newline next rest

-- Encodes any character, and gives the next offset.
encodeSlowly :: Handle -> Bytes -> Int -> Int -> Int -> IO Int
encodeSlowly handle !stage !limit !offset !code = do
  encoding <- setting handle Encoding
  crlf <- flag handle OutputCrlf
  buffering <- setting handle Buffering
  next <-
    if code == 10 && crlf then write8 stage offset 13 >> byte (offset + 1)
    else if code < 0x80 || encoding == char8Code || encoding == latin1Code && code < 0x100
      then byte offset
    else if encoding == utf8Code && not (isSurrogate code) then writeCode stage offset code
    else do
      commit handle stage
      handleError handle "commitBuffer" InvalidArgument "invalid character"
  write64 stage 0 next
  let urgent = buffering /= blockBuffered && (code == 10 || next >= limit)
  if next < limit && not urgent then pure next else do
    commit handle stage
    restart stage
    when urgent (flushBuffer handle "commitBuffer")
    pure stageStart
  where
    byte :: Int -> IO Int
    byte at = write8 stage at (intAnd code 0xFF) >> pure (at + 1)
{-# NOINLINE encodeSlowly #-}

-- | Writes bytes from the start of a buffer as they are, on behalf of an operation.
hPutBytes :: Handle -> String -> Bytes -> Int -> IO ()
hPutBytes handle location source total = requireWritable handle location >> go 0
  where
    go :: Int -> IO ()
    go done = do
      waiting <- read64 (outputBuffer handle) 0
      let count = min (total - done) (bufferSize - waiting)
      copyBytes source done (outputBuffer handle) (8 + waiting) count
      write64 (outputBuffer handle) 0 (waiting + count)
      buffering <- setting handle Buffering
      when (done + count < total || buffering /= blockBuffered) (flushBuffer handle location)
      when (done + count < total) (go (done + count))
