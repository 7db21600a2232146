-- Checks Data.Tree, the exact orders of Data.Graph on seeded random graphs, and the corners of
-- Data.Sequence.
import Control.Applicative
import Control.Exception
import Data.Array
import Data.Foldable
import Data.Graph
import qualified Data.Sequence as Q
import Data.Tree

main :: IO ()
main = trees >> mapM_ graphs [1 .. 8] >> sequences

trees :: IO ()
trees = do
  let grow n = (n, [m | m <- [2 * n, 2 * n + 1], m < 7]) :: (Int, [Int])
      tree = unfoldTree grow 1
      small = Node 1 [Node 2 []] :: Tree Int
      logged n = ([n], grow n)
  putStr (drawForest [fmap show tree, Node "two\nlines" [Node "a\nb" [], Node "" []]])
  print (flatten tree, levels tree, foldTree (\x xs -> x + maximum (0 : xs)) tree, sum tree, Just small, read (show tree) == tree)
  print (fst (unfoldTreeM logged 1), fst (unfoldForestM_BF logged [2, 3]), snd (unfoldTreeM_BF logged 1) == tree)
  print (levels (liftA2 (,) small small), levels (small >>= \x -> Node x [Node (-x) []]), fst (traverse logged tree))
  print (take 3 (levels (unfoldTree (\n -> (n, [n + 1, n + 2])) (0 :: Int))))

graphs :: Int -> IO ()
graphs seed = do
  let rs = map (`mod` 9) (randoms seed)
      arcs = take (6 + seed) (zip rs (drop 50 rs))
      graph = buildG (0, 8) arcs
      nodes = [(toEnum (97 + v) :: Char, 8 - v, [8 - w | w <- graph ! v] ++ [99]) | v <- [0 .. 8]]
      (keyed, describe, vertexOf) = graphFromEdges nodes
      shape :: Show a => Forest a -> String
      shape = concatMap (\(Node x below) -> show x ++ if null below then " " else "(" ++ shape below ++ ")")
  print (elems graph, elems (transposeG graph), elems (indegree graph), elems (outdegree graph))
  print (topSort graph, reverseTopSort graph, reachable graph 1, path graph 2 3, edges keyed, describe 2, map vertexOf [0, 99])
  print (map shape [dff graph, dfs graph [5, 3], scc graph, components graph])
  print (map (shape . bcc) [graph, buildG (0, 8) (arcs ++ [(b, a) | (a, b) <- arcs])], stronglyConnComp nodes)

sequences :: IO ()
sequences = do
  let q = Q.fromList [3, 1, 2] :: Q.Seq Int
      none = Q.empty :: Q.Seq Int
  print (Just q, Q.viewl q, Q.viewr q, read "fromList [1]" :: Q.Seq Int, compare q (Q.sort q), q *> q, q <* Q.take 2 q, q >>= (`Q.replicate` 'x'))
  print (Q.scanl (+) 0 q, Q.scanr1 (+) q, Q.inits q, Q.intersperse 0 q, Q.iterateN 3 (* 2) 1, Q.unfoldl (\n -> if n > 2 then Nothing else Just (n + 1, n)) 0)
  print (Q.zip3 q q (Q.drop 1 q), Q.unzipWith (\x -> (x, -x)) q, Q.replicateA 2 "ab", Q.fromArray (listArray (1, 2 :: Int) "xy"), Q.breakr even q, Q.elemIndexR 1 q)
  print (Q.foldlWithIndex (\s i x -> (i, x) : s) [] q, Q.foldMapWithIndex (\i x -> [i * x]) q, Q.update 1 9 q, Q.update 3 9 q, toList (Q.viewr q))
  print (length (Q.adjust undefined 0 (Q.update 1 undefined (fmap undefined q))), Q.replicate (10 ^ 15) 'x' `Q.index` (10 ^ 14), Q.fromFunction (10 ^ 15) (* 2) `Q.index` (10 ^ 14))
  mapM_ attempt [Q.index q 3, length (Q.replicate (-1) ()), length (Q.cycleTaking 1 none), length (Q.chunksOf 0 q), length (Q.scanl1 (+) none), foldr1 (+) none, length (Q.adjust' (const (error "strict")) 0 q)]

randoms :: Int -> [Int]
randoms = map (`div` 16) . drop 3 . iterate (\s -> s * 48271 `mod` 2147483647)

-- Prints a value, or the message of the error that showing it raises.
attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \(ErrorCall message) -> putStrLn message
