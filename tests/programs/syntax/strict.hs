{-# LANGUAGE Strict #-}
-- `Strict` makes fields, parameters and local bindings strict, and `~` undoes that.
import Control.Exception

data Pair = Pair Int ~Int

eager, lazy :: Int -> Int
eager _ = 1
lazy ~_ = 1

attempt :: Int -> IO ()
attempt ~value = (evaluate value >>= print) `catch` \(ErrorCall message) -> putStrLn message

main :: IO ()
main = do
  attempt (eager (error "parameter"))
  attempt (lazy (error "parameter"))
  attempt (case Pair (error "field") 2 of Pair {} -> 2)
  attempt (case Pair 3 (error "field") of Pair n ~_ -> n)
  attempt (let unused = error "binding" :: Int in 4)
  attempt (let ~unused = error "binding" :: Int in 5)
