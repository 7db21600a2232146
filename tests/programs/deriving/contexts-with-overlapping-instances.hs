-- An inferred context keeps a constraint whose instance depends on a type variable.
{-# LANGUAGE DefaultSignatures, DeriveAnyClass, DerivingStrategies, PartialTypeSignatures #-}
instance {-# OVERLAPPABLE #-} Show a where
  show _ = "<opaque>"

newtype Box a = Box a deriving Show
data Rose a = Rose a [Forest a] deriving Show
newtype Forest a = Forest (Maybe (Rose a)) deriving Show
data Wrap f a = Wrap (f a) deriving Show
newtype Same a = Same a deriving newtype Show
data Alone a = Alone a
deriving instance _ => Show (Alone a)

class Describe a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe = show

data Note a = Note a deriving stock Show deriving anyclass Describe

twice x = show x ++ show [x]

main :: IO ()
main = do
  print (Box True, Box not)
  print (Rose 'a' [Forest (Just (Rose 'b' []))])
  print (Wrap (Just ()), Same 'c', Alone "d")
  putStrLn (describe (Note False))
  putStrLn (twice True)
  let local x = show (Box x)
  putStrLn (local 'e' ++ local not)
