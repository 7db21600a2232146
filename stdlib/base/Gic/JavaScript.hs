{-# LANGUAGE NoImplicitPrelude #-}

-- | Calls to and from JavaScript. docs/runtime.md describes the messages, which the host reads in
-- @foreign.ts@.
module Gic.JavaScript
  ( JSVal, JSString (..), JSException (..), WouldBlockException (..), freeJSVal
  , string, handle, importJavaScript, exportJavaScript, wrap
  ) where

import Gic.Base
import Gic.Exception
import Gic.Foreign
import Gic.List (reverse)
import Gic.Main
import Gic.Num
import Gic.Prim
import Gic.Show
import Gic.Types

-- | A JavaScript value. JavaScript may free it once Haskell's collector has freed this.
newtype JSVal = JSVal (Ref Int)

-- | A JavaScript string.
newtype JSString = JSString JSVal

-- | What JavaScript threw, or rejected a promise with.
newtype JSException = JSException JSVal

instance Show JSException where
  showsPrec precedence (JSException (JSVal thrown)) =
    showParen (precedence > 10) (showString "JSException " . shows text)
    where
      text = decode string (runIO (request describe TextKind [Handle thrown]))

instance Exception JSException

-- | Thrown by an import that gives a promise while a synchronous export or callback is running.
newtype WouldBlockException = WouldBlockException String

instance Show WouldBlockException where
  showsPrec precedence (WouldBlockException message) =
    showParen (precedence > 10) (showString "WouldBlockException " . shows message)

instance Exception WouldBlockException

string :: Codec String
string = Codec TextKind (\text -> Text (measure 0 text) text) $ \given -> case given of
  Text _ text -> text
  _ -> []
  where
    measure :: Int -> String -> Int
    measure !count [] = count
    measure count (!_ : rest) = measure (count + 1) rest

handle :: Codec JSVal
handle = Codec HandleKind (\(JSVal number) -> Handle number) $ \given -> case given of
  Handle number -> JSVal number
  _ -> errorWithoutStackTrace "JavaScript gave no value"

-- | Lets JavaScript free a value now. A later use of it throws an error.
freeJSVal :: JSVal -> IO ()
freeJSVal (JSVal reference) = readRef reference >>= \number -> when (number >= 0) $ do
  _ <- request free NoKind [Handle reference]
  writeRef reference (-1)

foreign import ccall safe "gic_javascript" host :: Double -> IO ()

-- The requests that are not declarations.
answer, rethrow, raiseError, free, describe :: Int
answer = -1
rethrow = -2
raiseError = -3
free = -4
describe = -5

-- The runtime's roots that belong to JavaScript.
serverRoot, messageRoot :: Int
serverRoot = 2
messageRoot = 3

data State = State
  { message :: !(Ref Bytes)
  , -- | How many handles the collector's table has room for.
    watched :: !(Ref Int)
  , -- | The callbacks, and the calls that wait for a promise.
    tasks :: !Table
  }

state :: State
state = runIO $ do
  this <- State <$> (newBytes 0 >>= newRef) <*> newRef 0 <*> newTable
  _ <- reserve this 1024
  this <$ foreignServe serverRoot (serve this)
{-# NOINLINE state #-}

reserve :: State -> Int -> IO Bytes
reserve this size = readRef (message this) >>= \current -> if size <= byteCount current then pure current else do
  !larger <- newBytes (max size (2 * byteCount current))
  writeRef (message this) larger
  larger <$ foreignRoot messageRoot larger

-- What the host asks for is in the two low bits.
serve :: State -> Int -> IO ()
serve this code = case intAnd code 3 of
  0 -> join (entry (tasks this) number)
  1 -> setEntry (tasks this) number (pure ())
  _ -> void (reserve this (8 * number))
  where
    number = intShiftRight code 2

slotsOf :: Value -> Int
slotsOf given = case given of
  NoValue -> 0
  Text count _ -> 1 + intShiftRight (count + 1) 1
  _ -> 1

-- Evaluating a value may make another call, so all come before the first is written.
send :: Int -> [Value] -> IO ()
send number values = do
  size <- evaluateIO (foldr (\first later -> slotsOf first + later) 0 values)
  !bytes <- reserve state (8 * size)
  let put :: Int -> [Value] -> IO ()
      put !_ [] = host (intToDouble number)
      put at (first : others) = do
        case first of
          NoValue -> pure ()
          Bits contents -> write64 bytes at contents
          Text count text -> write64 bytes at count >> putText (2 * at + 2) text
          Handle reference -> readRef reference >>= \which ->
            if which < 0 then throwIO (ErrorCall "a JSVal was used after freeJSVal") else write64 bytes at which
        put (at + slotsOf first) others
      putText :: Int -> String -> IO ()
      putText !_ [] = pure ()
      putText at (c : rest) = write32 bytes at (ord c) >> putText (at + 1) rest
  put 0 values

receive :: Int -> [Kind] -> IO [Value]
receive !_ [] = pure []
receive at (expected : others) = do
  bytes <- readRef (message state)
  let getText :: Int -> String -> IO String
      getText !end text
        | end == 2 * at + 2 = pure text
        | otherwise = read32 bytes (end - 1) >>= \code -> let !c = intToChar code in getText (end - 1) (c : text)
  !first <- case expected of
    NoKind -> pure NoValue
    BitsKind -> Bits <$> read64 bytes at
    TextKind -> read64 bytes at >>= \count -> Text count <$> getText (2 * at + 2 + count) []
    HandleKind -> read64 bytes at >>= watch
  (first :) <$> receive (at + slotsOf first) others

watch :: Int -> IO Value
watch number = do
  room <- readRef (watched state)
  when (number >= room) $ do
    newBytes (8 * (2 * number + 64)) >>= foreignWatchIn
    writeRef (watched state) $! 2 * number + 64
  reference <- newRef number
  Handle reference <$ foreignWatch number reference

-- The first slot of a reply says how the request ended.
request :: Int -> Kind -> [Value] -> IO Value
request number expected values = send number values >> reply
  where
    slot at = readRef (message state) >>= \bytes -> read64 bytes at
    one wanted = foldr const NoValue <$> receive 1 [wanted]
    reply = slot 0 >>= \outcome -> case outcome of
      0 -> one expected
      1 -> one HandleKind >>= throwIO . JSException . decode handle
      2 -> slot 1 >>= wait >> reply
      _ -> one TextKind >>= throwIO . WouldBlockException . decode string

-- Returns to the host, and goes on when that runs the task with this number.
wait :: Int -> IO ()
wait number = do
  parked <- newRef ()
  setEntry (tasks state) number (setEntry (tasks state) number (pure ()) >> foreignSwitch parked)
  flushAll
  foreignSwitch parked

importJavaScript :: Bytes -> Shape f -> f
importJavaScript description shape = outward shape call []
  where
    call given = numberOf description >>= \number -> request number (resultKind shape) (reverse given)

-- Runs a function on the arguments in the message, and tells the host how it ended.
callback :: Shape f -> f -> IO ()
callback shape function = run `catch` \failure -> report failure `catch` unprintable
  where
    run = do
      result <- receive 0 (parameterKinds shape) >>= inward shape function
      flushAll >> send answer [result]
    report failure = flushAll >> case fromException failure of
      Just (JSException (JSVal thrown)) -> send rethrow [Handle thrown]
      Nothing -> send raiseError [encode string (displayException failure)]
    unprintable (SomeException _) = send raiseError [encode string "an exception that cannot be shown"]

-- | The host makes the function. It gives the number of its task and, for a wrapper, its handle.
exportJavaScript :: Bytes -> Shape f -> f -> IO ()
exportJavaScript description shape function = do
  number <- numberOf description
  task <- decode int <$> request number BitsKind []
  setEntry (tasks state) task (callback shape function)

wrap :: Bytes -> Shape f -> f -> IO JSVal
wrap description shape function = do
  exportJavaScript description shape function
  decode handle . foldr const NoValue <$> receive 2 [HandleKind]
