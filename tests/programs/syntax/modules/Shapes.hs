module Shapes (module Shapes, module Export, Core.unit) where

import Data.Char as Export (toUpper)
import Shapes.Core as Export hiding (Circle, unit)
import qualified Shapes.Core as Core

circle :: Int -> Shape
circle = Core.Circle

lookup :: String
lookup = "ours"
