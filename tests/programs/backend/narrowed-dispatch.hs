-- Closures and suspensions whose flow is known, beside those that escape or are applied inexactly.
import Control.Exception
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

data Stream = Cell Int Stream

{-# NOINLINE from #-}
from :: Int -> Stream
from n = Cell n (if n == 5 then errorWithoutStackTrace "five" else from (n + 1))

{-# NOINLINE at #-}
at :: Int -> Stream -> Int
at 0 (Cell x _) = x
at n (Cell _ rest) = at (n - 1) rest

{-# NOINLINE rotate #-}
rotate :: (Int -> Int) -> (Int -> Int) -> Int -> Int -> Int
rotate _ _ 0 x = x
rotate f g n x = rotate g f (n - 1) $! f x

{-# NOINLINE both #-}
both :: (Int -> Int -> Int) -> Int
both f = f 2 3 + f 4 5

{-# NOINLINE staged #-}
staged :: Int -> Int -> Int
staged a = let table = map (* a) [0 ..] in \b -> table !! b

data Box = Box (Int -> Int) Int

{-# NOINLINE open #-}
open :: Box -> Int
open (Box f x) = f x

{-# NOINLINE counted #-}
counted :: IORef Int -> Int -> Int
counted count x = unsafePerformIO (modifyIORef' count (+ 1) >> pure x)

{-# NOINLINE once #-}
once :: Bool -> Int -> Int
once p x = if p then x + 1 else 0

{-# NOINLINE each #-}
each :: Int -> Int -> Int
each n x = sum [once (i > 0) x | i <- [0 .. n]]

{-# NOINLINE steps #-}
steps :: Maybe Int -> Int -> Int
steps _ 0 = 0
steps Nothing n = 1 + steps (Just (if n == 1 then undefined else n)) (n - 1)
steps (Just x) n = if even x then x + steps Nothing (n - 1) else steps (Just (x + 1)) (n - 1) * 2

{-# NOINLINE settle #-}
settle :: Either Int Int -> Int -> Int
settle (Left a) n = if n == 0 then a else settle (Right (a + n)) (n - 1)
settle (Right b) n = if n == 0 then negate b else settle (if odd n then Left b else Right (2 * b)) (n - 1)

main :: IO ()
main = do
  let stream = from 0
      attempt x = try (evaluate x) >>= putStrLn . either (\(ErrorCall message) -> message) show
  mapM_ (attempt . (`at` stream)) [3, 5, 7, 2, 6]
  print [rotate (+ k) (* 2) 7 1 | k <- [1, 2]]
  print (both (-), both staged)
  ref <- newIORef (Box (+ 1) 1)
  print (open (Box negate 2))
  writeIORef ref (Box (* 7) (sum [1 .. 3]))
  readIORef ref >>= print . open
  count <- newIORef 0
  print (once True (counted count 1), once False (counted count 2), each 3 (counted count 3))
  readIORef count >>= print
  print (map (steps Nothing) [0 .. 9], map (settle (Left 1)) [0 .. 9])
