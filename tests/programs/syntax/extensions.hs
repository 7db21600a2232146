{-# OPTIONS_GHC -Wall -XLambdaCase #-}
{-# language BangPatterns, BinaryLiterals, BlockArguments, EmptyCase, HexFloatLiterals, ImportQualifiedPost,
             -- A comment may be among the names.
             KindSignatures, MultiWayIf, NamedFieldPuns, NegativeLiterals, NPlusKPatterns, NumericUnderscores,
             PostfixOperators, RankNTypes, RecordWildCards, ScopedTypeVariables, StandaloneKindSignatures,
             TupleSections, TypeApplications, TypeOperators, UnicodeSyntax, ViewPatterns #-}
-- The extensions that are only syntax.
module Main where

import Control.Monad (forM_, when)
import Data.Char qualified as Char
import Data.Kind (Type)

data Point = Point {x, y :: Int, label :: String} deriving Show

data Never

type (+) :: Type -> Type -> Type
type a + b = Either a b
infixr 5 +

newtype Wrap (f :: * -> *) a = Wrap (f a)

absurd :: Never -> a
absurd never = case never of {}

describe :: Int + Never + Char -> String
describe = \case
  Left n -> if | n < 0 -> "negative"
               | n > 9 -> if | even n -> "even"
                             | otherwise -> "odd"
               | otherwise -> "digit"
  Right (Left never) -> absurd never
  Right (Right (Char.toUpper -> c)) -> [c]

shift :: Point -> Point
shift Point {x = old, ..} = let x = old + y in Point {..}

rename :: String -> Point -> Point
rename label point@Point {y} = point {label, x = y}

factorial :: Int -> Int
factorial 0 = 1
factorial (n + 1) = (n + 1) * factorial n

(!) :: Int -> Int
(!) = factorial

pairs ∷ ∀ a. Show a ⇒ [a] → [String]
pairs values = [text | value ← values, let text = render value]
  where render :: a -> String
        render (v :: b) = show ([v, v] :: [b])

apply :: (a -> b) -> a -> b
apply f (f -> !result) = result

main :: IO ()
main = do
  forM_ [Left -1, Left 10, Left 11, Left 3, Right (Right 'q')] \value -> putStrLn (describe value)
  when True do print (shift (Point 1 2 "p"), rename "q" (Point 1 2 "p"))
  let Point {..} = Point 7 8 "let"
      Wrap wrapped = Wrap (Just 'w')
  print (x, y, label, wrapped, (4 !))
  print (0b101, 1_000_000, 0x_ff, 1_0.2_5e+0_1, 0x1.8p1, 0x1p-2, abs -3, -7 `mod` 3)
  print (map (,'a',) [1, 2] <*> [True], pairs "ab", read @Int "12", apply succ 1)
