{-# LANGUAGE AllowAmbiguousTypes, NoImplicitPrelude #-}

-- | Types as values.
module Gic.Typeable (Typeable (..), TypeRep (..), constructorRep, applicationRep, cast) where

import Gic.Base
import Gic.Prim (unsafeCoerce)

-- | A description of a type.
data TypeRep
  = -- | A type constructor's module and name.
    ConstructorRep String String
  | ApplicationRep TypeRep TypeRep

instance Eq TypeRep where
  ConstructorRep home name == ConstructorRep home' name' =
    eqString name name' && eqString home home'
  ApplicationRep f x == ApplicationRep f' x' = f == f' && x == x'
  _ == _ = False

-- | Types that have a description at run time. The compiler provides the instances.
class Typeable (a :: k) where
  typeRepOf :: TypeRep

-- | Describes a type constructor, given its module and its name.
constructorRep :: String -> String -> TypeRep
constructorRep = ConstructorRep

-- | Describes the application of one type to another.
applicationRep :: TypeRep -> TypeRep -> TypeRep
applicationRep = ApplicationRep

-- | Gives the value back if the two types are the same.
cast :: forall a b. (Typeable a, Typeable b) => a -> Maybe b
cast x = if typeRepOf @a == typeRepOf @b then Just (unsafeCoerce x) else Nothing
