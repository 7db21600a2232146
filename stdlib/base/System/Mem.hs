-- | Requests to collect garbage. They are hints, which gic ignores: with no finalizers or weak
-- pointers, a program cannot tell.
module System.Mem (performGC, performMajorGC, performMinorGC) where

-- | Suggests a collection.
performGC, performMajorGC, performMinorGC :: IO ()
performGC = pure ()
performMajorGC = pure ()
performMinorGC = pure ()
