-- | Turning values into text.
module Text.Show (Show (..), ShowS, shows, showChar, showString, showParen, showListWith) where

import Gic.Show
