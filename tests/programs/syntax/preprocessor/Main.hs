{-# LANGUAGE CPP #-}
#if __GLASGOW_HASKELL__ >= 800
{-# LANGUAGE LambdaCase #-}
#else
{-# LANGUAGE NoSuchExtension #-}
#endif
-- Conditionals, macros and included files.
module Main where

#include "include/shapes.h"
#include "include/shapes.h"

INSTANCE(Bool, "truth")
INSTANCE((), "unit")

#define SQUARE(x) ((x) * (x))
#define GLUE(a, b) a/**/b

version :: String
#if !MIN_VERSION_base(4,9,0)
#error too old
#elif defined(SIDES) && (SIDES * 2 == 8 || 1 / 0) && !defined MISSING
version = "chosen"
#else
version = "wrong"
#endif

main :: IO ()
main = do
  print (name True, name (), version, "SIDES", __LINE__)
  print (SQUARE(SQUARE(SIDES - 1)), GLUE(ma,x) 1 2)
#undef SIDES
#ifdef SIDES
  this is skipped
#endif
  print ((\case { () -> __LINE__ }) ())
