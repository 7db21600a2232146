-- A constant that only allocates becomes a known constructor.
module Subject (subject) where

subject :: ([Bool], Bool)
subject = (cycle [True], False)
