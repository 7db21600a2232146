module Legend (legend) where

import Scale (scale)

-- The warning about its patterns is not for those who depend on it.
legend :: String
legend = case words scale of
  [_, version] -> "legend for " ++ version
