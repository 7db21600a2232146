-- Recursion that only the types show: inlining must end all the same.
newtype Self a = Self (Self a -> a)

data Boxed a = Boxed (Boxed a -> a)

fixed :: (a -> a) -> a
fixed f = go (Self go) where go self@(Self g) = f (g self)
{-# NOINLINE fixed #-}

count :: Boxed (Int -> Int) -> Int -> Int
count box@(Boxed again) n = if n == 0 then 0 else 2 + again box (n - 1)

main :: IO ()
main = do
  print (fixed (\next n -> if n == 0 then 1 else n * next (n - 1 :: Int)) 5)
  print (count (Boxed count) 21)
