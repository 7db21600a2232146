-- Re-exports, qualifiers, hiding, and fixities and fields across modules.
import Prelude hiding (lookup)
import qualified Prelude as P
import Shapes hiding (size)
import qualified Shapes.Core as C (Shape (..), Sized (size))

data Circle = Circle

instance Sized Circle where
  size Circle = 10

map :: Int
map = 5

main :: IO ()
main = do
  print (0 <+> unit <+> circle 2 <+> Circle, 1 + Circle `scaled` 2, C.size unit {C.side = 3})
  print (1 :*: 2 :*: 'c', radius C.Circle {radius = 4}, P.map toUpper lookup, P.lookup 1 [(1, Main.map)])
