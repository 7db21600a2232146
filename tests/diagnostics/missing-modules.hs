import Data.Lst
import List
import Data.Text (Text)
import Control.Concurrent
import Gic.Base
import Nowhere.To.Be.Found
