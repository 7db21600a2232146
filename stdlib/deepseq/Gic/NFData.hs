-- | The class of "Control.DeepSeq", apart from its instances so that containers compile quickly.
module Gic.NFData (NFData (..)) where

-- | Types whose values can be evaluated completely.
class NFData a where
  -- | Evaluates every part of a value.
  rnf :: a -> ()

instance NFData a => NFData [a] where
  rnf [] = ()
  rnf (x : rest) = rnf x `seq` rnf rest
