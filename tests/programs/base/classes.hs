-- The monoid, functor, arrow and type-representation modules.
import Control.Applicative
import Control.Arrow
import Control.Monad
import Control.Monad.Fix
import Control.Monad.ST
import qualified Control.Monad.ST.Lazy as Lazy
import Control.Monad.Zip
import Data.Bifoldable
import Data.Bifunctor (bimap)
import Data.Bitraversable
import Data.Coerce
import Data.Dynamic
import Data.Foldable
import Data.Functor.Classes
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Contravariant
import Data.Functor.Identity
import qualified Data.Functor.Product as Functor
import qualified Data.Functor.Sum as Functor
import Data.Ix
import Data.List (sortBy)
import Data.List.NonEmpty (NonEmpty (..))
import Data.Monoid
import Data.Ord
import Data.STRef
import qualified Data.STRef.Lazy as Lazy
import Data.Semigroup (Arg (..), Max (..), Min (..), mtimesDefault, sconcat, stimes)
import Data.Traversable
import Data.Typeable
import Data.Unique
import Data.Void
import GHC.Stack (HasCallStack)
import System.Exit (ExitCode)
import System.IO

data Tree a = Leaf | Node (Tree a) a (Tree a)

instance Foldable Tree where
  foldMap _ Leaf = mempty
  foldMap f (Node l x r) = foldMap f l <> f x <> foldMap f r

counted :: HasCallStack => Int -> [Int]
counted start = Lazy.runST $ do
  counter <- Lazy.newSTRef start
  let loop = Lazy.readSTRef counter >>= \n -> Lazy.writeSTRef counter (n + 1) >> fmap (n :) loop
  loop

main :: IO ()
main = do
  let tree = Node (Node Leaf 3 Leaf) 1 (Node Leaf 2 Leaf) :: Tree Int
      leftward = Node leftward 'x' Leaf
  print (toList tree, foldl (-) 0 tree, foldr' (-) 0 tree, foldl1 (-) tree, foldr1 (-) tree, maximum tree, length tree, 2 `elem` tree)
  print (foldl (\_ x -> x) '?' leftward, null Leaf, foldMap' Sum tree, find (< 3) tree, concatMap show tree, asum [Nothing, Just 'a'])
  foldrM (\x total -> (x + total) <$ putStr (show x)) 0 tree >>= print
  print (foldMap (\x -> (Product x, All (x > 0), First (Just x), Last (Just x), Dual [x])) tree, appEndo (foldMap (Endo . (:)) tree) [])
  print (sconcat (Max 1 :| [Max 3]), mempty :: Min Int, Max (Arg 1 'a') <> Max (Arg 1 'b'), Min (Arg 1 'a') <> Min (Arg 1 'b'))
  print (stimes 3 "ab", stimes 5 (Sum 2), stimes 0 (Just "a"), stimes 5 ('a' :| ""), mtimesDefault 0 "a", Alt Nothing <> Alt (Just 1), Ap (Just "a") <> mempty)
  print (read "Sum {getSum = -1}" :: Sum Int, read "Down 2" :: Down Int, read "Const (Identity 1)" :: Const (Identity Int) ())
  print (read "(AppendMode,BlockBuffering (Just 1),ExitFailure 2)" :: (IOMode, BufferMode, ExitCode), reads "x" :: [(Void, String)])

  print (traverse (\x -> ZipList [x, -x]) [1, 2], ZipList "a" <|> ZipList "xyz", sequenceA [("a", 1), ("b", 2)], optional [1])
  print (fmapDefault succ (Just 'a'), foldMapDefault show [1, 2], filterM (const [True, False]) "ab", replicateM 2 "ab", zipWithM (\a b -> [a, b]) "ab" "cd")
  print (mfilter even (Just 1), foldM (\a x -> [a + x, a]) 0 [1, 2], liftM3 (,,) "a" "b" "cd", (pure . succ >=> replicate 2) 'a', mzip "ab" "cde")
  let composed = Compose [Just 1, Nothing] :: Compose [] Maybe Int
      paired = Functor.Pair "a" (Just 'b')
  print (liftA2 (+) composed composed, read (show composed) == composed, paired, read (show paired) <= paired, Functor.InL "a" < Functor.InR (Just 'a'))
  print (liftEq (==) "a" "ab", compare1 "b" "ab", compare2 (Left 1) (Right 'a'), showsPrec1 11 (1 :| [2]) "", showsPrec2 0 ('a', -1) "")
  print (bimap succ length ('a', "bc"), biList (1, 2), bisum (Left 3), bitraverse (replicate 2) (: "z") ('a', 'b'))
  print (getPredicate (length >$< Predicate even) "ab", sortBy (getComparison (contramap snd defaultComparison <> defaultComparison)) [(2, 'a'), (1, 'b'), (1, 'a')])

  print ((first succ >>> second show >>> fst &&& snd) ('a', 1), map (succ +++ length >>> show ||| show) [Left 'a', Right "bc"])
  print (runKleisli (Kleisli (replicate 2) *** arr succ <+> zeroArrow) ('a', 1), loop (\(n, xs) -> (take n xs, 1 : xs)) 3)
  print (fmap (take 3) (mfix (\xs -> Just (1 : xs))), map (take 2) (mfix (\xs -> ['a' : xs, 'b' : xs])), take 3 (counted 5))
  mfix (\xs -> pure (1 : map (* 2) xs)) >>= print . take 4
  print (runST (newSTRef 0 >>= \r -> for_ tree (\x -> modifySTRef' r (+ x)) >> newSTRef 6 >>= \s -> (,) (r == s, r == r) <$> readSTRef r))
  liftA2 (<) newUnique newUnique >>= print

  print (range ((0, 'a'), (1, 'b')), index ((0, 0, 0), (2, 3, 4)) (1, 2, 3), inRange (LT, EQ) GT, rangeSize ((1, 1), (0, 5)))
  print (coerce [Sum 'a'] :: String, (minBound, maxBound) :: ((Bool, Ordering), Down Bool), compare (1, 2, 3, 4, 5, 6, 7, 8) (1, 2, 3, 4, 5, 6, 7, 9))
  print (typeOf ("a", [Just 'x'], ()), typeOf (Just not), typeRep (Proxy :: Proxy []), typeRep (Proxy :: Proxy ((,) Int)))
  print (typeOf1 (Just ()), typeOf (Just (Just [tree])), typeOf (flip (&&) . not), typeOf (until not), splitTyConApp (typeOf (Left 'a' :: Either Char ())))
  print (cast 'a' :: Maybe Char, cast "a" :: Maybe [Int], eqT :: Maybe (Int :~: Int), gcast (Just 'a') :: Maybe (Maybe Bool))
  print (toDyn not, fromDynamic (dynApp (toDyn not) (toDyn True)) :: Maybe Bool, dynApply (toDyn not) (toDyn 'a'), fromDyn (toDyn 'a') "none")
