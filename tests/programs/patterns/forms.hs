-- Each form of pattern and guard, with falling through.
{-# LANGUAGE GADTs, LambdaCase, MultiWayIf, NPlusKPatterns, RecordWildCards, ViewPatterns #-}
import Data.Ratio

data Tree a = Leaf | Node (Tree a) a (Tree a)
data Colour = Red | Black deriving Show
data Balanced = E | T Colour Balanced Int Balanced
data Shape = Circle {radius :: Int} | Box {width, height :: Int}
newtype Age = Age Int
newtype Nest a = Nest (Maybe (Nest a, a))

data Term a where
  Number :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Both :: Term a -> Term b -> Term (a, b)
  First :: Term (a, b) -> Term a
  Same :: (Eq a, Show a) => Term a -> Term a -> Term Bool

data Some = forall a. (Show a, Ord a) => Some a [a]

run :: Term a -> a
run (Number n) = n
run (Truth b) = b
run (First (Both a _)) = run a
run (Both a b) = (run a, run b)
run (First pair) = fst (run pair)
run (Same (Number 0) (Number 0)) = True
run (Same a@(Truth _) b) = run a && run b
run (Same a b) = run a == run b

zero :: Term a -> a -> String
zero (Number _) 0 = "zero"
zero (Truth _) False = "false"
zero (Both a _) (x, _) = "first " ++ zero a x
zero _ _ = "other"

-- Clauses that share a constructor share its hidden type and its dictionaries.
describe :: Some -> String
describe (Some x []) = show x
describe (Some x [y]) | x < y = "rising " ++ show [x, y]
describe (Some x (maximum -> y)) | x == y = "peak"
describe (Some _ ys) = let zs = reverse ys in show zs

insert :: Int -> Balanced -> Balanced
insert x = blacken . go
  where
    blacken (T _ a y b) = T Black a y b
    go E = T Red E x E
    go t@(T c a y b) | x < y = mend c (go a) y b | x > y = mend c a y (go b) | otherwise = t
    mend Black (T Red (T Red a p b) q c) r d = T Red (T Black a p b) q (T Black c r d)
    mend Black (T Red a p (T Red b q c)) r d = T Red (T Black a p b) q (T Black c r d)
    mend Black a p (T Red (T Red b q c) r d) = T Red (T Black a p b) q (T Black c r d)
    mend Black a p (T Red b q (T Red c r d)) = T Red (T Black a p b) q (T Black c r d)
    mend c a y b = T c a y b

draw :: Balanced -> String
draw E = "."
draw (T (show -> c : _) a y b) = "(" ++ draw a ++ c : show y ++ draw b ++ ")"

big :: Integer -> String
big 0 = "zero"
big (-1) = "minus one"
big 9223372036854775807 = "greatest"
big 9223372036854775808 = "beyond"
big (-9223372036854775808) = "least"
big (-9223372036854775809) = "below"
big 1 = "one"
big _ = "other"

overloaded :: (Eq a, Fractional a) => a -> Int
overloaded 0 = 0
overloaded 0.5 = 1
overloaded (-2) = 2
overloaded 1e3 = 3
overloaded _ = 4

double :: Double -> Int
double 0 = 0
double (-1.5) = 1
double _ = 2

word :: Word -> Int
word 18446744073709551615 = 1
word 0 = 2
word _ = 3

factorial :: Integral a => a -> a
factorial (n + 1) = (n + 1) * factorial n
factorial _ = 1

classify :: [(String, Int)] -> String -> String
classify table key
  | Just n <- found, n > limit, let m = n * 2, m < 100 = "large " ++ show m
  | Just 0 <- found = "nothing"
  where
    found = lookup key table
    limit = length key
classify _ ('x' : rest) | [_] <- rest = "short x"
classify [] _ = "no table"
classify _ key = case key of
  c : _ | c > 'm' -> "late" where _unused = ()
  _ | null key -> "blank"
    | otherwise -> "early"

area :: Shape -> Int
area Circle {radius = 0} = 0
area Box {height = 1, ..} = width
area Circle {..} = 3 * radius * radius
area Box {..} = width * height

stage :: Age -> Age -> String
stage (Age 0) _ = "newborn"
stage _ (Age 0) = "parent"
stage whole@(Age n) (Age m) | n == m, Age 40 <- whole = "forty"
stage _ _ = "other"

depth :: Nest a -> Int
depth (Nest (Just (Nest (Just (inner, _)), _))) = 2 + depth inner
depth (Nest (Just _)) = 1
depth (Nest Nothing) = 0

applied :: (Int -> Maybe Int) -> Int -> (Int, Int) -> Int
applied f (f -> Just n) ((+ n) . fst -> 10) = n
applied _ _ (a, subtract a -> b) = b

-- One pass, with the minimum fed back in.
flatten :: Tree Int -> Tree Int
flatten tree = result
  where
    (result, least) = go tree
    go Leaf = (Leaf, maxBound)
    go (Node a x b) = let { (a', m) = go a; (b', n) = go b } in (Node a' least b', minimum [m, x, n])

toList :: Tree a -> [a]
toList = \case { Leaf -> []; Node a x b -> toList a ++ x : toList b }

evens, odds :: [Int]
(evens, odds@(~(firstOdd : _))) = (0 : map (+ 1) odds, map (+ 1) evens)
[low, high] | firstOdd > 5 = "no" | otherwise = "az"
(identity, Just constant) = (\x -> x :: Int, Just 'k')

main :: IO ()
main = do
  let pair = Both (Number 1) (Truth True)
  print (run (First pair), run (First (First (Both pair pair))), run (Same pair pair), run (Same (Number 0) (Number 1)))
  print [zero (Number 1) 0, zero (Truth True) False, zero pair (0, True), zero pair (1, False)]
  mapM_ (putStrLn . describe) [Some 'a' [], Some 1 [2], Some 2 [1, 2], Some "b" ["a"], Some True [False, False]]
  putStrLn (draw (foldr insert E [5, 1, 9, 3, 7, 2, 8, 6, 4]))
  print (map big [0, -1, 1, 2 ^ 63 - 1, 2 ^ 63, -2 ^ 63, -2 ^ 63 - 1, 2 ^ 64])
  print (map overloaded [0, 1 % 2, -2, 1000, 7 :: Rational], map overloaded [-0, 0.5, 0 / 0 :: Float])
  print (map double [0, -0, -1.5, 0 / 0], map word [maxBound, 0, 1], factorial 20 :: Int, factorial (-3) :: Integer)
  print [classify [("ab", 9), ("xy", 70), ("z", 0)] key | key <- ["ab", "xy", "z", "zz", "", "b"]]
  print (classify [] "b", map area [Circle 0, Circle 2, Box 3 1, Box 3 4])
  print [stage (Age a) (Age b) | (a, b) <- [(0, 0), (1, 0), (40, 40), (41, 41)]]
  print (map depth (take 5 (iterate (\n -> Nest (Just (n, ()))) (Nest Nothing))))
  print (applied Just 4 (6, 0), applied Just 4 (7, 9), applied (const Nothing) 4 (6, 0))
  print (toList (flatten (Node (Node Leaf 4 Leaf) 2 (Node Leaf 7 Leaf))))
  print (take 3 evens, take 3 odds, low, high, identity 1, constant)
  print ([x | Just (x, True) <- [Just (1, True), Nothing, Just (2, False), Just (3, True)]], do { [x] <- Just "ab"; pure x })
  print [(if | n < 0 -> 'n' | Just c <- lookup n [(1, 'a')] -> c | otherwise -> '?') | n <- [-1, 1, 2]]
  print [case c of { '\0' -> 0; 'é' -> 1; '\1114111' -> 2; '\55296' -> 3; _ -> 4 } | c <- "\0é\1114111\55296e"]
