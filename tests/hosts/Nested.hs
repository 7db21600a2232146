-- | Haskell and JavaScript call each other, and each level also recurses deeply.
module Main (main) where

import GHC.Wasm.Prim

foreign import javascript "wrapper sync" callback :: (Int -> IO Int) -> IO JSVal
foreign import javascript unsafe "$1($2)" call :: JSVal -> Int -> IO Int

count :: Int -> Int
count 0 = 0
count n = 1 + count (n - 1)

nest :: Int -> IO Int
nest 0 = pure 0
nest level = do
  below <- callback nest >>= \inner -> call inner (level - 1)
  pure $! below + count (5000 + level)

main :: IO ()
main = nest 40 >>= print
