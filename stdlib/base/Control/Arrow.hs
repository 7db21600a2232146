-- | Arrows: computations with an input and an output.
module Control.Arrow
  ( Arrow (..), Kleisli (..), returnA, (^>>), (>>^), (>>>), (<<<), (<<^), (^<<)
  , ArrowZero (..), ArrowPlus (..), ArrowChoice (..), ArrowApply (..), ArrowMonad (..), leftApp
  , ArrowLoop (..)
  ) where

import Control.Category qualified as Category
import Control.Monad.Fix (MonadFix (..))
import Gic.Arrow
import Gic.Base (Alternative (..), MonadPlus (..))

infixr 2 +++, |||
infixr 1 ^>>, >>^, ^<<, <<^

-- | The arrow that gives its input.
returnA :: Arrow a => a b b
returnA = arr id

-- | Composes a function and then an arrow.
(^>>) :: Arrow a => (b -> c) -> a c d -> a b d
f ^>> arrow = arr f >>> arrow

-- | Composes an arrow and then a function.
(>>^) :: Arrow a => a b c -> (c -> d) -> a b d
arrow >>^ f = arrow >>> arr f

-- | '^>>' from right to left.
(<<^) :: Arrow a => a c d -> (b -> c) -> a b d
arrow <<^ f = f ^>> arrow

-- | '>>^' from right to left.
(^<<) :: Arrow a => (c -> d) -> a b c -> a b d
f ^<< arrow = arrow >>^ f

-- | Arrows that can branch. Define 'left' or '+++'.
class Arrow a => ArrowChoice a where
  left :: a b c -> a (Either b d) (Either c d)
  right :: a b c -> a (Either d b) (Either d c)
  (+++) :: a b c -> a b' c' -> a (Either b b') (Either c c')
  (|||) :: a b d -> a c d -> a (Either b c) d
  left f = f +++ returnA
  right g = returnA +++ g
  f +++ g = left f >>> arr (either Right Left) >>> left g >>^ either Right Left
  f ||| g = f +++ g >>^ either id id

instance ArrowChoice (->) where
  f +++ g = either (Left . f) (Right . g)
  (|||) = either

-- | Arrows that can run an arrow from their input.
class Arrow a => ArrowApply a where
  app :: a (a b c, b) c

instance ArrowApply (->) where
  app (f, x) = f x

-- | 'left' in terms of 'app'.
leftApp :: ArrowApply a => a b c -> a (Either b d) (Either c d)
leftApp f = either taken passed ^>> app
  where
    taken x = (const x ^>> f >>^ Left, ())
    passed y = (arr (const (Right y)), ())

-- | Arrows that can feed an output back as an input.
class Arrow a => ArrowLoop a where
  loop :: a (b, d) (c, d) -> a b c

instance ArrowLoop (->) where
  loop f input = let (output, feedback) = f (input, feedback) in output

-- | A monadic function as an arrow.
newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Functor m => Functor (Kleisli m a) where
  fmap f (Kleisli run) = Kleisli (fmap f . run)

instance Applicative m => Applicative (Kleisli m a) where
  pure x = Kleisli (\_ -> pure x)
  Kleisli f <*> Kleisli g = Kleisli (\input -> f input <*> g input)

instance Alternative m => Alternative (Kleisli m a) where
  empty = Kleisli (const empty)
  Kleisli f <|> Kleisli g = Kleisli (\input -> f input <|> g input)

instance Monad m => Monad (Kleisli m a) where
  Kleisli f >>= next = Kleisli (\input -> f input >>= \x -> runKleisli (next x) input)

instance MonadPlus m => MonadPlus (Kleisli m a)

instance Monad m => Category.Category (Kleisli m) where
  id = Kleisli return
  Kleisli later . Kleisli earlier = Kleisli (\input -> earlier input >>= later)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  first (Kleisli f) = Kleisli (\ ~(x, other) -> f x >>= \y -> return (y, other))
  second (Kleisli f) = Kleisli (\ ~(other, x) -> f x >>= \y -> return (other, y))

instance MonadPlus m => ArrowZero (Kleisli m) where
  zeroArrow = Kleisli (const mzero)

instance MonadPlus m => ArrowPlus (Kleisli m) where
  Kleisli f <+> Kleisli g = Kleisli (\input -> mplus (f input) (g input))

instance Monad m => ArrowChoice (Kleisli m) where
  f +++ g = (f >>^ Left) ||| (g >>^ Right)
  Kleisli f ||| Kleisli g = Kleisli (either f g)

instance Monad m => ArrowApply (Kleisli m) where
  app = Kleisli (\(Kleisli f, x) -> f x)

instance MonadFix m => ArrowLoop (Kleisli m) where
  loop (Kleisli f) = Kleisli (\input -> fst <$> mfix (\result -> f (input, snd result)))

-- | An arrow without input as a monad.
newtype ArrowMonad a b = ArrowMonad (a () b)

instance Arrow a => Functor (ArrowMonad a) where
  fmap f (ArrowMonad arrow) = ArrowMonad (arrow >>^ f)

instance Arrow a => Applicative (ArrowMonad a) where
  pure x = ArrowMonad (arr (const x))
  ArrowMonad f <*> ArrowMonad x = ArrowMonad (f &&& x >>^ uncurry id)

instance ArrowApply a => Monad (ArrowMonad a) where
  ArrowMonad arrow >>= next =
    ArrowMonad (arrow >>> (\x -> case next x of ArrowMonad later -> (later, ())) ^>> app)

instance ArrowPlus a => Alternative (ArrowMonad a) where
  empty = ArrowMonad zeroArrow
  ArrowMonad one <|> ArrowMonad other = ArrowMonad (one <+> other)

instance (ArrowApply a, ArrowPlus a) => MonadPlus (ArrowMonad a)
