-- Numbers on both sides of each size at which their representation changes.
import Data.List (foldl', sort)

edges :: [Int]
edges = [sign * 2 ^ bits + offset | bits <- [29, 30, 31, 32, 61, 62], sign <- [1, -1], offset <- [-1, 0, 1]]
{-# NOINLINE edges #-}

newtype Wrapped = Wrapped Int deriving (Show, Eq, Ord)
data Single = Single !Int deriving (Show, Eq, Ord)
data Several = None | One !Int | Other !Int | Real !Double deriving (Show, Eq, Ord)

classify :: Int -> String
classify 1073741823 = "largest small"
classify 1073741824 = "smallest large"
classify (-1073741824) = "least small"
classify 4611686018427387904 = "past every immediate"
classify n | n `elem` [0, 1, 2, 3, 5, 8] = "tiny" | otherwise = "other"

main :: IO ()
main = do
  print (sort (minBound : maxBound : edges))
  print (map (+ 1) edges == map succ edges, foldl' (+) 0 edges, map toInteger edges == map fromIntegral edges)
  print (map Single (take 9 edges), maximum (map Wrapped edges))
  print (sort ([None, Real 1.5] ++ map One (take 3 (drop 6 edges)) ++ map Other [1073741824, 2]))
  print (filter (/= "other") (map classify (edges ++ [5, 4])))
  print [product (replicate k (toInteger (maxBound :: Int) `div` 2 ^ 32)) | k <- [1, 2, 3]]
