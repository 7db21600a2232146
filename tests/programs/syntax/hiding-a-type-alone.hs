import Data.Functor.Identity hiding (Identity)
import Data.Monoid hiding (Sum ())

data Sum = Plus deriving Show
data Identity = Identity deriving Show

main :: IO ()
main = print (Plus :: Sum, getSum (Sum (2 :: Int)), Identity)
