{-# LANGUAGE CPP #-}
-- Checks that lines keep their numbers through CPP.
#define PAIR(a, b) \
  (a, b)
main :: IO ()
main = print (PAIR(1,
                   2),
              missing)
