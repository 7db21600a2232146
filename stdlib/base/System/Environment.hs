-- | The program's arguments and environment variables.
module System.Environment
  ( getArgs, getProgName, withArgs, withProgName
  , getEnv, lookupEnv, getEnvironment, setEnv, unsetEnv
  ) where

import Gic.Exception (bracket)
import Gic.IO.Error
import Gic.IO.Utf8 (decodeName)
import Gic.Main (programName, systemBlock)
import Gic.Prim
import Gic.Types (Ref)

systemList :: Int -> IO [String]
systemList which = systemBlock which >>= \block ->
  let go start offset
        | offset >= byteCount block = pure []
        | otherwise = read8 block offset >>= \byte ->
            if byte /= 0
              then go start (offset + 1)
              else (:) <$> decodeName block start offset <*> go (offset + 1) (offset + 1)
   in go 0 0

arguments :: Ref [String]
arguments = runIO (systemList 0 >>= newRef . drop 1)
{-# NOINLINE arguments #-}

name :: Ref String
name = runIO (programName >>= newRef)
{-# NOINLINE name #-}

variables :: Ref [(String, String)]
variables = runIO (systemList 1 >>= newRef . map (fmap (drop 1) . break (== '=')))
{-# NOINLINE variables #-}

-- | The arguments, without the program's name.
getArgs :: IO [String]
getArgs = readRef arguments

-- | The program's name, without its folder.
getProgName :: IO String
getProgName = readRef name

-- | Runs an action with other arguments.
withArgs :: [String] -> IO a -> IO a
withArgs = temporarily arguments

-- | Runs an action with another program name.
withProgName :: String -> IO a -> IO a
withProgName path = temporarily name (reverse (takeWhile (/= '/') (reverse path)))

temporarily :: Ref a -> a -> IO b -> IO b
temporarily cell value action =
  bracket (readRef cell <* writeRef cell value) (writeRef cell) (const action)

-- | Every variable, with its value.
getEnvironment :: IO [(String, String)]
getEnvironment = readRef variables

-- | A variable's value, if it is set.
lookupEnv :: String -> IO (Maybe String)
lookupEnv key = lookup key <$> getEnvironment

-- | A variable's value. It fails if there is none.
getEnv :: String -> IO String
getEnv key = lookupEnv key >>= maybe (ioError missing) pure
  where
    missing = IOError Nothing NoSuchThing "getEnv" "no environment variable" (Just key)

-- | Sets a variable. An empty value unsets it.
setEnv :: String -> String -> IO ()
setEnv key value = replace "setEnv" key [(key, value) | not (null value)]

-- | Removes a variable.
unsetEnv :: String -> IO ()
unsetEnv key = replace "unsetEnv" key []

replace :: String -> String -> [(String, String)] -> IO ()
replace location key entries
  | null key || '=' `elem` key =
      ioError (IOError Nothing InvalidArgument location "Invalid argument" Nothing)
  | otherwise = do
      (before, after) <- break ((== key) . fst) <$> getEnvironment
      writeRef variables (before ++ entries ++ drop 1 after)
