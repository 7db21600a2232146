module Money (Money (..), wordSize) where

#include "MachDeps.h"

newtype Money = Money Int
  deriving (Eq, Num)

instance Semigroup Money where
  (<>) = (+)

wordSize :: Int
wordSize = WORD_SIZE_IN_BITS
