-- | A stable merge sort that makes use of the runs in its input. It is lazy: the first @k@ of @n@
-- elements take O(n + k log n) comparisons.
module Gic.List.Sort (sort, sortBy, sortOn) where

-- | Sorts into ascending order.
sort :: Ord a => [a] -> [a]
sort list = sortBy compare list

-- | Sorts by a key, which is computed once for each element.
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key list = map snd (sortBy (\x y -> compare (fst x) (fst y)) (map keyed list))
  where
    keyed x = let !k = key x in (k, x)

-- | Sorts by some order. Equal elements keep their places relative to each other.
sortBy :: forall a. (a -> a -> Ordering) -> [a] -> [a]
sortBy order list = runs [] list
  where
    after :: a -> a -> Bool
    after x y = case order x y of { GT -> True; _ -> False }

    -- Gathers the runs, last first. Only a strictly falling run may be turned round.
    runs :: [[a]] -> [a] -> [a]
    runs found [] = backward [] found
    runs found [x] = backward [] ([x] : found)
    runs found (x : y : rest)
      | x `after` y = falling found [x] y rest
      | otherwise = rising found [x] y rest

    falling, rising :: [[a]] -> [a] -> a -> [a] -> [a]
    falling found run x (y : rest) | x `after` y = falling found (x : run) y rest
    falling found run x rest = runs ((x : run) : found) rest
    rising found run x (y : rest) | not (x `after` y) = rising found (x : run) y rest
    rising found run x rest = let !turned = turn [x] run in runs (turned : found) rest

    turn :: [a] -> [a] -> [a]
    turn done [] = done
    turn done (x : rest) = turn (x : done) rest

    -- Each round merges neighbours, and so reverses the list of runs.
    backward, forward :: [[a]] -> [[a]] -> [a]
    backward [] [] = []
    backward [] [only] = only
    backward done (second : first : rest) =
      let !both = merge first second in backward (both : done) rest
    backward done [single] = forward [] (single : done)
    backward done [] = forward [] done
    forward [] [only] = only
    forward done (first : second : rest) =
      let !both = merge first second in forward (both : done) rest
    forward done [single] = backward [] (single : done)
    forward done [] = backward [] done

    merge :: [a] -> [a] -> [a]
    merge [] second = second
    merge first [] = first
    merge first@(x : xs) second@(y : ys)
      | x `after` y = y : merge first ys
      | otherwise = x : merge xs second
