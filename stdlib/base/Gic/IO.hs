{-# LANGUAGE NoImplicitPrelude #-}

-- | The Prelude's input and output.
module Gic.IO
  ( putChar, putStr, putStrLn, print, getChar, getLine, getContents, interact
  , readFile, writeFile, appendFile, readIO, readLn
  ) where

import Gic.Base
import Gic.IO.File
import Gic.IO.Handle
import Gic.IO.Input
import Gic.IO.Output
import Gic.List
import Gic.Read
import Gic.Show

-- | Writes a character to standard output.
putChar :: Char -> IO ()
putChar c = hPutChar stdout c

-- | Writes a string to standard output.
putStr :: String -> IO ()
putStr text = hPutStr stdout text

-- | Writes a string and a newline to standard output.
putStrLn :: String -> IO ()
putStrLn text = hPutStrLn stdout text

-- | Shows a value on a line of standard output.
print :: Show a => a -> IO ()
print x = putStrLn (show x)
{-# INLINE print #-}

-- | Reads a character from standard input.
getChar :: IO Char
getChar = hGetChar stdin

-- | Reads a line from standard input.
getLine :: IO String
getLine = hGetLine stdin

-- | The rest of standard input, read as it is demanded.
getContents :: IO String
getContents = hGetContents stdin

-- | Writes a function of standard input to standard output.
interact :: (String -> String) -> IO ()
interact respond = getContents >>= \input -> putStr (respond input)

-- | A file's text, read as it is demanded.
readFile :: FilePath -> IO String
readFile path = openFile path ReadMode >>= hGetContents

-- | Replaces a file's text.
writeFile :: FilePath -> String -> IO ()
writeFile path text = withFile path WriteMode (\handle -> hPutStr handle text)

-- | Adds to the end of a file.
appendFile :: FilePath -> String -> IO ()
appendFile path text = withFile path AppendMode (\handle -> hPutStr handle text)

-- | Like 'read', but it fails with an @IOError@, and at once.
readIO :: Read a => String -> IO a
readIO text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> pure x
  [] -> fail "Prelude.readIO: no parse"
  _ -> fail "Prelude.readIO: ambiguous parse"

-- | Parses a line of standard input.
readLn :: Read a => IO a
readLn = getLine >>= readIO
