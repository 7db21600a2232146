import Control.Monad.ST.Lazy
import Data.Array
import Data.Array.ST

fresh :: ST s (STArray s Int Int)
fresh = newArray (0, 2) 0

-- It never ends, and runs only as far as its result is needed.
counts :: STArray s Int Int -> ST s [Int]
counts cells = do
  count <- readArray cells 1
  writeArray cells 1 (count + 1)
  (count :) <$> counts cells

copied :: ST s (Array Int Int, (Int, Int))
copied = do
  cells <- fresh >>= mapArray (+ 5)
  frozen <- freeze cells
  writeArray cells 0 9
  (frozen,) <$> getBounds cells

main :: IO ()
main = print (take 3 (runST (fresh >>= counts)), runST copied)
