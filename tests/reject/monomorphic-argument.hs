-- Checks that an argument must be as polymorphic as its parameter.
{-# LANGUAGE RankNTypes #-}
both :: (forall a. a -> a) -> (Char, Bool)
both f = (f 'a', f True)

main = print (both not)
