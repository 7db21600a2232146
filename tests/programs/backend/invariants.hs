-- Each `slow` is in a loop or a function that does not change its argument, or is there twice. At -O1 and
-- -O2 it runs once: see `sharing.rs`, which counts what it traces.
import Control.Monad
import Control.Monad.State
import qualified Control.Monad.ST.Lazy as Lazy
import Data.Array.ST
import Data.Array.Unboxed
import Data.STRef
import Data.IORef
import Debug.Trace

-- Announces each time that it runs.
slow :: String -> Int -> Int
slow name n = trace name (go n 0)
  where go 0 total = total
        go k total = go (k - 1) $! total + k `mod` 7
{-# NOINLINE slow #-}

generator :: Int -> [(Int, Int)]
generator n = [(x, y) | x <- [1 .. n], y <- map (slow "generator") [n]]
{-# NOINLINE generator #-}

bind :: Int -> [Int]
bind n = do
  x <- [1 .. n]
  let y = slow "bind" (n + 1)
  [x + y, x * y]
{-# NOINLINE bind #-}

memo :: Int -> Int
memo n = table !! n
  where table = map entry [0 ..]
        entry k = if k == 1 then slow "memo" k else if k == 0 then 0 else memo (k - 1) + memo (k - 2)

memoArray :: Int -> Int
memoArray n = table ! n
  where table = listArray (0, 9) (map entry [0 .. 9]) :: Array Int Int
        entry k = if k == 0 then slow "array" 5 else table ! (k - 1) + 1
{-# NOINLINE memoArray #-}

action :: Int -> IO Int
action n = do
  total <- newIORef 0
  replicateM_ n (readIORef total >>= \t -> writeIORef total (t + slow "action" (2 * n)))
  readIORef total
{-# NOINLINE action #-}

strict :: Int -> Int
strict n = sum [x * slow "strict" n | x <- [1 .. n]]
{-# NOINLINE strict #-}

stateful :: Int -> Int
stateful n = execState (forM_ [1 .. n] (\x -> modify (+ x * slow "state" n))) 0
{-# NOINLINE stateful #-}

nested :: Int -> Int
nested n = sum [slow "nested" (x `div` 5 + n) + y | x <- [n], y <- [1 .. n]]
{-# NOINLINE nested #-}

argument :: (Int -> Int) -> Int -> [Int]
argument f n = map (\x -> x + f n) [1 .. n]
{-# NOINLINE argument #-}

twice :: Int -> Int
twice 0 = slow "twice" 3
twice n = twice (n - 1) + twice (n - 1)

repeated :: Int -> Int
repeated n = slow "repeated" (n + 1) * slow "repeated" (n + 1)
{-# NOINLINE repeated #-}

guarded :: Int -> Int -> Int
guarded n d = sum [if d <= 0 then error "not reached" else x + slow "guarded" d | x <- [1 .. n]]
{-# NOINLINE guarded #-}

sieved :: Int -> Bool
sieved n = table ! n
  where
    table = runSTUArray $ do
      cells <- newArray (0, slow "sieve" 20) True
      forM_ [2 .. 7] $ \p -> forM_ [2 * p, 3 * p .. 50] $ \k -> writeArray cells k False
      pure cells
{-# NOINLINE sieved #-}

-- Each run of a lazy action is an effect, though all are the same expression.
lazily :: Int -> Int
lazily n = Lazy.runST $ do
  total <- Lazy.strictToLazyST (newSTRef 0)
  let bump = Lazy.strictToLazyST (forM_ [1 .. n] (\k -> modifySTRef' total (+ k)))
  () <- bump
  () <- bump
  replicateM_ n (bump >>= \() -> bump >>= \() -> pure ())
  Lazy.strictToLazyST (readSTRef total)
{-# NOINLINE lazily #-}

main :: IO ()
main = do
  print (sum (map snd (generator 3)), bind 3, memo 9, map memoArray [3, 9])
  action 4 >>= print
  print (filter sieved [2 .. 9], lazily 3)
  print (strict 4, stateful 4, nested 4, argument (slow "argument") 3, twice 6, repeated 3, guarded 0 (-1), guarded 3 2)
