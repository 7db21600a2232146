{-# LANGUAGE ExplicitNamespaces, TypeOperators #-}
module Shapes.Core (Shape (Circle, Square, side), Sized (..), (<+>), type (:*:) (..), radius, unit) where

infixl 6 <+>
infixr 7 :*:

data Shape = Circle {radius :: Int} | Square {side :: Int} | Hidden deriving Show

data a :*: b = a :*: b deriving Show

class Sized a where
  infixl 7 `scaled`
  size :: a -> Int
  scaled :: a -> Int -> Int
  scaled value factor = size value * factor

instance Sized Shape where
  size (Circle r) = 3 * r * r
  size shape = side shape ^ 2

(<+>) :: Sized a => Int -> a -> Int
total <+> value = total + size value

unit :: Shape
unit = Square 1
