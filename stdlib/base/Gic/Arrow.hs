-- | The arrow classes that "Control.Applicative" needs too.
module Gic.Arrow (Arrow (..), ArrowZero (..), ArrowPlus (..), (>>>), (<<<)) where

import Control.Category (Category, (<<<), (>>>))

infixr 5 <+>
infixr 3 ***, &&&

-- | Categories that hold all functions, and that can carry a value past a step.
-- Define 'arr', and 'first' or '***'.
class Category a => Arrow a where
  arr :: (b -> c) -> a b c
  first :: a b c -> a (b, d) (c, d)
  second :: a b c -> a (d, b) (d, c)
  -- | Runs two arrows on the components of a pair.
  (***) :: a b c -> a b' c' -> a (b, b') (c, c')
  -- | Runs two arrows on one input.
  (&&&) :: a b c -> a b c' -> a b (c, c')
  first f = f *** arr id
  second g = arr id *** g
  f *** g = first f >>> arr exchange >>> first g >>> arr exchange
  f &&& g = arr (\x -> (x, x)) >>> f *** g

exchange :: (a, b) -> (b, a)
exchange ~(x, y) = (y, x)

instance Arrow (->) where
  arr f = f
  (f *** g) ~(x, y) = (f x, g y)
  (f &&& g) x = (f x, g x)

-- | Arrows that can fail.
class Arrow a => ArrowZero a where
  zeroArrow :: a b c

-- | Arrows with a choice of results.
class ArrowZero a => ArrowPlus a where
  (<+>) :: a b c -> a b c -> a b c
