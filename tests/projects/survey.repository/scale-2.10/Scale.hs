module Scale (scale) where

scale :: String
scale = "scale 2.10"
