-- A function that evaluates its argument before it gives a lambda does so even if that is never called.
import Control.Exception

stepper :: Bool -> Int -> Int
stepper up = case up of
  True -> \n -> n + 1
  False -> \n -> n - 1

hidden :: Maybe Bool -> Int -> Int
hidden Nothing = \n -> n
hidden (Just True) = \n -> n * 2
hidden (Just False) = error "refused"
{-# NOINLINE hidden #-}

chain :: [Int] -> Int -> Int
chain [] = \n -> n
chain (x : xs) = let rest = chain xs in \n -> rest (n + x)

relayed :: Bool -> Int -> Int
relayed up = stepper up

data Strict = Strict !(Int -> Int)

forces :: a -> IO ()
forces x = (evaluate x >> putStrLn "a value") `catch` \(ErrorCall text) -> putStrLn text
{-# NOINLINE forces #-}

local :: Int -> IO ()
local k = forces (go (error "local")) >> forces (go [1]) >> print (go [1, 2] 3)
  where
    go :: [Int] -> Int -> Int
    go [] = \n -> n + k
    go (x : xs) = let rest = go xs in \n -> rest (n * x)
{-# NOINLINE local #-}

main :: IO ()
main = do
  (stepper (error "forced") `seq` putStrLn "not forced") `catch` \(ErrorCall text) -> putStrLn text
  forces (stepper True)
  forces (hidden (Just (error "nested")))
  forces (hidden (Just False))
  forces (hidden Nothing)
  forces (chain (error "recursive"))
  forces (chain (1 : error "too far"))
  forces (relayed (error "relayed"))
  forces (Strict (stepper (error "field")))
  local 4
  print (map (stepper False) [1, 2], hidden (Just True) 4, chain [1, 2, 3] 0)
