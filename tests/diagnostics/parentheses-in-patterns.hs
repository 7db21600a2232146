data Shape = Circle Int | Box Int Int

unwrap :: Maybe a -> a
unwrap Just x = x

twice (Just Just x) = x

lambda = \whole@Left x -> x

instance Show Shape where
  show Box w h = "box"
