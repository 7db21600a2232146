-- Which undefined part a match reaches first, and which it never touches.
{-# LANGUAGE LambdaCase, ViewPatterns #-}
import Control.Exception

data Pair = Pair {left :: Bool, right :: Bool}
data Strict = Strict !Int Int
newtype Wrap = Wrap Bool
data Void

boom :: String -> a
boom = errorWithoutStackTrace

attempt :: Show a => String -> a -> IO ()
attempt name value = do
  outcome <- try (evaluate (length (show value)))
  putStrLn $ name ++ ": " ++ case outcome of
    Right _ -> show value
    Left e | Just (PatternMatchFail _) <- fromException e -> "no match"
           | otherwise -> "reached " ++ show e

diagonal :: Bool -> Bool -> Bool -> Int
diagonal _ False True = 1
diagonal False True _ = 2
diagonal True _ False = 3
diagonal _ _ _ = 4

backwards :: Pair -> Int
backwards Pair {right = True, left = True} = 1
backwards (Pair False _) = 2
backwards Pair {} = 3

banged :: Bool -> Int -> Int
banged True _ = 0
banged _ !_ = 1

wrapped, wrappedBang :: Wrap -> Int
wrapped (Wrap _) = 1
wrappedBang (Wrap !_) = 1

lazily :: Bool -> (Int, Maybe Int) -> Int
lazily use ~(a, Just b) = if use then a else const 0 b

nestedLazy :: (Int, (Int, Int)) -> Int
nestedLazy ~(a, ~(_, _)) = a

keyword :: String -> Int
keyword "if" = 1
keyword "in" = 2
keyword "infix" = 3
keyword ('i' : 'x' : _) = 4
keyword "else" = 5
keyword "" = 6
keyword "e" = 7
keyword _ = 0

viewed :: Int -> Bool -> Int
viewed _ True = 0
viewed (even -> True) _ = 1
viewed (const 2 -> n) _ = n

strictGuard, strictWhere :: Int -> Bool -> Int
strictGuard x go | go, let !_ = x, False = 1
strictGuard _ _ = 2
strictWhere x go | go = 1 where !_y = x
strictWhere _ _ = 2

main :: IO ()
main = do
  attempt "skips a column" (diagonal (boom "a") False True)
  attempt "second first" (diagonal (boom "a") (boom "b") (boom "c"))
  attempt "third unused" (diagonal False True (boom "c"))
  attempt "falls to first" (diagonal (boom "a") False False)
  attempt "record order" (backwards (Pair (boom "left") (boom "right")))
  attempt "record then plain" (backwards (Pair False False), backwards (Pair True False))
  attempt "empty braces" (case boom "whole" of Pair {} -> ())
  attempt "bang unreached" (banged True (boom "n"))
  attempt "bang reached" (banged False (boom "n"))
  attempt "newtype" (wrapped (boom "w"))
  attempt "newtype bang" (wrappedBang (boom "w"))
  attempt "wildcard case" (case boom "x" of _ -> ())
  attempt "variable case" (case boom "x" of y -> const () y)
  attempt "empty case" (case (boom "void" :: Void) of {} :: ())
  attempt "empty lambda" ((\case {}) (boom "void" :: Void) :: ())
  attempt "strict field" (case Strict (boom "field") 1 of Strict _ n -> n)
  attempt "lazy unused" (lazily False (boom "pair"))
  attempt "lazy matches all" (lazily True (1, Nothing))
  attempt "lazy in lazy" (nestedLazy (1, boom "inner"))
  attempt "as over lazy" (let f whole@(~(_, _)) = const 1 whole in f (boom "p"))
  attempt "bang over lazy" (let f !(~(_, _)) = 1 in f (boom "p"))
  attempt "lazy over bang" (let f ~(!_, b) = b in f (boom "first", 1))
  attempt "keywords" (map keyword ["if", "in", "inf", "infix", "infixl", "ix", "ixy", "else", "", "e", "el"])
  attempt "string prefix" (keyword ('z' : boom "tail"), keyword ('i' : 'x' : boom "tail"))
  attempt "string end" (keyword ('i' : 'f' : boom "tail"))
  attempt "list spine" (case [boom "x", boom "y"] of { [_] -> 1; [_, _, _] -> 3; [_, _] -> 2 })
  attempt "list element" (case boom "x" : boom "tail" of { [True] -> 1; _ -> 0 })
  attempt "view unreached" (viewed (boom "n") True, viewed 2 False, viewed 3 False)
  attempt "view reached" (viewed (boom "n") False)
  attempt "guard unreached" (strictGuard (boom "x") False)
  attempt "guard reached" (strictGuard (boom "x") True)
  attempt "where comes first" (strictWhere (boom "x") False)
  attempt "partial application" (let f True y = y in f (boom "x") `seq` ())
  attempt "lambda" ((\(Just x) y -> x + y) Nothing `seq` ())
  attempt "let" (let Just x = Nothing :: Maybe Int in const 1 x)
  attempt "let as" (let whole@(_ : _) = [] :: [Int] in whole)
  attempt "let checks all" (let (a, 1) = (5, 2) in a)
  attempt "strict let" (let !(_, _) = boom "pair" in 1)
  attempt "strict let, lazy fields" (let !(Just x) = Just (boom "x") in const 1 x)
  attempt "strict let fails" (let !(Just _) = Nothing in 1)
  attempt "inner bang" (let (!_, b) = (boom "first", 2) in b)
  attempt "inner bang unused" (let (!_, _) = (boom "first", 2) in 3)
