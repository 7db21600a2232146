-- Checks higher ranks, GADTs, records that change type, kind polymorphism, Coercible and Typeable.
{-# LANGUAGE DerivingVia, GADTs, GeneralizedNewtypeDeriving, KindSignatures, PolyKinds, RankNTypes #-}
{-# LANGUAGE FlexibleContexts, ScopedTypeVariables, StandaloneDeriving, TypeApplications, TypeOperators #-}
import Control.Monad.ST
import Control.Monad.State
import Data.Coerce
import Data.Functor.Compose
import Data.Kind (Type)
import Data.Monoid
import Data.STRef
import Data.Typeable

type f ~> g = forall x. f x -> g x

data Free f a = Done a | forall x. Step (f x) (x -> Free f a)
data Command a where
  Push :: Int -> Command ()
  Top :: Command Int

interpret :: Monad m => (f ~> m) -> Free f a -> m a
interpret _ (Done a) = pure a
interpret run (Step command next) = run command >>= interpret run . next

stack :: Command ~> State [Int]
stack (Push n) = modify (n :)
stack Top = gets head

later :: Int -> forall a. Show a => a -> String
later n x = concat (replicate n (show x))

data Zero
data Next n
data Vector :: Type -> Type -> Type where
  Nil :: Vector Zero a
  (:>) :: { front :: a, back :: Vector n a } -> Vector (Next n) a
infixr 5 :>
deriving instance Eq a => Eq (Vector n a)

zipped :: Vector n a -> Vector n b -> [(a, b)]
zipped Nil Nil = []
zipped (x :> xs) (y :> ys) = (x, y) : zipped xs ys

data Equal a b where Equal :: Equal a a

inject :: Equal (f a) (g b) -> Equal a b
inject Equal = Equal

data Tag a = a ~ Int => IsInt | (a ~ Double, Show a) => IsDouble

sample :: Tag a -> a -> (a, String)
sample IsInt 0 = (42, "zero")
sample IsInt n = (n + 1, show [n])
sample IsDouble x = let half y = y / 2 in (half x, show (Just x))

data Pair a b c = Pair { left :: a, right :: b, both :: [a] } | Single { right :: b } deriving Show
data Counter = forall s. Counter { label :: String, seed :: s, display :: s -> String }
newtype Wrap a = Wrap { unwrap :: a } deriving Show
newtype Apply f a = Apply (f a)
newtype Natural = Natural { natural :: forall a. [a] -> Maybe a }

newtype Age = Age Int deriving stock Show deriving newtype (Eq, Ord, Num) deriving (Semigroup, Monoid) via Sum Int
newtype Stack m a = Stack (StateT [Int] m a) deriving newtype (Functor, Applicative, Monad, MonadState [Int])

under :: Coercible a b => (b -> b) -> [a] -> [a]
under f = coerce (map f)

main :: IO ()
main = do
  print (runState (interpret stack (Step (Push 3) (\() -> Step Top (Done . (* 2))))) [])
  print (later 2 'x', runST $ do { r <- newSTRef 1; modifySTRef r (+ 1); readSTRef r })
  let vector = 'a' :> 'b' :> Nil
  print (zipped vector (1 :> 2 :> Nil), front (back vector), vector == vector)
  print (case inject (Equal :: Equal [Int] [Int]) of Equal -> sample IsInt 0, sample IsInt 1, sample IsDouble 3)
  print ((Pair 1 'r' [2]) { right = "s" }, (Pair 1 'r' [2]) { left = (), both = [] }, (Single ()) { right = 1 } :: Pair () Int ())
  case (Counter "a" 1 show) { label = "b" } of Counter name s shown -> putStrLn (name ++ shown s)
  let Natural pick = Natural (foldr (const . Just) Nothing)
  print ((Wrap 'a') { unwrap = True }, pick "x", pick [()], natural (Natural (const Nothing)) "y")
  print (mconcat [Age 1, 2], coerce [Age 3] :: [Int], under (+ (1 :: Int)) [Age 1], getSum (coerce ((+) @Int) (Age 1) (Age 2)) :: Int)
  case modify (1 :) >> gets length of Stack run -> runStateT run [] >>= print
  let Apply (Compose wrapped) = Apply (Compose [Just 'c'])
      Apply proxy = Apply (Proxy :: Proxy Maybe)
  print (wrapped, typeRep proxy, typeOf (Wrap [Age 1], not), cast 'a' :: Maybe Char, cast 'a' :: Maybe Age)
