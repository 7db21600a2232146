{-# LANGUAGE NoImplicitPrelude #-}

-- | What runs around a program's @main@.
module Gic.Main (runMain, systemBlock, programName) where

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
runMain main = catchIO (main >> flushAll >>= conclude) stop

stop :: Raised -> IO ()
stop raised = do
  flushed <- flushAll
  case thrownException raised of
    Just ExitSuccess -> conclude flushed
    Just (ExitFailure code) -> systemExit (if wordLess code 256 then code else 255)
    Nothing -> complain raised >>= \harmless -> conclude (flushed && harmless)

conclude :: Bool -> IO ()
conclude succeeded = unless succeeded (systemExit 1)

-- Writes out every buffer, and tells whether that went well.
flushAll :: IO Bool
flushAll = readRef openFiles >>= go
  where
    go [] = liftA2 (&&) (flush stdout) (flush stderr)
    go (OpenFile handle _ _ : rest) = liftA2 (&&) (flush handle) (go rest)
    flush handle = catchIO (True <$ flushBuffer handle "hFlush") complain

-- Reports an exception unless it is harmless, and tells whether it is.
complain :: Raised -> IO Bool
complain raised = if isClosedPipe raised then pure True else False <$ report raised

-- A reader that has seen enough, such as @head@, is no fault of the program's.
isClosedPipe :: Raised -> Bool
isClosedPipe raised = case thrownException raised of
  Just (IOError (Just handle) ResourceVanished _ _ _) -> handle == stdout
  _ -> False

-- If the message itself throws, that exception is reported in its place.
report :: Raised -> IO ()
report raised = do
  name <- programName
  let message = describeRaised raised
      say = catchIO (hPutStrLn stderr (name ++ ':' : ' ' : message)) (\_ -> pure ())
      force [] = pure ()
      force (c : rest) = evaluateIO c >> force rest
  catchIO (force message >> say) report

-- | The arguments (0) or the environment (1), each ended by a zero byte.
systemBlock :: Int -> IO Bytes
systemBlock which = do
  size <- newBytes 0 >>= systemStrings which
  block <- newBytes (max 0 size)
  block <$ systemStrings which block

-- | The program's name, without its folder.
programName :: IO String
programName = do
  block <- systemBlock 0
  let go :: Int -> Int -> IO String
      go !start offset = do
        byte <- if offset < byteCount block then read8 block offset else pure 0
        if byte == 0
          then decodeName block start offset
          else go (if byte == ord '/' then offset + 1 else start) (offset + 1)
  go 0 0
