{-# LANGUAGE NoImplicitPrelude #-}

-- | UTF-8 in byte buffers.
module Gic.IO.Utf8
  ( writeCode, isSurrogate, sequenceLength, validEnd, decode, encodeName, decodeName
  ) where

import Gic.Base
import Gic.List
import Gic.Num
import Gic.Prim
import Gic.Types

-- | Encodes a code point at an offset, and gives the next offset.
writeCode :: Bytes -> Int -> Int -> IO Int
writeCode !bytes !offset !code
  | code < 0x80 = start 0 0
  | code < 0x800 = start 0xC0 6
  | code < 0x10000 = start 0xE0 12
  | otherwise = start 0xF0 18
  where
    start, continue :: Int -> Int -> IO Int
    start mark shift = do
      write8 bytes offset (intOr mark (intShiftRight code shift))
      continue (offset + 1) (shift - 6)
    continue !at shift
      | shift < 0 = pure at
      | otherwise = do
          write8 bytes at (intOr 0x80 (intAnd (intShiftRight code shift) 0x3F))
          continue (at + 1) (shift - 6)
{-# NOINLINE writeCode #-}

-- | Whether a code point is one that UTF-8 must not hold.
isSurrogate :: Int -> Bool
isSurrogate code = wordLess (code - 0xD800) 0x800

isContinuation :: Int -> Bool
isContinuation byte = intAnd byte 0xC0 == 0x80

-- | The length of the sequence that a byte starts, or 1 if it can start none.
sequenceLength :: Int -> Int
sequenceLength lead
  | lead < 0xC2 = 1
  | lead < 0xE0 = 2
  | lead < 0xF0 = 3
  | lead < 0xF5 = 4
  | otherwise = 1

-- | Where the complete, well-formed sequences between two offsets end.
validEnd :: Bytes -> Int -> Int -> IO Int
validEnd !bytes !offset !end
  | offset >= end = pure offset
  | otherwise = read8 bytes offset >>= \lead ->
      let width = sequenceLength lead
          next = offset + width
          gather :: Int -> Int -> IO Int
          gather !code at
            | at == next = if isShortest width code then validEnd bytes next end else pure offset
            | otherwise = read8 bytes at >>= \byte ->
                if isContinuation byte
                  then gather (code * 64 + byte - 0x80) (at + 1)
                  else pure offset
       in if lead < 0x80 then validEnd bytes (offset + 1) end
          else if width == 1 || next > end then pure offset
          else gather (intAnd lead (intShiftRight 0x7F width)) (offset + 1)

-- Whether a code point may be encoded with so many bytes.
isShortest :: Int -> Int -> Bool
isShortest 3 code = code >= 0x800 && not (isSurrogate code)
isShortest 4 code = code >= 0x10000 && code <= 0x10FFFF
isShortest _ _ = True

-- | Decodes the well-formed bytes between two offsets, in front of a string. It works from the
-- end, so that it needs neither suspensions nor a stack.
decode :: Bytes -> Int -> Int -> String -> IO String
decode !bytes !start = go
  where
    go :: Int -> String -> IO String
    go !end after
      | end <= start = pure after
      | otherwise = read8 bytes (end - 1) >>= \byte ->
          if byte < 0x80 then emit byte (end - 1) after else gather (byte - 0x80) 1 (end - 2) after
    gather :: Int -> Int -> Int -> String -> IO String
    gather !code !count !at after = read8 bytes at >>= \byte ->
      let with bits = code + intShiftLeft bits (6 * count)
       in if isContinuation byte
            then gather (with (byte - 0x80)) (count + 1) (at - 1) after
            else emit (with (intAnd byte (intShiftRight 0x3F count))) at after
    emit :: Int -> Int -> String -> IO String
    emit code at after = let !c = unsafeChr code in go at (c : after)

-- | Encodes a path. The characters that 'decodeName' made from stray bytes become those again.
encodeName :: String -> IO Bytes
encodeName name = do
  room <- newBytes (4 * length name)
  let go !offset [] = pure offset
      go offset (c : rest)
        | wordLess (ord c - 0xDC80) 0x80 =
            write8 room offset (ord c - 0xDC00) >> go (offset + 1) rest
        | otherwise = writeCode room offset (ord c) >>= \next -> go next rest
  size <- go 0 name
  bytes <- newBytes size
  copyBytes room 0 bytes 0 size
  pure bytes

-- | Decodes an argument or a variable. A stray byte becomes the surrogate @0xDC00 + byte@.
decodeName :: Bytes -> Int -> Int -> IO String
decodeName bytes start end = do
  valid <- validEnd bytes start end
  rest <- if valid == end then pure [] else do
    byte <- read8 bytes valid
    (unsafeChr (0xDC00 + byte) :) <$> decodeName bytes (valid + 1) end
  decode bytes start valid rest
