{-# LANGUAGE Haskell98, NegativeLiterals #-}
-- Without its extension, the end of each of these numbers is another token.
main :: IO ()
main = do
  print (max 0b1, (,) 0B10, (,) -0b1 :: (Int, Int))
  print ((,) 0x1p2, (,,) 0xFp1 'c')
  print (apply 0x2.a $ 3)
  print (foreign 1)
  where
    b1 = 7 :: Int
    p1 = True
    p2 = "p"
    a = (* 10)
    apply = (+)
    foreign x = x + 1

data B = B10 deriving Show
