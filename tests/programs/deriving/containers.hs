-- Derived Functor, Foldable and Traversable, over every shape of field.
{-# LANGUAGE GADTs #-}
import Data.Foldable

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Show, Functor, Foldable, Traversable)
data Shapes k a = Shapes k a [Maybe a] (a, Int, [a]) (Either k a) | Bare k | Nested [(k, a)] [[a]]
  deriving (Show, Functor, Foldable, Traversable)
data Perfect a = Tip a | Deeper (Perfect (a, a)) deriving (Show, Functor, Foldable, Traversable)
newtype Compose f g a = Compose (f (g a)) deriving (Functor, Foldable, Traversable)
data Free f a = Pure a | Free (f (Free f a)) deriving (Functor, Foldable)
newtype Continue r a = Continue ((a -> r) -> r) deriving Functor
newtype Parser a = Parser (String -> [(a, String)]) deriving Functor
newtype Poly a = Poly (forall b. b -> (b, a)) deriving Functor
data Hidden a = forall b. Show b => Hidden b (b -> Int) a
deriving instance Functor Hidden
deriving instance Foldable Hidden
deriving instance Traversable Hidden
data Phantom a = Phantom Int deriving (Show, Functor, Foldable, Traversable)
data Empty a deriving (Functor, Foldable, Traversable)
data Backwards a = Start | Backwards a :> a deriving Foldable

data Typed a where
  Int :: Int -> Typed Int
  Any :: a -> Typed a
  Ordered :: Ord a => a -> a -> Typed a
deriving instance Foldable Typed

-- Not a lawful monoid, so that it shows how the parts are joined.
newtype Trace = Trace String
instance Semigroup Trace where Trace a <> Trace b = Trace ("(" ++ a ++ b ++ ")")
instance Monoid Trace where mempty = Trace "."

exercise :: (Traversable t, Show (t Int)) => t Int -> IO ()
exercise structure = do
  print (fmap (* 2) structure, (0 :: Int) <$ structure)
  let Trace joined = foldMap (Trace . show) structure
  print (toList structure, foldl (flip (:)) [] structure, length structure, null structure, joined)
  print (traverse (\n -> (show n, n + 1)) structure)

main :: IO ()
main = do
  exercise (Node (Node Leaf 1 Leaf) 2 (Node Leaf 3 Leaf))
  mapM_ exercise [Shapes 'k' 1 [Just 2, Nothing] (3, 0, [4, 5]) (Right 6), Bare 'k', Nested [] [[], []], Nested [('a', 1)] [[2], [3]]]
  exercise (Deeper (Deeper (Tip ((1, 2), (3, 4)))))
  exercise (Phantom 7)
  print (fmap (\(Compose inner) -> inner) (traverse (\n -> [n, -n]) (fmap (+ 1) (Compose [Just 1, Nothing]))))
  print (toList (fmap succ (Free [Pure 'a', Free [Pure 'b'], Free []])))
  print (case fmap show (Continue (\k -> k 1 ++ k 2)) of Continue run -> run id)
  print (case fmap length (Parser (\s -> [splitAt 2 s])) of Parser run -> run "abc")
  print (case fmap not (Poly (\b -> (b, True))) of Poly run -> (run 'x', run ()))
  for_ (traverse Just (fmap (+ 1) (Hidden "abc" length 1))) $ \(Hidden b size a) -> print (show b, size b, a)
  print (map toList [Int 1, Any 2, Ordered 3 4])
  print (length (undefined :: Phantom Int), length (fmap id undefined :: Empty Int), null (let endless = endless :> () in endless))
  print (take 3 (toList (fmap (+ 1) (let from n = Node Leaf n (from (n + 1)) in from 0))), length (fmap undefined (Node Leaf 1 Leaf)))
