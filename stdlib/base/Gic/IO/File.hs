{-# LANGUAGE NoImplicitPrelude #-}

-- | Opening and closing files. A file may have one writer or many readers, as Haskell 2010 asks.
module Gic.IO.File (openFile, openFor, withFile, hClose) where

import Gic.Base
import Gic.Exception
import Gic.IO.Error
import Gic.IO.Handle
import Gic.IO.Output
import Gic.IO.Utf8
import Gic.List
import Gic.Prim

-- | Opens a file as UTF-8 text.
openFile :: FilePath -> IOMode -> IO Handle
openFile = openFor "openFile"

-- | Opens a file for the length of an action.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode = bracket (openFile path mode) hClose

-- | Opens a file on behalf of an operation.
openFor :: String -> FilePath -> IOMode -> IO Handle
openFor location path mode = do
  when ('\0' `elem` path) (failure InvalidArgument "the path holds a zero character")
  name <- encodeName path
  let open wanted = systemOpen name (constructorIndex wanted) >>= \result ->
        if result >= 0 then pure result else case systemError result of
          (InappropriateType, "Is a directory") | not (canWrite mode) ->
            failure InappropriateType "is a directory"
          (kind, description) -> failure kind description
  -- Opening to write empties the file, which must wait until it is known not to be locked.
  first <- open (if empties then AppendMode else mode)
  regular <- fmap (> 0) (systemStatus first 2)
  device <- systemStatus first 3
  inode <- systemStatus first 4
  let conflicts (OpenFile other otherDevice otherInode) =
        otherDevice == device && otherInode == inode
          && (canWrite mode || canWrite (handleMode other))
          -- A host that has no inodes gives 0 for every file. Then only the paths tell files apart.
          && (inode /= 0 || plainPath (handleName other) == plainPath path)
  locked <- any conflicts <$> readRef openFiles
  when (regular && locked) (systemClose first >> failure ResourceBusy "file is locked")
  number <- if regular && empties then systemClose first >> open mode else pure first
  handle <- newHandle number path mode
  readRef openFiles >>= \files -> writeRef openFiles (OpenFile handle device inode : files)
  case mode of
    AppendMode | regular -> void (systemSeek number 0 2)
    _ -> pure ()
  pure handle
  where
    empties = case mode of { WriteMode -> True; _ -> False }
    failure :: IOErrorType -> String -> IO a
    failure kind description = ioError (IOError Nothing kind location description (Just path))

-- A path without its @.@ components and repeated slashes.
plainPath :: FilePath -> FilePath
plainPath path = case path of
  '/' : rest -> '/' : component rest
  _ -> component path
  where
    component, within :: FilePath -> FilePath
    component ('/' : rest) = component rest
    component ('.' : '/' : rest) = component rest
    component rest = within rest
    within ('/' : rest) = '/' : component rest
    within (c : rest) = c : within rest
    within [] = []

-- | Writes out a handle's buffer and closes it. Closing it again does nothing.
hClose :: Handle -> IO ()
hClose handle = status handle >>= \current -> case current of
  Closed -> pure ()
  _ -> flushBuffer handle "hClose" `finally` do
    setStatus handle Closed
    others <- filter (\(OpenFile other _ _) -> other /= handle) <$> readRef openFiles
    length others `seq` writeRef openFiles others
    checkSystem handle "hClose" (systemClose (descriptor handle))
