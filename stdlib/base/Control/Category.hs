-- | Things that compose like functions.
module Control.Category (Category (..), (<<<), (>>>)) where

import Prelude ()
import Prelude qualified

infixr 9 .
infixr 1 >>>, <<<

-- | Morphisms with identities and an associative composition.
class Category cat where
  id :: cat a a
  (.) :: cat b c -> cat a b -> cat a c

instance Category (->) where
  id = Prelude.id
  (.) = (Prelude..)

-- | Composes from right to left.
(<<<) :: Category cat => cat b c -> cat a b -> cat a c
(<<<) = (.)

-- | Composes from left to right.
(>>>) :: Category cat => cat a b -> cat b c -> cat a c
first >>> second = second . first
