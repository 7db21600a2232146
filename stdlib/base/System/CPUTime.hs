-- | The processor time that the program has used.
module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Gic.Prim (systemCpuTime)

-- | The time so far, in picoseconds.
getCPUTime :: IO Integer
getCPUTime = fmap (\nanoseconds -> toInteger nanoseconds * cpuTimePrecision) systemCpuTime

-- | The smallest difference between two times, in picoseconds.
cpuTimePrecision :: Integer
cpuTimePrecision = 1000
