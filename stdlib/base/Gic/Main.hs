{-# LANGUAGE NoImplicitPrelude #-}

-- | What runs around a program's @main@.
module Gic.Main (runMain, flushAll, systemBlock, programName) where

import Gic.Base
import Gic.Exception
import Gic.IO.Error
import Gic.IO.Handle
import Gic.IO.Output
import Gic.IO.Utf8
import Gic.List (filter, length)
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Runs @main@, writes out every buffer, and reports an exception that nothing caught.
runMain :: IO a -> IO ()
runMain main = catchIO (main >> flushAll) $ \raised ->
  stop 0 raised >>= \code -> when (code /= 0) (systemExit code)

-- | Writes out every buffer.
flushAll :: IO ()
flushAll = readRef openFiles >>= go
  where
    go [] = flush stdout >> flush stderr
    go (OpenFile handle _ _ : rest) = flush handle >> go rest
{-# NOINLINE flushAll #-}

flush :: Handle -> IO ()
flush handle = flushBuffer handle "hFlush"
{-# NOINLINE flush #-}

-- Gives the exit code. A failed flush empties its buffer, so that recursion ends. If a message itself
-- throws, that exception takes its place, and the depth counts how often this has happened.
stop :: Int -> Raised -> IO Int
stop !depth raised = do
  flushed <- catchIO (0 <$ flushAll) (stop depth)
  case raised of
    RaisedExit code
      | code == 0 -> pure flushed
      | otherwise -> pure $! if wordLess code 256 then code else 255
    -- A reader that has seen enough, such as @head@, is no fault of the program's.
    RaisedIO e
      | IOError (Just handle) ResourceVanished _ _ _ <- unsafeCoerce e, descriptor handle == 1 ->
          pure flushed
    _ | depth == deepestMessage -> report "the message of an exception throws without end"
      | otherwise -> catchIO (report (describeRaised raised)) (stop (depth + 1))

deepestMessage :: Int
deepestMessage = 100000

-- Gives the exit code. It throws only what the message does, and then has written nothing.
report :: String -> IO Int
report message = do
  let text = filter (\c -> ord c < 0xD800 || ord c > 0xDFFF) message
  _ <- evaluateIO (length text)
  1 <$ catchIO (write text) (\_ -> pure ())
  where
    write :: String -> IO ()
    write text = do
      hFlush stderr
      (block, start, end) <- nameBytes
      _ <- systemWrite (descriptor stderr) block start (end - start)
      hPutStrLn stderr (':' : ' ' : text)
{-# NOINLINE report #-}

-- | The arguments (0) or the environment (1), each ended by a zero byte.
systemBlock :: Int -> IO Bytes
systemBlock which = do
  size <- newBytes 0 >>= systemStrings which
  block <- newBytes (max 0 size)
  block <$ systemStrings which block

-- | The program's name, without its folder.
programName :: IO String
programName = nameBytes >>= \(block, start, end) -> decodeName block start end

nameBytes :: IO (Bytes, Int, Int)
nameBytes = do
  block <- systemBlock 0
  let go :: Int -> Int -> IO (Bytes, Int, Int)
      go !start !offset = do
        byte <- if offset < byteCount block then read8 block offset else pure 0
        if byte == 0
          then pure (block, start, offset)
          else go (if byte == ord '/' then offset + 1 else start) (offset + 1)
  go 0 0
