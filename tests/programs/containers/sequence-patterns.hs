-- Checks Empty, :<| and :|> as patterns and expressions, imported in each way.
import Data.Sequence (Seq (..), fromList)
import qualified Data.Sequence as Q (Seq (Empty, (:<|)))

palindrome :: Eq a => Seq a -> Bool
palindrome (x :<| (middle :|> y)) = x == y && palindrome middle
palindrome _ = True

pairs :: Seq a -> [(a, a)]
pairs (a Q.:<| b Q.:<| rest) = (a, b) : pairs rest
pairs ((:<|) a Q.Empty) = [(a, a)]
pairs Empty {} = []

main :: IO ()
main = do
  let queue = 1 :<| 2 :<| (Empty :|> 3 :|> 4) :: Seq Int
      _ :|> before :|> final = queue
  print (map (palindrome . fromList) ["", "a", "abba", "abca"], pairs queue, pairs (queue :|> 5), before, final)
  print (foldr (:<|) Q.Empty "ab", map (:|> 0) [Empty, queue], map (0 :<|) [Empty], [x | x :<| _ <- [Empty, queue]], [() | (:|>) {} <- [queue]])
