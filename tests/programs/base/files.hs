-- Handles: modes, positions, encodings, newlines, locks and their errors.
import Control.Exception (throw)
import Control.Monad
import System.IO
import System.IO.Error

attempt :: Show a => IO a -> IO ()
attempt action = tryIOError (action >>= \x -> length (show x) `seq` pure x) >>= either print print

path :: FilePath
path = "scratch-file.txt"

writeBytes :: String -> IO ()
writeBytes bytes = withBinaryFile path WriteMode (`hPutStr` bytes)

readBytes :: IO String
readBytes = withBinaryFile path ReadMode hGetContents'

allLines :: Handle -> IO [String]
allLines handle = hIsEOF handle >>= \end -> if end then pure [] else liftM2 (:) (hGetLine handle) (allLines handle)

main :: IO ()
main = do
  writeFile path "one\ntw\246\n" >> appendFile path "\8364\128512"
  attempt (readFile path) >> attempt readBytes
  withFile path ReadMode $ \h -> do
    print h
    mapM_ attempt [hIsOpen h, hIsReadable h, hIsWritable h, hIsSeekable h, hIsEOF h]
    attempt (hFileSize h) >> attempt (hLookAhead h) >> attempt (hGetLine h) >> attempt (hTell h)
    position <- hGetPosn h
    attempt (replicateM 6 (hGetChar h)) >> attempt (hGetChar h) >> attempt (hGetLine h)
    hSetPosn position >> attempt (hGetLine h)
    hSeek h RelativeSeek (-2) >> attempt (hGetChar h)
    hSeek h SeekFromEnd (-4) >> attempt (hGetLine h)
    attempt (hSeek h AbsoluteSeek (-1)) >> attempt (hPutStr h "x") >> attempt (hFlush h)
    attempt (writeFile path "locked") >> attempt (readFile' path)
    hSeek h AbsoluteSeek 0
    text <- hGetContents h
    attempt (hGetLine h) >> attempt (hIsOpen h) >> attempt (hIsClosed h)
    hClose h >> hClose h
    attempt (pure text) >> attempt (hGetChar h)

  withFile path ReadWriteMode $ \h -> do
    attempt (hGetChar h) >> hPutStr h "NE" >> attempt (hGetLine h) >> attempt (readFile path)
    hSetFileSize h 6 >> hSeek h AbsoluteSeek 0 >> attempt (allLines h)
  withFile path AppendMode $ \h -> attempt (hGetLine h) >> attempt (hIsSeekable h) >> hPrint h 'x'
  attempt readBytes
  attempt (readFile "missing/file") >> attempt (readFile ".") >> attempt (writeFile "." "")

  [(first, one), (second, other)] <- replicateM 2 (openTempFile "." "scratch.tmp")
  hPutStr one "temporary" >> hSeek one AbsoluteSeek 0
  attempt (hReady one) >> attempt (hGetLine one) >> tryIOError (hReady one) >>= print . either isEOFError not
  print (first /= second, take 9 first, dropWhile (/= '.') (drop 1 first)) >> mapM_ hClose [one, other]

  putStrLn "encodings"
  forM_ [latin1, char8] $ \encoding -> do
    attempt (withFile path WriteMode (\h -> hSetEncoding h encoding >> hPutStr h "\233\321"))
    attempt readBytes
  attempt (writeFile path "a\55296")
  forM_ ["\128", "\192\128", "\226\130", "\237\160\128", "\244\144\128\128", "\224\128\128"] $ \bytes -> do
    writeBytes ("ok\n" ++ bytes)
    text <- readFile path
    putStr (take 3 text) >> attempt (pure text)
  writeBytes "ok\n\255\n" >> withFile path ReadMode (\h -> replicateM_ 2 (attempt (hGetLine h)))

  putStrLn "newlines"
  withFile path WriteMode (\h -> hSetNewlineMode h (NewlineMode LF CRLF) >> hPutStrLn h "a\rb\n" >> hPutChar h '\r')
  attempt readBytes
  forM_ [fmap pure . hGetContents', allLines, fmap pure . replicateM 6 . hGetChar] $ \reader ->
    withFile path ReadMode (\h -> hSetNewlineMode h universalNewlineMode >> attempt (reader h))

  putStrLn "longer than a buffer"
  let long = [take n (cycle "a\233\8364\128512") | n <- [0, 1, 2046, 2047, 2048, 40000, 3, 13107]]
  forM_ [BlockBuffering Nothing, LineBuffering] $ \mode -> do
    withFile path WriteMode (\h -> hSetBuffering h mode >> mapM_ (hPutStrLn h) long)
    attempt (fmap ((== long) . lines) (readFile path))
    attempt (fmap (== long) (withFile path ReadMode allLines))

  putStrLn "standard streams"
  attempt getLine >> attempt getChar >> attempt (readLn :: IO [Int]) >> attempt isEOF
  hSetBuffering stdout NoBuffering
  attempt (putStr ("kept " ++ throw (userError "inside")))
  interact (unwords . reverse . words)
  attempt getLine
