module Odd where

import Even

isOdd n = n /= 0 && isEven (n - 1)
