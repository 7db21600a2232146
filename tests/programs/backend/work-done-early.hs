-- What the optimizer may do before it is demanded must never fail, loop or show.
import Control.Exception
import Data.List (foldl')

{-# NOINLINE quotients #-}
quotients :: Int -> [Int] -> [Int]
quotients _ [] = []
quotients n (d : ds) = n `div` d : quotients n ds

{-# NOINLINE successors #-}
successors :: [Integer] -> [Integer]
successors [] = []
successors (x : xs) = x + 1 : successors xs

{-# NOINLINE halves #-}
halves :: (a, b) -> ([a], [b])
halves pair = ([fst pair], [snd pair])

{-# NOINLINE evaluated #-}
evaluated :: [a] -> [a]
evaluated xs = foldl' (flip seq) () xs `seq` xs

attempt :: Show a => a -> IO ()
attempt x = try (evaluate x) >>= putStrLn . either (\e -> takeWhile (/= '\n') (show (e :: SomeException))) show

main :: IO ()
main = do
  let results = quotients minBound (evaluated [1, 0, -1, 7])
  print (length results)
  mapM_ attempt results
  mapM_ attempt (quotients 10 [2, errorWithoutStackTrace "divisor", 5])
  print (successors (evaluated [0, 2 ^ 30 - 1, 2 ^ 62 - 1, 2 ^ 63 - 1, 2 ^ 64, -2 ^ 63 - 1]))
  print (length (fst (halves undefined :: ([()], [()]))), snd (halves (undefined :: (), 'b')))
  let ring = 'a' : 'b' : ring
  putStrLn (take 5 (ring ++ undefined))
  putStrLn (take 41 (fst (splitAt maxBound ring)))
  putStrLn (take 30 (head (lines ring)) ++ take 30 (head (words ring)))
  putStrLn (take 2 (('x' : 'y' : undefined) ++ "z"))
  putStrLn (take 2 (head (lines ('x' : 'y' : undefined : "\n"))))
  putStrLn (take 3 (evaluated "abc" ++ undefined))
  print (head (words ("one " ++ undefined)), head (lines ('a' : '\n' : undefined)))
  print [splitAt n (evaluated [1 .. 14 :: Int]) | n <- [0, 1, 12, 13, 14, 15]]
