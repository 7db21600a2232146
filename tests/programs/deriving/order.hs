-- Derived Eq, Ord, Enum, Bounded and Ix, with their failures and their laziness.
import Control.Exception
import Data.Ix

data Day = Mon | Tue | Wed | Thu | Fri deriving (Eq, Ord, Show, Enum, Bounded, Ix)
data Unit = Unit deriving (Eq, Ord, Show, Enum, Bounded, Ix)
data Cell = Cell Day Bool Int deriving (Eq, Ord, Show, Bounded, Ix)
newtype Row = Row Char deriving (Eq, Ord, Show, Bounded, Ix)
data Mixed a = A | B a | C | D a [Mixed a] | E deriving (Eq, Ord, Show)
data Few = Few Int Double | None deriving (Eq, Ord)
data Many = Many Double | M1 | M2 | M3 deriving (Eq, Ord)
newtype Real' = Real' Double deriving (Eq, Ord)
data Empty deriving (Eq, Ord)
data Phantom a = Phantom Int deriving (Eq, Ord)

-- The contexts come from a fixed point over both types.
data Rose a b = Rose a (Forest b a) deriving (Eq, Ord)
newtype Forest a b = Forest [Rose a b] deriving (Eq, Ord)

attempt :: Show a => a -> IO ()
attempt value = (evaluate (length (show value)) >> print value) `catch` \(ErrorCall message) -> putStrLn message

relations :: Ord a => a -> a -> String
relations x y = show (compare x y) ++ [if holds x y then 'y' else '-' | holds <- [(==), (/=), (<), (<=), (>), (>=)]]

main :: IO ()
main = do
  let mixed = [A, B 1, B 2, C, D 1 [], D 1 [A], D 1 [B 0], D 2 [], E] :: [Mixed Int]
      nan = 0 / 0
  mapM_ (\x -> putStrLn (unwords (map (relations x) mixed))) mixed
  putStrLn (unwords [relations x y | x <- [Mon, Fri], y <- [Mon, Wed]])
  putStrLn (unwords [relations (Few 1 nan) (Few 1 0), relations (Few 0 nan) (Few 1 0), relations None (Few 0 0), relations None None])
  putStrLn (unwords [relations (Many nan) (Many 0), relations (Real' nan) (Real' 0), relations (undefined :: Empty) undefined])
  putStrLn (unwords [relations (Phantom 1 :: Phantom (Int -> Int)) (Phantom 2), relations (Rose 'a' (Forest [Rose 1 (Forest [])])) (Rose 'a' (Forest []))])
  print (D 1 undefined == D 2 undefined, compare (D 1 undefined) (D 2 undefined), B undefined < (C :: Mixed Int), max A (B 1), min (Row 'b') (Row 'a'))
  attempt (errorWithoutStackTrace "unit" == Unit)
  print ([Wed ..], [Fri, Wed ..], [Mon, Wed ..], [Tue .. Thu], [Thu .. Tue], [Fri, Thu .. Wed], take 3 [Tue, Tue ..], [Unit ..])
  print (succ Mon, pred Fri, map fromEnum [Mon, Fri], toEnum 3 :: Day)
  mapM_ attempt [succ Fri, pred Mon, toEnum 5, toEnum (-1)]
  attempt (succ Unit)
  print (minBound :: Day, maxBound :: Day, minBound :: Cell, maxBound :: Cell, maxBound :: Row, minBound :: Unit)
  let cells = (Cell Tue False 1, Cell Wed True 2)
  print (range cells)
  print (map (index cells) (range cells), rangeSize cells, rangeSize (snd cells, fst cells), inRange cells (Cell Tue True 3))
  print (range (Tue, Thu), index (Tue, Fri) Thu, map (inRange (Tue, Thu)) [Mon ..], rangeSize (Fri, Mon), range (Row 'a', Row 'c'), range (Unit, Unit))
  mapM_ attempt [index (Tue, Wed) Fri, index cells (Cell Mon False 1), index (Row 'a', Row 'c') (Row 'z')]
