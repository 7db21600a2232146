-- Checks that a reference cannot leave its state thread.
import Control.Monad.ST
import Data.STRef

leaked = runST (newSTRef 'a')

main = print (runST (readSTRef leaked))
