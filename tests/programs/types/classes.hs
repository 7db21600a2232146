-- Checks superclasses, defaults, overlap, equality constraints, constraint kinds and recursive dictionaries.
{-# LANGUAGE AllowAmbiguousTypes, ConstraintKinds, DefaultSignatures, DeriveAnyClass, DerivingStrategies #-}
{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies, GADTs, InstanceSigs, KindSignatures #-}
{-# LANGUAGE RankNTypes, ScopedTypeVariables, StandaloneDeriving, TypeApplications, UndecidableInstances #-}
import Data.Kind (Constraint, Type)
import GHC.Stack (HasCallStack)

class Describe a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe x = "<" ++ show x ++ ">"
  describeAll :: [a] -> String
  describeAll xs = unwords (map one xs) where one :: a -> String; one = describe

instance Describe Int
instance Describe Char where describe = pure
instance {-# OVERLAPPABLE #-} Describe a => Describe [a] where describe xs = "[" ++ describeAll xs ++ "]"
instance Describe String where describe = show
instance (Describe a, Describe b) => Describe (a, b) where
  describe :: (a, b) -> String
  describe (x, y) = left x ++ describe y where left :: a -> String; left = describe

data Box a = Box a Int deriving stock Show deriving anyclass Describe

newtype Fix f = Fix (f (Fix f))
deriving instance Show (f (Fix f)) => Show (Fix f)
deriving instance Eq (f (Fix f)) => Eq (Fix f)

data Zero
data Next n
class Count n where count :: Int
instance Count Zero where count = 0
instance Count n => Count (Next n) where count = 1 + count @n
class Add a b c | a b -> c
instance Add Zero b b
instance Add a b c => Add (Next a) b (Next c)
class Multiply a b c | a b -> c
instance Multiply Zero b Zero
instance (Multiply a b c, Add b c d) => Multiply (Next a) b d
type Two = Next (Next Zero)

times :: forall a b c. (Multiply a b c, Count c) => Int
times = count @c

class Collect r where collect :: [Int] -> r
instance a ~ Int => Collect [a] where collect = reverse
instance (a ~ Int, Collect r) => Collect (a -> r) where collect xs x = collect (x : xs)

class (a ~ b, Show a) => Same a b
instance Same Bool Bool

both :: Same a b => a -> b -> String
both x y = show [x, y]

cast :: a ~ [b] => a -> Maybe b
cast (x : _) = Just x
cast [] = Nothing

type Number a = (Show a, Num a, Ord a)
data Some (c :: Type -> Constraint) = forall a. c a => Some a
data Proof c = c => Proof

bigger :: (HasCallStack, Number a) => a -> String
bigger x = show (max x 10)

with :: Proof c -> (c => r) -> r
with Proof r = r

viaProof :: Proof (Show a, Eq a) -> a -> String
viaProof proof x = with proof (show (x, x == x))

class Nullary where constant :: Int
instance Nullary where constant = 7

class Shape f where
  size :: Num n => f a -> n
  pairs :: (Eq a, Show b) => f a -> a -> b -> String
instance Shape [] where
  size = fromIntegral . length
  pairs xs x y = show (x `elem` xs, y)

main :: IO ()
main = do
  mapM_ putStrLn [describe [1, 2 :: Int], describe "ab", describe ["a", "b"], describe ('x', Box True 1)]
  let nested = Fix [Fix [], Fix [Fix []]]
  print (nested, nested == nested)
  print (times @(Next Two) @Two, take 3 (collect [] 1 2 3), both True False, cast "xy")
  print ([show x | Some x <- [Some 'a', Some [()] :: Some Show]], bigger 2.5, viaProof Proof 'p')
  print (constant, size "abc" / 2, pairs "abc" 'b' ())
