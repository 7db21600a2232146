{-# LANGUAGE GADTs, RankNTypes, FlexibleInstances, DeriveTraversable, ScopedTypeVariables #-}
-- | What every generated program imports.
module Support where

import Control.Exception
import Control.Monad
import Control.Monad.Trans.Class
import qualified Control.Monad.Trans.State.Lazy as Lazy
import qualified Control.Monad.Trans.State.Strict as Strict
import Data.Bits
import Data.IORef
import Data.Int
import Data.Word
import System.IO.Unsafe (unsafePerformIO)

-- | Any value can be turned into any other, so that every variable can matter to the output.
class Value a where
  digest :: a -> Int
  conjure :: Int -> a
  -- | Calls a function only once. Twice for each of its arguments would take too long in a recursion.
  sample :: a -> Int
  sample = digest

mix :: Int -> Int -> Int
mix a b = a * 31 + b + 7

-- | Hides a value from the optimizer.
opaque :: a -> a
opaque x = x
{-# NOINLINE opaque #-}

instance Value Int where { digest = id; conjure = id }
instance Value Int8 where { digest = fromIntegral; conjure = fromIntegral }
instance Value Int32 where { digest = fromIntegral; conjure = fromIntegral }
instance Value Word where { digest = fromIntegral; conjure = fromIntegral }
instance Value Word16 where { digest = fromIntegral; conjure = fromIntegral }
instance Value Integer where { digest n = fromInteger (n + n `shiftR` 61); conjure = toInteger }
instance Value Bool where { digest = fromEnum; conjure = odd }
instance Value Char where { digest = fromEnum; conjure n = toEnum (n .&. 1023) }
instance Value () where { digest () = 1; conjure _ = () }
instance Value Double where { digest = digestFloat; conjure n = fromIntegral (n `rem` 4096) / 8 }
instance Value Float where { digest = digestFloat; conjure n = fromIntegral (n `rem` 4096) / 8 }

digestFloat :: RealFloat a => a -> Int
digestFloat x
  | isNaN x = 3
  | isNegativeZero x = 5
  | isInfinite x = if x > 0 then 7 else 11
  | otherwise = let (m, e) = decodeFloat x in mix (fromInteger m) e

instance Value a => Value [a] where
  digest = foldl (\h x -> mix h (digest x)) 1
  conjure n = [conjure (n + k) | k <- [1 .. n .&. 3]]

instance Value a => Value (Maybe a) where
  digest = maybe 2 (mix 3 . digest)
  conjure n = if n .&. 3 == 0 then Nothing else Just (conjure n)

instance (Value a, Value b) => Value (Either a b) where
  digest = either (mix 4 . digest) (mix 5 . digest)
  conjure n = if n .&. 3 == 0 then Left (conjure n) else Right (conjure n)

instance (Value a, Value b) => Value (a, b) where
  digest (a, b) = mix (digest a) (digest b)
  conjure n = (conjure n, conjure (n + 1))

instance (Value a, Value b) => Value (a -> b) where
  digest f = mix (sample (f (conjure 1))) (sample (f (conjure 6)))
  sample f = sample (f (conjure 3))
  conjure n = conjure . mix n . digest

class (Integral a, Bits a, Show a, Value a) => Whole a where
  -- | Keeps repeated products small.
  limit :: a -> a
  limit = id

instance Whole Int
instance Whole Int8
instance Whole Int32
instance Whole Word
instance Whole Word16
instance Whole Integer where limit n = n `rem` (2 ^ (150 :: Int) - 3)

-- | A count of rounds, from 0 to 4.
few :: Int -> Int
few n = n `mod` 5

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show, Functor, Foldable, Traversable)

instance Value a => Value (Tree a) where
  digest Leaf = 1
  digest (Node l x r) = digest l `mix` digest x `mix` digest r
  conjure n = go (n .&. 3)
    where go k = if k <= 0 then Leaf else Node (go (k - 1)) (conjure (n + k)) (go (k - 2))

-- | A type at run time. Matching on it refines what a variable holds.
data Witness a where
  AnInt :: Witness Int
  ADouble :: Witness Double
  APair :: Witness (Int, Double)
  AList :: Witness [Int]
  AFunction :: Witness (Int -> Int)

class Value a => Witnessed a where witness :: Witness a
instance Witnessed Int where witness = AnInt
instance Witnessed Double where witness = ADouble
instance Witnessed (Int, Double) where witness = APair
instance Witnessed [Int] where witness = AList
instance Witnessed (Int -> Int) where witness = AFunction

data Term a where
  Constant :: a -> Term a
  Plus :: Whole a => Term a -> Term a -> Term a
  Digest :: Value a => Term a -> Term Int
  Choose :: Term Bool -> Term a -> Term a -> Term a
  Both :: Term a -> Term b -> Term (a, b)
  Lambda :: (a -> Term b) -> Term (a -> b)
  Apply :: Term (a -> b) -> Term a -> Term b

interpret :: Term a -> a
interpret (Constant x) = x
interpret (Plus a b) = interpret a + interpret b
interpret (Digest a) = digest (interpret a)
interpret (Choose c a b) = if interpret c then interpret a else interpret b
interpret (Both a b) = (interpret a, interpret b)
interpret (Lambda f) = interpret . f
interpret (Apply f x) = interpret f (interpret x)

instance Value a => Value (Term a) where { digest = digest . interpret; conjure = Constant . conjure }

data Some = forall a. Value a => Some a | forall a. Machine a (a -> a) (a -> Int)

instance Value Some where
  digest (Some x) = digest x
  digest (Machine start step end) = end (step (step start))
  conjure = Some

-- | A monad that records numbers in order, and can fail.
class Monad m => Effect m where
  emit :: Int -> m ()
  emitted :: m Int
  abort :: Int -> m a
  recover :: m a -> (Int -> m a) -> m a

-- | Only ever thrown by 'throwIO', so which one is caught is certain.
newtype Abort = Abort Int deriving Show
instance Exception Abort

journal :: IORef Int
journal = unsafePerformIO (newIORef 0)
{-# NOINLINE journal #-}

instance Effect IO where
  emit n = modifyIORef journal (`mix` n)
  emitted = readIORef journal
  abort = throwIO . Abort
  recover action handler = action `catch` \(Abort n) -> handler n

type Counter = Lazy.State Int

instance Effect Counter where
  emit n = Lazy.modify (`mix` n)
  emitted = Lazy.get
  abort n = emit n >> return (error "aborted")
  recover action _ = action

instance Value a => Value (Counter a) where
  digest action = digest (Lazy.runState action 1)
  conjure n = conjure n <$ emit n

type Stack = Strict.StateT Int IO

instance Effect Stack where
  emit n = Strict.modify' (`mix` n)
  emitted = Strict.get
  abort = lift . abort
  recover = Strict.liftCatch recover

-- | In continuation-passing style: it takes the state, and what to do on failure and on success.
newtype Steps a = Steps (forall r. Int -> (Int -> r) -> (a -> Int -> r) -> r)

instance Functor Steps where fmap = liftM
instance Applicative Steps where { pure x = Steps (\s _ k -> k x s); (<*>) = ap }
instance Monad Steps where
  Steps m >>= f = Steps (\s no k -> m s no (\x t -> case f x of Steps n -> n t no k))

instance Effect Steps where
  emit n = Steps (\s _ k -> k () (mix s n))
  emitted = Steps (\s _ k -> k s s)
  abort n = Steps (\s no _ -> no (mix s n))
  recover (Steps m) handler = Steps (\s no k -> m s (\n -> case handler n of Steps h -> h s no k) k)

instance Value a => Value (Steps a) where
  digest (Steps m) = m 1 id (mix . digest)
  conjure n = conjure n <$ emit n

instance Effect (Either Int) where
  emit n = when (n .&. 15 == 9) (Left n)
  emitted = Right 4
  abort = Left
  recover action handler = either handler Right action

-- | Tells only whether a value is undefined, since which exception it throws is not certain.
defined :: a -> IO Bool
defined x = (True <$ evaluate x) `catch` \(_ :: SomeException) -> return False

-- | Prints one line. If the action meets an undefined value, the line tells nothing of what came
-- before, since an optimizer may evaluate that value earlier.
check :: Int -> IO Int -> IO ()
check number action = do
  writeIORef journal 0
  outcome <- try $ do
    result <- recover action return
    effects <- emitted
    evaluate (mix result effects)
  putStrLn (show number ++ " " ++ either (\(_ :: SomeException) -> "undefined") show outcome)
{-# NOINLINE check #-}
