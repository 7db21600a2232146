-- Unknown functions given too few, exactly enough and too many arguments, with unboxed captures.
{-# NOINLINE hide #-}
hide :: a -> a
hide x = x

five :: Int -> Double -> Char -> [Int] -> Bool -> String
five a b c d e = show (a, b, c, d, e)

staged :: Int -> Int -> Int -> Int -> Int
staged a = a `seq` hide (\b c -> hide (\d -> a * 1000 + b * 100 + c * 10 + d))

capture :: Int -> Double -> Int -> Double
capture !n !x = hide (\k -> fromIntegral (n + k) * x)

data Strict = Strict !Int Char !Double deriving Show

main :: IO ()
main = do
  let f = hide five
      g = hide (f 1)
      h = hide (g 2.5 'c')
  mapM_ putStrLn [f 1 2 'a' [] True, g 3 'b' [1] False, h [2] True, hide (h [3]) False]
  print (hide staged 1 2 3 4, hide (hide staged 5 6) 7 8, hide (hide (hide (hide staged 9) 8) 7) 6)
  print (hide id (hide id) (hide const) 'x' 'y', map (capture 3 0.5) [1, 2])
  print (zipWith3 (hide Strict) [1, 2] "ab" [0.5, 1.5], map (hide (Strict 7) 'z') [9])
  hide (>>) (hide putStrLn "first") (hide (.) print (+ 1) 1)
  hide (\a b -> print (a + b)) 1 2
