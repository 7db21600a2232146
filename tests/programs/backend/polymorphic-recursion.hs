-- Specialization must end, and dictionaries that refer to themselves must resolve.
import Data.Foldable (toList)

data Nested a = Flat a | Nest (Nested (a, a)) deriving Show

grow :: Int -> a -> Nested a
grow 0 x = Flat x
grow n x = Nest (grow (n - 1) (x, x))

wrap :: Show a => Int -> a -> String
wrap 0 x = show x
wrap n x = if even n then wrap (n - 1) [x] else wrap (n - 1) (Just x)

data Free f a = Pure a | Free (f (Free f a)) deriving (Functor, Foldable)

newtype Self a = Self (Self a -> a)

fixed :: (a -> a) -> a
fixed f = apply (Self (f . apply))
  where
    apply self@(Self g) = g self
    {-# NOINLINE apply #-}

main :: IO ()
main = do
  print (grow 3 'x')
  putStrLn (wrap 15 ())
  print (toList (fmap succ (Free [Pure 'a', Free [Pure 'b'], Free []])))
  print (fixed (\again n -> if n == 0 then 1 else n * again (n - 1)) (10 :: Int))
