-- | Directed graphs, and King and Launchbury's algorithms on their depth-first forests. Each takes
-- linear time, unless it has to sort keys.
module Data.Graph
  ( Graph, Bounds, Edge, Vertex, Table
    -- * Building
  , graphFromEdges, graphFromEdges', buildG, transposeG
    -- * Properties
  , vertices, edges, outdegree, indegree
    -- * Algorithms
  , dfs, dff, topSort, reverseTopSort, components, scc, bcc, reachable, path
    -- * Strongly connected components of keyed nodes
  , SCC (..), stronglyConnComp, stronglyConnCompR, flattenSCC, flattenSCCs
    -- * Trees
  , Tree (Node), Forest
  ) where

import Data.Array
import Data.Foldable (foldl')
import Data.Functor.Classes
import Data.List (sortOn)
import Data.Maybe (mapMaybe)
import Data.Tree
import Gic.NFData
import Gic.Prim (newBytes, read8, runIO, write8)

type Vertex = Int

-- | A value for each vertex.
type Table a = Array Vertex a

-- | The successors of each vertex.
type Graph = Array Vertex [Vertex]

type Edge = (Vertex, Vertex)

-- | The least and greatest vertex.
type Bounds = (Vertex, Vertex)

-- | A strongly connected component: a vertex on no cycle, or the vertices of overlapping cycles.
data SCC vertex = AcyclicSCC vertex | CyclicSCC [vertex]
  deriving (Eq, Show, Read, Functor, Foldable, Traversable)

instance Eq1 SCC where
  liftEq equal (AcyclicSCC x) (AcyclicSCC y) = equal x y
  liftEq equal (CyclicSCC xs) (CyclicSCC ys) = liftEq equal xs ys
  liftEq _ _ _ = False

instance Show1 SCC where
  liftShowsPrec one _ precedence (AcyclicSCC x) = showsUnaryWith one "AcyclicSCC" precedence x
  liftShowsPrec _ many precedence (CyclicSCC xs) =
    showsUnaryWith (const many) "CyclicSCC" precedence xs

instance NFData a => NFData (SCC a) where
  rnf = rnf . flattenSCC

-- | The vertices of a component.
flattenSCC :: SCC vertex -> [vertex]
flattenSCC (AcyclicSCC vertex) = [vertex]
flattenSCC (CyclicSCC members) = members

flattenSCCs :: [SCC a] -> [a]
flattenSCCs = concatMap flattenSCC

-- | The components of nodes that each have a key and the keys of their successors, with successors
-- first. Unknown keys are ignored.
stronglyConnComp :: Ord key => [(node, key, [key])] -> [SCC node]
stronglyConnComp = map (fmap (\(node, _, _) -> node)) . stronglyConnCompR

-- | Like 'stronglyConnComp', but keeps the keys.
stronglyConnCompR :: Ord key => [(node, key, [key])] -> [SCC (node, key, [key])]
stronglyConnCompR nodes = map (fmap describe . classify) (scc graph)
  where
    (graph, describe) = graphFromEdges' nodes
    classify (Node vertex []) | vertex `notElem` graph ! vertex = AcyclicSCC vertex
    classify tree = CyclicSCC (flatten tree)

-- | Numbers nodes in the order of their keys. Gives the graph, the node of each vertex, and the
-- vertex of each key. Unknown keys are ignored.
graphFromEdges ::
  Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]), key -> Maybe Vertex)
graphFromEdges nodes = (fmap (\(_, _, targets) -> mapMaybe vertexOf targets) table, (table !), vertexOf)
  where
    table = listArray (0, length nodes - 1) (sortOn keyOf nodes)
    keyOf (_, key, _) = key
    vertexOf key = uncurry search (bounds table)
      where
        search low high
          | low > high = Nothing
          | otherwise =
              let middle = (low + high) `quot` 2
               in case compare key (keyOf (table ! middle)) of
                    LT -> search low (middle - 1)
                    EQ -> Just middle
                    GT -> search (middle + 1) high

graphFromEdges' :: Ord key => [(node, key, [key])] -> (Graph, Vertex -> (node, key, [key]))
graphFromEdges' nodes = let (graph, describe, _) = graphFromEdges nodes in (graph, describe)

-- | The graph with the given edges. Each vertex lists its later edges first.
buildG :: Bounds -> [Edge] -> Graph
buildG = accumArray (\targets target -> target : targets) []

-- | The graph with every edge reversed.
transposeG :: Graph -> Graph
transposeG graph = buildG (bounds graph) (reversedEdges graph)

reversedEdges :: Graph -> [Edge]
reversedEdges graph = [(to, from) | (from, to) <- edges graph]

vertices :: Graph -> [Vertex]
vertices = indices

edges :: Graph -> [Edge]
edges graph = [(from, to) | (from, targets) <- assocs graph, to <- targets]

-- | The number of edges from, or to, each vertex.
outdegree, indegree :: Graph -> Array Vertex Int
outdegree = fmap length
indegree graph = accumArray (+) 0 (bounds graph) [(to, 1) | (_, to) <- edges graph]

-- | The depth-first forest from some vertices, tried in order.
dfs :: Graph -> [Vertex] -> Forest Vertex
dfs graph roots = runIO $ do
  visited <- newBytes (length graph)
  let visit found [] = return $! reverse found
      visit found (vertex : others) = do
        let !offset = index (bounds graph) vertex
        seen <- read8 visited offset
        if seen /= 0
          then visit found others
          else do
            write8 visited offset 1
            children <- visit [] (graph ! vertex)
            visit (Node vertex children : found) others
  visit [] roots

-- | The depth-first forest of all the vertices.
dff :: Graph -> Forest Vertex
dff graph = dfs graph (vertices graph)

-- | The vertices, each before (or for the second, after) those that it reaches and that do not
-- reach it.
topSort, reverseTopSort :: Graph -> [Vertex]
topSort = foldl' finish [] . dff
  where
    finish earlier (Node vertex children) = let !done = foldl' finish earlier children in vertex : done
reverseTopSort = reverse . topSort

-- | The components, when edges are followed both ways.
components :: Graph -> Forest Vertex
components graph = dff (buildG (bounds graph) (edges graph ++ reversedEdges graph))

-- | The strongly connected components, with successors first.
scc :: Graph -> Forest Vertex
scc graph = dfs graph (topSort (transposeG graph))

-- | The biconnected components of a graph that has each edge in both directions.
bcc :: Graph -> Forest [Vertex]
bcc graph = [close root (climb child) | Node root children <- forest, child <- children]
  where
    forest = dff graph
    arrival = array (bounds graph) (zip (concatMap flatten forest) [0 :: Int ..])
    close top (_, members, below) = Node (top : members []) (below [])
    -- The earliest arrival that a subtree has an edge to, the vertices of its root's component, and
    -- the components below that one.
    climb (Node vertex children) = (earliest, (vertex :) . members, below)
      where
        climbed = map climb children
        earliest = minimum (map (arrival !) (vertex : graph ! vertex) ++ [e | (e, _, _) <- climbed])
        (members, below) = foldr attach (id, id) climbed
        attach child@(reached, own, under) (others, rest)
          | reached < arrival ! vertex = (own . others, under . rest)
          | otherwise = (others, (close vertex child :) . rest)

-- | The vertices that one reaches, itself first.
reachable :: Graph -> Vertex -> [Vertex]
reachable graph start = concatMap flatten (dfs graph [start])

-- | Whether the first vertex reaches the second.
path :: Graph -> Vertex -> Vertex -> Bool
path graph from to = to `elem` reachable graph from
