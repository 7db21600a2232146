-- Derived Show and Read agree with each other, and with the rules for precedence.
{-# LANGUAGE UndecidableInstances #-}
{-# LANGUAGE GADTs #-}
import Text.Read (readMaybe)

infixr 5 :+:
infixl 6 `Minus`
infix 0 :?
data Expr = Literal Int | Expr :+: Expr | Expr `Minus` Expr | Double :? Int | (:*) Int Int | Int :^ Int | Hole | (:%)
  deriving (Eq, Show, Read)
data Record a = Record {name :: String, (<+>) :: a, _inner :: Maybe (Record a)} | (:&) {größe :: Int} | Blank {}
  deriving (Eq, Show, Read)
newtype Wrapper f = Wrapper {unwrap :: f Int}
deriving instance Show (f Int) => Show (Wrapper f)
newtype Plain = Plain Integer deriving (Eq, Show, Read)
data Größe = Klein | Über' | Ǆ_1 deriving (Eq, Show, Read)
data Arrow = Int :→ Int | Arrow {(∘) :: Bool} deriving (Eq, Show, Read)
data Strict = Strict !Int !(Maybe Double) () (Int, Char) [Bool] deriving (Eq, Show, Read)
data Empty deriving (Show, Read)

infixr 4 :>
data Typed a where
  Zero :: Typed Int
  Tagged :: Show b => b -> Typed a -> Typed [a]
  (:>) :: Int -> Typed a -> Typed a
  (:<) :: Int -> Typed a -> Typed a
  Named :: {label :: Char} -> Typed Char
deriving instance Show (Typed a)

both :: (Eq a, Show a, Read a) => a -> IO ()
both x = putStrLn (unwords [show x, "|", showsPrec 6 x "", "|", show (Just x), show (and trips)])
  where trips = (read (show [x, x]) == [x, x]) : [(x, "") `elem` readsPrec d (showsPrec d x "") | d <- [0, 6, 11]]

main :: IO ()
main = do
  mapM_ both [Literal (-1), Hole :+: Hole :+: Literal 2, (Hole `Minus` Hole) `Minus` Hole :+: Hole, (-1.5) :? (-2), (:*) 1 (-2), (-1) :^ 2, (:%)]
  mapM_ both [Record "a\"b" (-3 :: Int) (Just (Record "" 4 Nothing)), (:&) (-1), Blank]
  both (Plain (-2 ^ 70))
  mapM_ both [Klein, Über', Ǆ_1]
  mapM_ both [1 :→ 2, Arrow True]
  both (Strict (-1) (Just (-0.0)) () (-1, '\'') [True])
  print (Just (Wrapper [1]), [] :: [Empty], length (reads "x" :: [(Empty, String)]))
  print (Tagged (Just 'x') (1 :> 2 :> (3 :< Zero)), Just (Named 'n'))
  mapM_ (print . (readMaybe :: String -> Maybe Expr))
    [" ( ( Hole ) ) ", "Literal -1", "Literal(-1)", "Hole:+:Hole", "Hole :+: Hole :+: Hole", "Hole `Minus`Hole", "Holey", "(:*) 1 2", "1 :* 2", "Literal 1 2", ":%", "Literal 0x1F", ""]
  mapM_ (print . (readMaybe :: String -> Maybe (Maybe (Record Int))))
    ["Just Record{name=\"\",(<+>)= -1,_inner=Nothing}", "Just ((:&) {größe = 1,})", "Just (Record {(<+>) = 1, name = \"\", _inner = Nothing})", "Just (Blank {})", "Just (:&) {größe = 1}", "Just ((:&) 1)"]
  print (reads "Klein Über' rest" :: [(Größe, String)], reads "Hole :+: Hole!" :: [(Expr, String)], readsPrec 11 "Plain 1" :: [(Plain, String)])
