-- A suspension is copied into the places that need it only if no path goes through two of them.
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

calls :: IORef Int
calls = unsafePerformIO (newIORef 0)
{-# NOINLINE calls #-}

counted :: Int -> Int
counted n = unsafePerformIO (modifyIORef' calls (+ 1) >> return (n * 3))
{-# NOINLINE counted #-}

-- The first guard needs the value, and so does the code that it falls through to.
fallsThrough :: Int -> Maybe Int -> [Int]
fallsThrough n m = case m of
  Just k | k > 0, shared > 10 -> [k]
  Just 7 -> []
  _ -> [shared, n, n + 1, shared + 1]
  where
    shared = counted n
{-# NOINLINE fallsThrough #-}

smaller :: String -> [(String, Int)] -> [Int]
smaller key entries = [value | (name, value) <- entries, name < key]
{-# NOINLINE smaller #-}

main :: IO ()
main = do
  mapM_ print [fallsThrough n m | n <- [1, 5], m <- [Nothing, Just 0, Just 1, Just 7]]
  readIORef calls >>= print
  print (smaller "m" (zip (replicate 300000 "z" ++ words "a n l") [1 ..]))
