-- | Messages on standard error from pure code, for debugging.
module Debug.Trace
  (trace, traceId, traceShow, traceShowId, traceStack, traceIO, traceM, traceShowM) where

import Gic.IO.Handle (stderr)
import Gic.IO.Output (hPutStrLn)
import Gic.Prim (evaluateIO, runIO)

-- | Evaluates a message, and then writes it on a line.
traceIO :: String -> IO ()
traceIO message = mapM_ evaluateIO message >> hPutStrLn stderr message

-- | Writes a message when a value is demanded.
trace, traceStack :: String -> a -> a
trace message x = runIO (traceIO message >> evaluateIO x)
traceStack = trace
{-# NOINLINE trace #-}

-- | Writes a string when it is demanded.
traceId :: String -> String
traceId message = trace message message

-- | Shows the first value when the second is demanded.
traceShow :: Show a => a -> b -> b
traceShow shown = trace (show shown)

-- | Shows a value when it is demanded.
traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

-- | Writes a message when an action is demanded.
traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

-- | Shows a value when an action is demanded.
traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM shown = traceM (show shown)
