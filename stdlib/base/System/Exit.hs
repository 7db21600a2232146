-- | Ending the program.
module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

import Gic.Exception (throwIO)
import Gic.IO.Error
import Gic.IO.Handle (stderr)
import Gic.IO.Output (hPutStrLn)

deriving instance Read ExitCode

-- | Ends the program by throwing the code, so that clean-up actions run.
exitWith :: ExitCode -> IO a
exitWith (ExitFailure 0) =
  ioError (IOError Nothing InvalidArgument "exitWith" "ExitFailure 0" Nothing)
exitWith code = throwIO code

-- | Ends the program with the code 1, or with 0.
exitFailure, exitSuccess :: IO a
exitFailure = throwIO (ExitFailure 1)
exitSuccess = throwIO ExitSuccess

-- | Writes a line to standard error, and ends the program with the code 1.
die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure
