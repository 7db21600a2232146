-- | Values that carry their type.
module Data.Dynamic
  (Dynamic, toDyn, fromDyn, fromDynamic, dynApply, dynApp, dynTypeRep, Typeable) where

import Data.Typeable
import Gic.Exception (Exception)
import Gic.Prim (unsafeCoerce)
import Gic.Types (Any)

-- | A value of any monomorphic type.
data Dynamic = Dynamic TypeRep Any

instance Show Dynamic where
  showsPrec _ (Dynamic rep _) = showString "<<" . shows rep . showString ">>"

instance Exception Dynamic

-- | Hides a value's type.
toDyn :: Typeable a => a -> Dynamic
toDyn x = Dynamic (typeOf x) (unsafeCoerce x)

-- | The value, if it has the wanted type.
fromDynamic :: forall a. Typeable a => Dynamic -> Maybe a
fromDynamic (Dynamic rep x)
  | rep == typeRep (Proxy :: Proxy a) = Just (unsafeCoerce x)
  | otherwise = Nothing

-- | The value if it has the wanted type, or else a default.
fromDyn :: Typeable a => Dynamic -> a -> a
fromDyn dynamic absent = maybe absent id (fromDynamic dynamic)

-- | Applies a function to an argument, if their types fit.
dynApply :: Dynamic -> Dynamic -> Maybe Dynamic
dynApply (Dynamic function f) (Dynamic argument x) =
  fmap (\result -> Dynamic result (unsafeCoerce f x)) (funResultTy function argument)

-- | 'dynApply', failing if the types do not fit.
dynApp :: Dynamic -> Dynamic -> Dynamic
dynApp f x = maybe (error message) id (dynApply f x)
  where
    message = "Type error in dynamic application.\nCan't apply function "
      ++ shows f (" to argument " ++ show x)

-- | Describes the value's type.
dynTypeRep :: Dynamic -> TypeRep
dynTypeRep (Dynamic rep _) = rep
