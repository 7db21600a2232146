-- A superclass must not be selected from a given that leads back to the instance itself.
{-# LANGUAGE UndecidableInstances #-}
newtype Boxed a = Boxed a

class Named a where
  name :: a -> String

class Named a => Greets a where
  greet :: a -> String

class (Greets a, Greets (Boxed a)) => Shippable a

instance Named a => Named (Boxed a) where
  name (Boxed x) = "boxed " ++ name x

instance Shippable a => Greets (Boxed a) where
  greet x = "hello, " ++ name x

instance Named Bool where name = show
instance Greets Bool where greet = name
instance Shippable Bool

-- The context is as large as the head, and each instance is the other's context.
class Named a => Ping a where
  ping :: a -> String

class Named a => Pong a where
  pong :: a -> String

instance Named [a] where name _ = "list"
instance Pong [a] => Ping [a] where ping x = "ping " ++ name x
instance Ping [a] => Pong [a] where pong x = "pong " ++ name x

main :: IO ()
main = mapM_ putStrLn [greet (Boxed True), ping "a", pong "b"]
