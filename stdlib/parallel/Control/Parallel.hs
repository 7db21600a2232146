-- | Hints for parallel evaluation. Programs run on one thread, so only the order matters.
module Control.Parallel (par, pseq) where

import Gic.Prim (pseq)

infixr 0 `par`

-- | Gives its second argument. The first could usefully be evaluated at the same time.
par :: a -> b -> b
par _ result = result
{-# INLINE par #-}
