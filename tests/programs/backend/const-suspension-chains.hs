-- Each suspension ends by evaluating the next, which must not pile up frames to update them.
andThen :: Bool -> Bool -> Bool
andThen a b = if a then b else False
{-# NOINLINE andThen #-}

from :: Int -> [Int]
from n = n `seq` n : from (n + 1)

main :: IO ()
main = print (foldr (\n rest -> andThen (n > 0) rest) True (take 12000000 (from 1)))
