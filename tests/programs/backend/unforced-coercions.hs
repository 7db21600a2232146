-- A suspension that looks inside a coerced value is harmless while nothing forces it. So it must not
-- run early, as a cheap suspension or a selector, and the collector must not evaluate it.
import Data.IORef
import Unsafe.Coerce

data Record = Record Int Int Int Int Int Int Int Int Int Int Int [Int]

total :: a -> Maybe Int
total x = Just (case unsafeCoerce x of (a, b) -> a + b)
{-# NOINLINE total #-}

final :: a -> Maybe [Int]
final x = Just (case unsafeCoerce x of Record _ _ _ _ _ _ _ _ _ _ _ z -> z)
{-# NOINLINE final #-}

both :: a -> (Int, Int)
both x = let pair = unsafeCoerce x :: (Int, Int) in (fst pair + 1, snd pair)
{-# NOINLINE both #-}

branches :: a -> [Int]
branches x = [case unsafeCoerce x of { Left (a, _) -> a; Right (Just b) -> b + 1; Right Nothing -> 0 }]
{-# NOINLINE branches #-}

suspend :: a -> IO Int
suspend x = do
  x' <- newIORef $! x
  value <- readIORef x'
  let (t, f, b, c) = (total value, final value, both value, branches value)
  kept <- t `seq` f `seq` b `seq` c `seq` newIORef (t, f, b, c)
  print (length (show (product [1 .. 3000 :: Integer])))
  (t', f', _, c') <- readIORef kept
  pure (length t' + length f' + length c')

main :: IO ()
main = do
  counts <- sequence [suspend (7 :: Int), suspend 'x', suspend (), suspend (2.5 :: Double), suspend (Just True), suspend not]
  print counts
  print (total (1 :: Int, 2 :: Int), both (3 :: Int, 4 :: Int), branches (Right (Just 5) :: Either (Int, Int) (Maybe Int)))
