main :: IO ()
main = do
  counter <- newIORef (0 :: Word8)
  forM_ (sortOn negate [1, 2, 3]) print
