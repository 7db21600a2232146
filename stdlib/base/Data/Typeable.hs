{-# LANGUAGE GADTs #-}

-- | Types as values, and casts that check them.
module Data.Typeable
  ( Typeable, typeOf, typeOf1, typeOf2, typeOf3, typeRep, Proxy (..), (:~:) (..)
  , cast, eqT, gcast, gcast1, gcast2
  , TypeRep, showsTypeRep, rnfTypeRep, mkFunTy, funResultTy, splitTyConApp, typeRepArgs
  , typeRepTyCon, TyCon, tyConModule, tyConName, rnfTyCon
  ) where

import Data.Proxy (Proxy (..))
import Data.Type.Equality ((:~:) (..))
import Gic.Prim (unsafeCoerce)
import Gic.Show (showTuple)
import Gic.Typeable

-- | Describes the type that a proxy stands for.
typeRep :: forall proxy a. Typeable a => proxy a -> TypeRep
typeRep _ = typeRepOf @a

-- | Describes a value's type.
typeOf :: forall a. Typeable a => a -> TypeRep
typeOf _ = typeRep (Proxy :: Proxy a)

-- | Describes a value's type, without its last argument.
typeOf1 :: forall t a. Typeable t => t a -> TypeRep
typeOf1 _ = typeRep (Proxy :: Proxy t)

-- | Describes a value's type, without its last two arguments.
typeOf2 :: forall t a b. Typeable t => t a b -> TypeRep
typeOf2 _ = typeRep (Proxy :: Proxy t)

-- | Describes a value's type, without its last three arguments.
typeOf3 :: forall t a b c. Typeable t => t a b c -> TypeRep
typeOf3 _ = typeRep (Proxy :: Proxy t)

-- | A proof that two types are the same, if they are.
eqT :: forall a b. (Typeable a, Typeable b) => Maybe (a :~: b)
eqT
  | typeRep (Proxy :: Proxy a) == typeRep (Proxy :: Proxy b) = Just (unsafeCoerce (Refl :: a :~: a))
  | otherwise = Nothing

-- | 'cast', for the argument of a constructor.
gcast :: forall a b c. (Typeable a, Typeable b) => c a -> Maybe (c b)
gcast x = unsafeCoerce x <$ (eqT :: Maybe (a :~: b))

-- | 'gcast', for a constructor of one argument.
gcast1 :: forall c t t' a. (Typeable t, Typeable t') => c (t a) -> Maybe (c (t' a))
gcast1 x = unsafeCoerce x <$ (eqT :: Maybe (t :~: t'))

-- | 'gcast', for a constructor of two arguments.
gcast2 :: forall c t t' a b. (Typeable t, Typeable t') => c (t a b) -> Maybe (c (t' a b))
gcast2 x = unsafeCoerce x <$ (eqT :: Maybe (t :~: t'))

-- | A type constructor. Its module is written after its package, if it has one: @split:Data.List.Split@.
data TyCon = TyCon String String
  deriving (Eq, Ord)

instance Show TyCon where
  show = tyConName

-- | The module that defines a type constructor, and its name.
tyConModule, tyConName :: TyCon -> String
tyConModule (TyCon home _) = reverse (takeWhile (/= ':') (reverse home))
tyConName (TyCon _ name) = if name == "->" then "FUN" else name

-- | A type's constructor and arguments.
splitTyConApp :: TypeRep -> (TyCon, [TypeRep])
splitTyConApp = go []
  where
    go arguments (ConstructorRep home name) = (TyCon home name, arguments)
    go arguments (ApplicationRep f x) = go (x : arguments) f

-- | A type's constructor.
typeRepTyCon :: TypeRep -> TyCon
typeRepTyCon = fst . splitTyConApp

-- | A type's arguments.
typeRepArgs :: TypeRep -> [TypeRep]
typeRepArgs = snd . splitTyConApp

-- | The type of functions between two types.
mkFunTy :: TypeRep -> TypeRep -> TypeRep
mkFunTy argument result = ApplicationRep (ApplicationRep (typeOf2 not) argument) result

-- | The type of a function's result, if it accepts an argument of some type.
funResultTy :: TypeRep -> TypeRep -> Maybe TypeRep
funResultTy function argument = case function of
  ApplicationRep _ result | function == mkFunTy argument result -> Just result
  _ -> Nothing

-- | Evaluates all of a description.
rnfTypeRep :: TypeRep -> ()
rnfTypeRep rep = (rep == rep) `seq` ()

-- | Evaluates all of a type constructor's description.
rnfTyCon :: TyCon -> ()
rnfTyCon constructor = (constructor == constructor) `seq` ()

-- | Shows a type.
showsTypeRep :: TypeRep -> ShowS
showsTypeRep = shows

deriving instance Ord TypeRep

instance Show TypeRep where
  showsPrec precedence rep = case splitTyConApp rep of
    (TyCon _ "->", [argument, result]) ->
      showParen (precedence > 8) (showsPrec 9 argument . showString " -> " . showsPrec 8 result)
    (TyCon _ "[]", [element]) -> showChar '[' . shows element . showChar ']'
    (TyCon _ name@('(' : ',' : _), components)
      | length components == length name - 1 -> showTuple (map (showsPrec 10) components)
    (constructor, []) -> shows constructor
    (constructor, arguments) -> showParen (precedence > 9) $
      foldl (\before x -> before . showChar ' ' . showsPrec 10 x) (shows constructor) arguments
