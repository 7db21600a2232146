{-# LANGUAGE NoImplicitPrelude #-}

-- | What foreign declarations become, and their calls to and from C.
--
-- Values cross through a buffer of 8-byte slots. A declaration's description, once linked, holds
-- only its number.
module Gic.Foreign
  ( Value (..), Kind (..), Codec (..), unit, bool, char, int, float, double
  , Shape (..), argument, action, value
  , numberOf, Table, newTable, entry, setEntry
  , importC, exportC, exportAll, before
  ) where

import Gic.Base
import Gic.Main
import Gic.Num
import Gic.Prim
import Gic.Types

-- | An evaluated value on its way to or from foreign code. A number is given by its bits.
data Value = NoValue | Bits !Int | Text !Int String | Handle !(Ref Int)

-- | Which constructor of 'Value' is expected.
data Kind = NoKind | BitsKind | TextKind | HandleKind

-- | How a type crosses.
data Codec a = Codec {kind :: !Kind, encode :: a -> Value, decode :: Value -> a}

unit :: Codec ()
unit = Codec NoKind (`seq` NoValue) (const ())

bits :: (a -> Int) -> (Int -> a) -> Codec a
bits to from = Codec BitsKind (Bits . to) $ \given -> case given of
  Bits number -> from number
  _ -> from 0
{-# INLINE bits #-}

bool :: Codec Bool
bool = bits boolToInt (/= 0)

char :: Codec Char
char = bits ord $ \code ->
  if wordLess code 0x110000 then intToChar code else errorWithoutStackTrace "a foreign function gave no valid Char"

int :: Codec Int
int = bits id id

-- | A slot holds it as a 'Double', which is what JavaScript reads and writes.
float :: Codec Float
float = bits (doubleToBits . floatToDouble) (doubleToFloat . doubleFromBits)

double :: Codec Double
double = bits doubleToBits doubleFromBits

-- | How a function of type @f@ crosses, in either direction.
data Shape f = Shape
  { parameterKinds :: [Kind]
  , resultKind :: Kind
  , -- | Takes a call with the arguments in reverse order, and those that have been given so far.
    outward :: ([Value] -> IO Value) -> [Value] -> f
  , inward :: f -> [Value] -> IO Value
  }

argument :: Codec a -> Shape f -> Shape (a -> f)
argument codec rest = Shape
  { parameterKinds = kind codec : parameterKinds rest
  , resultKind = resultKind rest
  , outward = \call given x -> outward rest call (encode codec x : given)
  , inward = \function given -> case given of
      first : others -> inward rest (function (decode codec first)) others
      [] -> pure NoValue
  }
{-# INLINE argument #-}

action :: Codec a -> Shape (IO a)
action codec = Shape [] (kind codec)
  (\call given -> call given >>= \result -> pure $! decode codec result)
  (\run _ -> run >>= evaluateIO . encode codec)
{-# INLINE action #-}

value :: Codec a -> Shape a
value codec = Shape [] (kind codec)
  (\call given -> decode codec (runIO (call given)))
  (\result _ -> evaluateIO (encode codec result))
{-# INLINE value #-}

numberOf :: Bytes -> IO Int
numberOf description = read32 description 0

-- | Actions by number.
newtype Table = Table (Ref (Slots (IO ())))

newTable :: IO Table
newTable = Table <$> (newSlots 0 (pure ()) >>= newRef)

entry :: Table -> Int -> IO (IO ())
entry (Table table) number = readRef table >>= \slots -> readSlot slots number

setEntry :: Table -> Int -> IO () -> IO ()
setEntry (Table table) number run = do
  slots <- readRef table
  if number < slotCount slots then writeSlot slots number run else do
    larger <- newSlots (2 * number + 16) (pure ())
    copySlots slots 0 larger 0 (slotCount slots)
    writeRef table larger
    writeSlot larger number run

-- The runtime's roots that belong to C.
serverRoot, bufferRoot :: Int
serverRoot = 0
bufferRoot = 1

buffer :: Bytes
buffer = runIO (newBytes (8 * 64))
{-# NOINLINE buffer #-}

importC :: Bytes -> Shape f -> f
importC description shape = outward shape call []
  where
    -- Evaluating an argument may make another call, so all come before the first is stored.
    call given = do
      count <- evaluateIO (foldr (\ !_ later -> later + 1) 0 given)
      let store !_ [] = pure ()
          store at (Bits number : others) = write64 buffer at number >> store (at - 1) others
          store at (_ : others) = store (at - 1) others
      store (count - 1) given
      number <- numberOf description
      Bits <$> foreignCall number buffer
{-# INLINE importC #-}

exports :: Table
exports = runIO $ do
  table <- newTable
  foreignRoot bufferRoot buffer
  table <$ foreignServe serverRoot (\number -> runMain (join (entry table number)))
{-# NOINLINE exports #-}

-- | An exception ends the program, as it does in @main@.
exportC :: Bytes -> Shape f -> f -> IO ()
exportC description shape function = numberOf description >>= \number -> setEntry exports number $ do
  let load !_ [] = pure []
      load at (_ : others) = read64 buffer at >>= \first -> (Bits first :) <$> load (at + 1) others
  result <- load 0 (parameterKinds shape) >>= inward shape function
  case result of
    Bits answer -> write64 buffer 0 answer
    _ -> pure ()

exportAll :: [IO ()] -> IO ()
exportAll = foldr (>>) (pure ())

before :: IO () -> IO a -> IO a
before = (>>)
