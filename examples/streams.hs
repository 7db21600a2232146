-- | Endless lists, each defined in terms of itself.
module Main (main) where

fibonacci :: [Integer]
fibonacci = 0 : 1 : zipWith (+) fibonacci (tail fibonacci)

-- | Each candidate is tested against the primes already found.
primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]
  where
    isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

-- | The numbers with no prime factor above five, in order.
hamming :: [Integer]
hamming = 1 : foldr1 merge [map (* factor) hamming | factor <- [2, 3, 5]]

merge :: Ord a => [a] -> [a] -> [a]
merge xs [] = xs
merge [] ys = ys
merge (x : xs) (y : ys) = case compare x y of
  LT -> x : merge xs (y : ys)
  EQ -> x : merge xs ys
  GT -> y : merge (x : xs) ys

describe :: Show a => String -> [a] -> IO ()
describe name stream = do
  putStrLn (name ++ ": " ++ unwords (map show (take 12 stream)) ++ " ...")
  putStrLn ("  number 300 is " ++ show (stream !! 299))

main :: IO ()
main = do
  describe "Fibonacci" fibonacci
  describe "Primes" primes
  describe "Hamming" hamming
