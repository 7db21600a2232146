#ifndef SHAPES_H
#define SHAPES_H
/* A header may hold macros
   and code. */
#define SIDES 4
#define INSTANCE(T, text) instance Named T where { \
  name _ = text }

class Named a where
  name :: a -> String
#endif
