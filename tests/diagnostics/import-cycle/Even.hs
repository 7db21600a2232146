module Even where

import Odd

isEven n = n == 0 || isOdd (n - 1)
