{-# LANGUAGE NoImplicitPrelude #-}

-- | What runs around a program's @main@.
module Gic.Main (runMain, flushAll, systemBlock, programName) where

import Gic.Base
import Gic.Exception
import Gic.IO.Error
import Gic.IO.Handle
import Gic.IO.Output
import Gic.IO.Utf8
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Runs @main@, writes out every buffer, and reports an exception that nothing caught.
runMain :: IO a -> IO ()
runMain main = catchIO (False <$ (main >> flushAll)) (stop 0) >>= \failed -> when failed (systemExit 1)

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

-- Tells whether it reported a failure. A failed flush empties its buffer, so that recursion ends. If a
-- message itself throws, that exception takes its place, and the depth counts how often this has happened.
stop :: Int -> Raised -> IO Bool
stop !depth raised = do
  failed <- catchIO (False <$ flushAll) (stop depth)
  case raised of
    RaisedExit code
      | code == 0 -> pure failed
      | otherwise -> systemExit (if wordLess code 256 then code else 255)
    -- A reader that has seen enough, such as @head@, is no fault of the program's.
    RaisedIO e
      | IOError (Just handle) ResourceVanished _ _ _ <- unsafeCoerce e, descriptor handle == 1 ->
          pure failed
    _ -> catchIO (report message) (stop (depth + 1))
  where
    message
      | depth == deepestMessage = "the message of an exception throws without end"
      | otherwise = describeRaised raised

deepestMessage :: Int
deepestMessage = 100000

-- Gives 'True'. It throws only what the message does, and then has written nothing.
report :: String -> IO Bool
report message = do
  text <- evaluateIO (printable message)
  catchIO (True <$ write text) (\_ -> pure True)
  where
    write :: String -> IO ()
    write text = do
      hFlush stderr
      (block, start, end) <- nameBytes
      _ <- systemWrite (descriptor stderr) block start (end - start)
      hPutStrLn stderr (':' : ' ' : text)

-- Evaluates all of a text, and leaves out its surrogates.
printable :: String -> String
printable [] = []
printable (!c : others) = if wordLess (ord c - 0xD800) 0x800 then rest else c : rest
  where
    !rest = printable others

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
