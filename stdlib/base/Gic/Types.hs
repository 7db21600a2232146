{-# LANGUAGE NoImplicitPrelude #-}

-- | The types that the compiler and the primitives know.
-- Lists, tuples and functions are built in, and count as defined here.
module Gic.Types where

infixl 7 :%

-- | The kind of types that have values.
data Type

-- | The kind of class constraints.
data Constraint

-- | The kind of type-level strings.
data Symbol

-- | Stands for a type that nothing constrains, or that is hidden.
data Any

-- | A signed 64-bit integer.
data Int

-- | An IEEE 754 single-precision number.
data Float

-- | An IEEE 754 double-precision number.
data Double

-- | A Unicode code point.
data Char

-- | An action that may have effects.
data IO a

-- | A mutable cell.
data Ref a

-- | An array of lazy values.
data Slots a

-- | An array of bytes.
data Bytes

data Bool = False | True

data Ordering = LT | EQ | GT

-- | An unsigned 64-bit integer.
newtype Word = Word Int

-- | An unbounded integer. Whatever fits in an 'Int' is 'Small'.
data Integer
  = Small !Int
  | Positive !Bytes
  | Negative !Bytes

-- | A fraction in lowest terms, with a positive denominator.
data Ratio a = !a :% !a

-- | What is thrown. The lowest modules fail through the simple forms, so that they need no
-- exception classes; catching turns each into its usual exception.
data Raised
  = RaisedLoop
  | RaisedDivideByZero
  | RaisedOverflow
  | RaisedUnderflow
  | RaisedZeroDenominator
  | RaisedError [Char]
  | RaisedFailure Failure [Char]
  | RaisedExit !Int
  | -- | Holds an @IOException@.
    RaisedIO Any
  | -- | Holds a @SomeException@, and its text.
    RaisedException Any [Char]

-- | What went wrong in desugared code.
data Failure = FailedMatch | FailedSelection | FailedConstruction | FailedUpdate | FailedMethod
