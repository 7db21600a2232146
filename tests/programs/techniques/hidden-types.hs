{-# LANGUAGE DataKinds, ExistentialQuantification, FlexibleContexts, GADTs, GeneralizedNewtypeDeriving #-}
{-# LANGUAGE KindSignatures, RankNTypes, ScopedTypeVariables, TypeApplications, TypeOperators #-}

-- What the typed transformations must carry through: polymorphic arguments and fields, hidden and
-- refined types, newtypes around functions, and the instances that the compiler provides.
import Control.Exception
import Control.Monad.ST
import Data.Coerce
import Data.Foldable (foldl', foldr')
import Data.STRef
import Data.Typeable
import GHC.Records

pair :: (forall a. [a] -> [a]) -> ([Int], String)
pair f = (f [1, 2, 3], f "abc")

later :: Int -> forall a. a -> [a]
later n = replicate n

newtype Church = Church (forall a. (a -> a) -> a -> a)

times :: Church -> Church -> Church
times (Church m) (Church n) = Church (m . n)

data Machine = forall state. Machine state (state -> state) (state -> String)

run :: Machine -> String
run (Machine state step display) = display (step (step state))

data Term a where
  Number :: Int -> Term Int
  Function :: (a -> b) -> Term (a -> b)
  Call :: Term (a -> b) -> Term a -> Term b
  Both :: Term a -> Term b -> Term (a, b)

-- The local functions are well typed only under their branches' equations.
value :: Term a -> a
value (Number n) = let twice k = k + n in twice n
value (Function f) = \x -> f x
value (Call f x) = value f (value x)
value (Both a b) = (\x -> (x, value b)) (value a)

data Z
data S n

data Vector n a where
  Nil :: Vector Z a
  Cons :: a -> Vector n a -> Vector (S n) a

zipped :: (a -> b -> c) -> Vector n a -> Vector n b -> [c]
zipped _ Nil Nil = []
zipped f (Cons x xs) (Cons y ys) = f x y : zipped f xs ys

newtype Age = Age Int deriving (Eq, Ord, Show, Num)

newtype Counter = Counter (Int -> (Int, Counter))

counter :: Int -> Counter
counter total = Counter (\n -> (total + n, counter (total + n)))

feed :: Counter -> [Int] -> [Int]
feed _ [] = []
feed (Counter step) (n : rest) = let (total, next) = step n in total : feed next rest

newtype Rose = Rose [Rose] deriving (Eq, Ord)

newtype Fix f = In (f (Fix f))

fold :: Functor f => (f a -> a) -> Fix f -> a
fold step (In layer) = step (fmap (fold step) layer)

data Nested a = Flat a | Nest (Nested (a, a))

-- Polymorphic recursion that involves no function value.
depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest inner) = 1 + depth inner

data Two a = Two a a

-- Each default strict fold uses a lazy one at a larger type, and has the type of the other lazy one.
instance Foldable Two where
  foldMap f (Two x y) = f x <> f y

data Box a = Box {content :: a, change :: a -> a}

changed :: (HasField "content" r a, HasField "change" r (a -> a)) => r -> a
changed r = getField @"change" r (getField @"content" r)

same :: a ~ Int => a -> [Int]
same x = map (\y -> x + y) [x, 1]

data Trouble = Trouble Int deriving (Show)

instance Exception Trouble

main :: IO ()
main = do
  print (pair reverse, pair (take 1))
  let three = later 3 in print (three 'x')
  let two = Church (\f -> f . f)
  case times two two of Church n -> print (n (+ 1) (0 :: Int), n ('s' :) "")
  mapM_ (putStrLn . run) [Machine (1 :: Int) (* 3) show, Machine not (. not) (\f -> show (f True))]
  print (value (Both (Call (Function show) (Number 4)) (foldr Call (Number 1) [Function succ])))
  print (map (value . Number) [1, 2], zipped (,) (Cons 'a' (Cons 'b' Nil)) (Cons 1 (Cons (2 :: Int) Nil)))
  print (map (coerce ((+ 1) :: Int -> Int) :: Age -> Age) [3, 2 * 2])
  print (feed (counter 0) [1, 2, 3])
  print (Rose [Rose []] == Rose [Rose []], compare (Rose [Rose []]) (Rose []))
  print (fold (maybe (0 :: Int) (+ 1)) (In (Just (In (Just (In Nothing))))))
  print (depth (Nest (Nest (Flat ((not, id), (id, not))))))
  print (foldl' (flip (:)) "" (Two 'a' 'b'), foldr' (:) "" (Two 'c' 'd'))
  print (changed (Box 'a' succ), changed (Box "ab" reverse), same 20)
  print (typeOf (Just [()]), fmap ($ True) (cast not :: Maybe (Bool -> Bool)), cast 'x' :: Maybe Int)
  print (runST (newSTRef succ >>= \r -> modifySTRef r (. succ) >> fmap ($ 'a') (readSTRef r)))
  print (const undefined `seq` ())
  (evaluate (throw (Trouble 7)) >>= putStrLn) `catch` \(Trouble n) -> print n
