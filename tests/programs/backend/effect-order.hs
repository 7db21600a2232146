-- Strictness must not move an evaluation before an effect, and sharing must survive optimization.
import Control.Exception
import Control.Monad
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

counter :: IORef Int
counter = unsafePerformIO (newIORef 0)
{-# NOINLINE counter #-}

counted :: a -> a
counted x = unsafePerformIO (modifyIORef counter (+ 1) >> pure x)
{-# NOINLINE counted #-}

evaluations :: String -> IO a -> IO ()
evaluations label action = do
  writeIORef counter 0
  _ <- action
  readIORef counter >>= \n -> putStrLn (label ++ ": " ++ show n)

attempt :: IO a -> IO ()
attempt action = void action `catch` \(ErrorCall message) -> putStrLn ("caught " ++ message)

announce :: Int -> IO ()
announce n = putStrLn "before" >> (n `seq` putStrLn "after")
{-# NOINLINE announce #-}

guarded :: Bool -> Int -> IO Int
guarded stop n = when stop (throwIO (ErrorCall "stopped")) >> (pure $! n + 1)
{-# NOINLINE guarded #-}

adder :: Int -> Int -> Int
adder n = let base = counted (n * 2) in \k -> base + k
{-# NOINLINE adder #-}

main :: IO ()
main = do
  attempt (announce (error "argument"))
  attempt (guarded True (error "argument"))
  reference <- newIORef "unset"
  attempt (writeIORef reference "set" >> evaluate (error "later" :: Int))
  readIORef reference >>= putStrLn
  size <- length <$> readIORef reference
  evaluations "partial application" (evaluate (sum (map (adder size) [1 .. 10])))
  evaluations "loop invariant" (let x = counted size in evaluate (sum [x * k | k <- [1 .. 10]]))
  evaluations "unused" (evaluate (fst (size, counted size)))
  evaluations "two branches" (let x = counted (size + 1) in evaluate (if size > 2 then x + x else x))
  let failing = counted (size + 2) `seq` error "again" :: Int
  evaluations "failed suspension" (replicateM_ 2 (attempt (evaluate failing)))
