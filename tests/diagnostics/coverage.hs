{-# LANGUAGE GADTs, LambdaCase, MultiWayIf, ViewPatterns #-}
module Coverage where

data Colour = Red | Green | Blue | Cyan | Magenta | Yellow
data Expr = Number Int | Expr :+ Expr
newtype Flag = Flag (Maybe Bool)

lists :: [Maybe a] -> (Bool, ()) -> Int
lists [] _ = 0
lists [Just _] (True, _) = 1
lists (_ : _ : _) _ = 2

many :: Colour -> Int
many Red = 0

operators :: Expr -> Flag -> Int
operators (Number 0) _ = 0
operators (_ :+ _) (Flag (Just True)) = 1

answer :: String -> Bool
answer = \case
  "yes" -> True
  [] -> False
  'y' : _ -> False
  "yo" -> True

sign :: Int -> Int
sign n
  | n < 0 = -1
  | n > 0 = 1

choice :: Bool -> Int
choice b = if | not b -> 0

late :: Maybe Int -> Int
late (Just n)
  | n > 0 = 1
  | otherwise = 2
  | n < 0 = 3
late _ = 4
late Nothing = 5

data Tag a where
  IsInt :: Tag Int
  IsBool :: Tag Bool
  IsList :: Show a => Tag a -> Tag [a]

refined :: Tag a -> Tag a -> Int
refined IsInt IsInt = 0
refined IsBool IsBool = 1
refined (IsList IsInt) (IsList IsInt) = 2

empty :: Maybe a -> b
empty m = case m of {}

-- The rest is complete.

data Void
data Strictly = Fine | Never !Void

absurd :: Void -> a
absurd v = case v of {}

strictly :: Strictly -> Int
strictly Fine = 0

nested :: Tag a -> Tag a -> Int
nested IsBool other = case other of IsBool -> 0
nested _ _ = 1

guards :: Maybe Int -> Bool -> Int
guards m b
  | Just n <- m, b = n
  | False <- b = 1
  | Nothing <- m = 2

views :: [a] -> Int
views (reverse -> []) = 0
views (reverse -> _ : _) = 1

overloaded :: (Eq a, Num a) => a -> (Int, Int) -> Int
overloaded 0 ~(1, _) = 0
overloaded _ p | (a, _) <- id p = a
