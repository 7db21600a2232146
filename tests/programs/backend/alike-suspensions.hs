-- Suspensions that differ only in their constants share one code.

{-# NOINLINE slow #-}
slow :: Int -> Int
slow n = length (show (n * n))

{-# NOINLINE label #-}
label :: String -> Double -> Maybe Integer -> Int -> String
label name scale offset n = name ++ show (scale * fromIntegral n, offset)

evens, odds :: [Int]
evens = map (* 2) [1 .. 9]
odds = map (+ 1) evens

{-# NOINLINE numbers #-}
numbers :: Int -> [Int]
numbers k =
  [ slow (k + 0), slow (k + 1), slow (k + 2), slow (k + 3)
  , slow (k + 4), slow (k + 5), slow (k + 6), slow (k + 7)
  , slow (k + 8), slow (k + 9), slow (k + 10), slow (k + 11)
  , slow (k + 12), slow (k + 13), slow (k + 14), slow (k + 15)
  , slow (k + 16), slow (k + 17), slow (k + 18), slow (k + 19)
  , slow (k + 20), slow (k + 21), slow (k + 22), slow (k + 23)
  , slow (k + 24), slow (k + 25), slow (k + 26), slow (k + 27)
  , slow (k + 28), slow (k + 29), slow (k + 30), slow (k + 31)
  , slow (k + 32), slow (k + 33), slow (k + 34), slow (k + 35)
  ]

{-# NOINLINE cheap #-}
cheap :: Int -> [Int]
cheap k =
  [ k `quot` 0, k `quot` 1, k `quot` 2, k `quot` 3
  , k `quot` 4, k `quot` 5, k `quot` 6, k `quot` 7
  , k `quot` 8, k `quot` 9, k `quot` 10, k `quot` 11
  , k `quot` 12, k `quot` 13, k `quot` 14, k `quot` 15
  , k `quot` 16, k `quot` 17, k `quot` 18, k `quot` 19
  , k `quot` 20, k `quot` 21, k `quot` 22, k `quot` 23
  , k `quot` 24, k `quot` 25, k `quot` 26, k `quot` 27
  , k `quot` 28, k `quot` 29, k `quot` 30, k `quot` 31
  , k `quot` 32, k `quot` 33, k `quot` 34, k `quot` 35
  ]

{-# NOINLINE mixed #-}
mixed :: Int -> [String]
mixed k =
  [ label "s0" 0.5 (Just 0) (slow (evens !! (k + 1)))
  , label "s1" 1.5 (Just 2251799813685248) (slow (odds !! (k + 2)))
  , label "s2" 2.5 (Just 2) (slow (evens !! (k + 3)))
  , label "s3" 3.5 (Just 9007199254740992) (slow (odds !! (k + 4)))
  , label "s4" 4.5 (Just 4) (slow (evens !! (k + 5)))
  , label "s5" 5.5 (Just 36028797018963968) (slow (odds !! (k + 1)))
  , label "s6" 6.5 (Just 6) (slow (evens !! (k + 2)))
  , label "s7" 7.5 (Just 144115188075855872) (slow (odds !! (k + 3)))
  , label "s8" 8.5 (Just 8) (slow (evens !! (k + 4)))
  , label "s9" 9.5 (Just 576460752303423488) (slow (odds !! (k + 5)))
  , label "s10" 10.5 (Just 10) (slow (evens !! (k + 1)))
  , label "s11" 11.5 (Just 2305843009213693952) (slow (odds !! (k + 2)))
  , label "s12" 12.5 (Just 12) (slow (evens !! (k + 3)))
  , label "s13" 13.5 (Just 9223372036854775808) (slow (odds !! (k + 4)))
  , label "s14" 14.5 (Just 14) (slow (evens !! (k + 5)))
  , label "s15" 15.5 (Just 36893488147419103232) (slow (odds !! (k + 1)))
  , label "s16" 16.5 (Just 16) (slow (evens !! (k + 2)))
  , label "s17" 17.5 (Just 147573952589676412928) (slow (odds !! (k + 3)))
  , label "s18" 18.5 (Just 18) (slow (evens !! (k + 4)))
  , label "s19" 19.5 (Just 590295810358705651712) (slow (odds !! (k + 5)))
  , label "s20" 20.5 (Just 20) (slow (evens !! (k + 1)))
  , label "s21" 21.5 (Just 2361183241434822606848) (slow (odds !! (k + 2)))
  , label "s22" 22.5 (Just 22) (slow (evens !! (k + 3)))
  , label "s23" 23.5 (Just 9444732965739290427392) (slow (odds !! (k + 4)))
  , label "s24" 24.5 (Just 24) (slow (evens !! (k + 5)))
  , label "s25" 25.5 (Just 37778931862957161709568) (slow (odds !! (k + 1)))
  , label "s26" 26.5 (Just 26) (slow (evens !! (k + 2)))
  , label "s27" 27.5 (Just 151115727451828646838272) (slow (odds !! (k + 3)))
  , label "s28" 28.5 (Just 28) (slow (evens !! (k + 4)))
  , label "s29" 29.5 (Just 604462909807314587353088) (slow (odds !! (k + 5)))
  , label "s30" 30.5 (Just 30) (slow (evens !! (k + 1)))
  , label "s31" 31.5 (Just 2417851639229258349412352) (slow (odds !! (k + 2)))
  , label "s32" 32.5 (Just 32) (slow (evens !! (k + 3)))
  , label "s33" 33.5 (Just 9671406556917033397649408) (slow (odds !! (k + 4)))
  , label "s34" 34.5 (Just 34) (slow (evens !! (k + 5)))
  , label "s35" 35.5 (Just 38685626227668133590597632) (slow (odds !! (k + 1)))
  ]

main :: IO ()
main = do
  print (numbers 7)
  print (tail (cheap 1000))
  print (length (cheap undefined))
  mapM_ putStrLn (mixed 2)
