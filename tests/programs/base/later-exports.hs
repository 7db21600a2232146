import Control.Applicative (asum)

newtype Pair a = Pair (a, a)
  deriving (Show, Functor)

instance Applicative Pair where
  pure x = Pair (x, x)
  liftA2 f (Pair (a, b)) (Pair (c, d)) = Pair (f a c, f b d)

main :: IO ()
main = print (asum [Nothing, Just 'a'], liftA2 (+) (Pair (1, 2)) (pure 10))
