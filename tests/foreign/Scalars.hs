import Data.Int
import Data.Word
import Foreign.C.Types

foreign import ccall unsafe "math.h pow" power :: CDouble -> CDouble -> CDouble
foreign import ccall safe narrow :: Int8 -> Word8 -> Word32 -> Float -> Int16
foreign import ccall "wide" wideProduct :: Int -> Word64 -> Int
foreign import ccall positive :: CInt -> Bool
foreign import ccall remember :: CInt -> IO ()
foreign import ccall "sum_of_triangles" sumOfTriangles :: CInt -> IO Int

foreign export ccall triangle :: Int -> Int
triangle :: Int -> Int
triangle n = foldr (+) 0 [1 .. n]

foreign export ccall "half" halve :: Float -> Float
halve :: Float -> Float
halve = (/ 2)

main :: IO ()
main = do
  print (power 2 (power 2 3), narrow (-100) 200 4000000000 0.5, wideProduct (-3) (2 ^ 40))
  print (map positive [-1, 0, 1])
  let kept = map negate [1 .. 1000 :: Int]
  print (sum kept)
  remember 100000
  -- Haskell collects many times under this call.
  sumOfTriangles 5 >>= print
  print (last kept)
