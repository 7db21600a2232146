-- | Combinators of functions.
module Data.Function (id, const, (.), flip, ($), (&), on, fix) where

infixl 1 &
infixl 0 `on`

-- | Application, with the argument first.
(&) :: a -> (a -> b) -> b
x & f = f x

-- | Applies an operation to two values after mapping both.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on operation f = \x y -> operation (f x) (f y)
{-# INLINE on #-}

-- | The least fixed point of a function.
fix :: (a -> a) -> a
fix f = let x = f x in x
{-# INLINE fix #-}
