-- | Complex numbers.
module Data.Complex
  ( Complex ((:+)), realPart, imagPart, conjugate, mkPolar, cis, polar, magnitude, phase
  ) where

import Gic.Float (Floating (..))

infix 6 :+

-- | A real part and an imaginary part.
data Complex a = !a :+ !a
  deriving (Eq, Show, Read, Functor, Foldable, Traversable)

realPart, imagPart :: Complex a -> a
realPart (x :+ _) = x
imagPart (_ :+ y) = y

-- | The reflection in the real axis.
conjugate :: Num a => Complex a -> Complex a
conjugate (x :+ y) = x :+ negate y

-- | The number with a magnitude and a phase.
mkPolar :: Floating a => a -> a -> Complex a
mkPolar radius angle = radius * cos angle :+ radius * sin angle

-- | The number of magnitude 1 with a phase.
cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

-- | The 'magnitude' and the 'phase'.
polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

-- | The distance from zero. It overflows only if the result does.
magnitude :: RealFloat a => Complex a -> a
magnitude z@(x :+ y)
  | isModerate z = sqrt (x * x + y * y)
  | otherwise = case shrink z of (e, u :+ v) -> scaleFloat e (sqrt (u * u + v * v))

-- Whether products of the parts are safe, in single precision or better, without scaling.
isModerate :: RealFloat a => Complex a -> Bool
isModerate (x :+ y) = let size = abs x + abs y in size < 1e9 && size > 1e-9
{-# INLINE isModerate #-}

-- Takes out the exponent of the larger part.
shrink :: RealFloat a => Complex a -> (Int, Complex a)
shrink (x :+ y) = (e, scaleFloat (negate e) x :+ scaleFloat (negate e) y)
  where
    e = exponent (max (abs x) (abs y))

-- | The angle from the positive real axis, from @-pi@ to @pi@. That of zero is 0.
phase :: RealFloat a => Complex a -> a
phase (x :+ y) = if x == 0 && y == 0 then 0 else atan2 y x

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate (a :+ b) = negate a :+ negate b
  abs z = magnitude z :+ 0
  signum z@(a :+ b) = if a == 0 && b == 0 then 0 else let size = magnitude z in a / size :+ b / size
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  (a :+ b) / z@(c :+ d) = case if isModerate z && isModerate (a :+ b) then z else snd (shrink z) of
    u :+ v -> let norm = c * u + d * v in (a * u + b * v) / norm :+ (b * u - a * v) / norm
  fromRational x = fromRational x :+ 0

instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (x :+ y) = mkPolar (exp x) y
  log z = log (magnitude z) :+ phase z
  sqrt z@(x :+ y)
    | x == 0 && y == 0 = 0
    | x < 0 = smaller :+ signed larger
    | otherwise = larger :+ signed smaller
    where
      larger = sqrt ((magnitude z + abs x) / 2)
      smaller = abs y / (larger * 2)
      signed part = if y < 0 then negate part else part
  z@(x :+ y) ** w@(u :+ _)
    | w == 0 = 1
    | z == 0 = limit 0 (1 / 0)
    | isInfinite x || isInfinite y = limit (1 / 0) 0
    | otherwise = exp (log z * w)
    where
      limit rising falling
        | u < 0 = falling :+ 0
        | u == 0 = 0 / 0 :+ 0 / 0
        | otherwise = rising :+ 0
  sin (x :+ y) = sin x * cosh y :+ cos x * sinh y
  cos (x :+ y) = cos x * cosh y :+ negate (sin x * sinh y)
  sinh (x :+ y) = cos y * sinh x :+ sin y * cosh x
  cosh (x :+ y) = cos y * cosh x :+ sin y * sinh x
  asin z@(x :+ y) = case log ((negate y :+ x) + sqrt (1 - z * z)) of u :+ v -> v :+ negate u
  acos z = case sqrt (1 - z * z) of
    p :+ q -> case log (z + (negate q :+ p)) of u :+ v -> v :+ negate u
  atan z@(x :+ y) = case log (((1 - y) :+ x) / sqrt (1 + z * z)) of u :+ v -> v :+ negate u
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = 0.5 * log ((1 + z) / (1 - z))
  log1p z@(x :+ y)
    | abs x < 0.5 && abs y < 0.5 = log1p (x * (2 + x) + y * y) / 2 :+ atan2 y (1 + x)
    | otherwise = log (1 + z)
  expm1 z@(x :+ y)
    | x * x + y * y < 1 = let fall = 2 * sin (y / 2) * sin (y / 2) in (expm1 x * cos y - fall) :+ exp x * sin y
    | otherwise = exp z - 1

instance Applicative Complex where
  pure x = x :+ x
  (f :+ g) <*> (x :+ y) = f x :+ g y

instance Monad Complex where
  (x :+ y) >>= f = realPart (f x) :+ imagPart (f y)
