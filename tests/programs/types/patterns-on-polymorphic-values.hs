{-# LANGUAGE LambdaCase, MonoLocalBinds, RecordWildCards, ViewPatterns #-}

-- Each pattern instantiates its argument at the variable of the result's forall.
first :: (forall a. [a]) -> (forall b. Maybe b)
first (x : _) = Just x
first [] = Nothing

number :: (forall a. Num a => Maybe a) -> forall b. Num b => b
number (Just x) = x + 1
number Nothing = 0

swapped :: (forall a. Num a => (a, a)) -> forall b. Num b => (b, b)
swapped = \(x, y) -> (y, x)

only :: (forall a. Num a => [a]) -> forall b. Num b => b
only = \case { [x] -> x; _ -> 0 }

sizes :: (forall a. Num a => [a]) -> (Int, Double)
sizes xs = (sum xs, sum xs)

viewed :: (forall a. Num a => [a]) -> Int -> String
viewed (sizes -> pair) 0 = show pair
viewed (length -> count) _ = show count

-- A variable of a pattern binding is as polymorphic as its field.
newtype Picker = Picker (forall a. [a] -> a)
data Tools = Tools { render :: forall a. Show a => a -> String, zero :: forall a. Num a => a, uses :: Int }

both :: Picker -> (Int, Char)
both picker = (pick [1, 2], pick "xy")
  where Picker pick = picker

tools :: Tools
tools = Tools show 0 3

wildcard :: Tools -> String
wildcard given = let Tools {..} = given in render uses ++ render (zero :: Double) ++ render (zero :: Int)

nested :: Maybe (Tools, Picker) -> String
nested given = display (pick "ab") ++ display (pick [count])
  where Just (Tools display _ count, Picker pick) = given

banged :: Tools -> String
banged given = let !(Tools display _ _) = given in display 'a' ++ display ()

recursive :: Tools -> String
recursive given = display count ++ display True
  where (Tools display _ _, count) = (given, if uses given > 9 then count else 7 :: Int)

Tools { render = topLevel, zero = topZero } = tools

main :: IO ()
main = do
  print (first [] :: Maybe Int, number (Just 1) :: Double, swapped (1, 2) :: (Int, Int), only [4] :: Double)
  putStrLn (viewed [1, 2] 0 ++ viewed [1, 2] 1)
  print (both (Picker last))
  mapM_ putStrLn [wildcard tools, nested (Just (tools, Picker head)), banged tools, recursive tools]
  putStrLn (topLevel (topZero :: Int) ++ topLevel (topZero :: Double))
