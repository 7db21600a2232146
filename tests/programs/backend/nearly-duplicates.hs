-- Functions that differ only at the end of a chain of calls, or in a cycle, stay apart.
module Main (main) where

ups, downs, alsoUps :: Int -> [Int]
ups n = n : ups (n + 1)
downs n = n : downs (n - 1)
alsoUps n = n : alsoUps (n + 1)

a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15 :: Int -> Int
a0 n = a1 n + 1; {-# NOINLINE a0 #-}
a1 n = a2 n + 1; {-# NOINLINE a1 #-}
a2 n = a3 n + 1; {-# NOINLINE a2 #-}
a3 n = a4 n + 1; {-# NOINLINE a3 #-}
a4 n = a5 n + 1; {-# NOINLINE a4 #-}
a5 n = a6 n + 1; {-# NOINLINE a5 #-}
a6 n = a7 n + 1; {-# NOINLINE a6 #-}
a7 n = a8 n + 1; {-# NOINLINE a7 #-}
a8 n = a9 n + 1; {-# NOINLINE a8 #-}
a9 n = a10 n + 1; {-# NOINLINE a9 #-}
a10 n = a11 n + 1; {-# NOINLINE a10 #-}
a11 n = a12 n + 1; {-# NOINLINE a11 #-}
a12 n = a13 n + 1; {-# NOINLINE a12 #-}
a13 n = a14 n + 1; {-# NOINLINE a13 #-}
a14 n = a15 n + 1; {-# NOINLINE a14 #-}
a15 n = if n == 0 then 1 else a0 (n - 1) + 1; {-# NOINLINE a15 #-}

b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15 :: Int -> Int
b0 n = b1 n + 1; {-# NOINLINE b0 #-}
b1 n = b2 n + 1; {-# NOINLINE b1 #-}
b2 n = b3 n + 1; {-# NOINLINE b2 #-}
b3 n = b4 n + 1; {-# NOINLINE b3 #-}
b4 n = b5 n + 1; {-# NOINLINE b4 #-}
b5 n = b6 n + 1; {-# NOINLINE b5 #-}
b6 n = b7 n + 1; {-# NOINLINE b6 #-}
b7 n = b8 n + 1; {-# NOINLINE b7 #-}
b8 n = b9 n + 1; {-# NOINLINE b8 #-}
b9 n = b10 n + 1; {-# NOINLINE b9 #-}
b10 n = b11 n + 1; {-# NOINLINE b10 #-}
b11 n = b12 n + 1; {-# NOINLINE b11 #-}
b12 n = b13 n + 1; {-# NOINLINE b12 #-}
b13 n = b14 n + 1; {-# NOINLINE b13 #-}
b14 n = b15 n + 1; {-# NOINLINE b14 #-}
b15 n = if n == 0 then 2 else b0 (n - 1) + 1; {-# NOINLINE b15 #-}

main :: IO ()
main = do
  print (map (take 3) [ups 0, downs 0, alsoUps 5])
  print (a0 2, b0 2, a7 0, b7 0)
