{-# LANGUAGE GADTs #-}
newtype Action a = Action (forall m. Monad m => m a) deriving Functor
data Mixed a = Mixed (forall b. Show b => b -> a) (Int -> forall m. Applicative m => m (a, Int)) deriving Functor
newtype Needs f a = Needs (Functor f => f a) deriving Functor
newtype Counted a = Counted (forall n. Num n => Either n a) deriving (Functor, Foldable)
data Fixed a = Fixed (forall b. b ~ Int => Either b a) (Show Int => [a]) a deriving (Functor, Foldable, Traversable)

main :: IO ()
main = do
  case fmap (+ 1) (Action (return (1 :: Int))) of Action m -> m >>= print
  case fmap length (Mixed show (\n -> pure ("ab", n))) of Mixed f g -> g (f True) >>= print
  case fmap not (Needs [True]) of Needs xs -> print xs
  print (sum (fmap (* 2) (Counted (Right (4 :: Int)))), null (Counted (Left 1)))
  fixed <- traverse (\x -> x + 1 <$ print x) (Fixed (Right 1) [2, 3] (4 :: Int))
  print (foldr (:) [] fixed)
