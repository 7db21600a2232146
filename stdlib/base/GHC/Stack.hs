-- | Call stacks. gic records none, so the constraint always holds and every stack is empty.
module GHC.Stack
  (HasCallStack, CallStack, callStack, emptyCallStack, prettyCallStack, withFrozenCallStack) where

import Gic.Types (Constraint)

-- | Asks for the caller's stack.
type HasCallStack = (() :: Constraint)

-- | The calls that led somewhere.
data CallStack = EmptyCallStack

instance Show CallStack where
  show _ = "[]"

-- | The stack without calls.
callStack, emptyCallStack :: CallStack
callStack = EmptyCallStack
emptyCallStack = EmptyCallStack

-- | A line for each call.
prettyCallStack :: CallStack -> String
prettyCallStack EmptyCallStack = ""

-- | Keeps calls off the stack.
withFrozenCallStack :: a -> a
withFrozenCallStack x = x
