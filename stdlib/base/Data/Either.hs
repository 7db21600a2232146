-- | Values of one of two types.
module Data.Either
  ( Either (..), either, lefts, rights, partitionEithers, isLeft, isRight, fromLeft, fromRight
  ) where

-- | The 'Left' values.
lefts :: [Either a b] -> [a]
lefts list = [x | Left x <- list]

-- | The 'Right' values.
rights :: [Either a b] -> [b]
rights list = [y | Right y <- list]

-- | 'lefts' and 'rights' in one pass.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers [] = ([], [])
partitionEithers (item : rest) = case item of
  Left x -> (x : xs, ys)
  Right y -> (xs, y : ys)
  where
    (xs, ys) = partitionEithers rest

-- | Which of the two a value is.
isLeft, isRight :: Either a b -> Bool
isLeft = either (const True) (const False)
isRight = either (const False) (const True)

-- | The 'Left' value, or a default.
fromLeft :: a -> Either a b -> a
fromLeft absent = either id (const absent)

-- | The 'Right' value, or a default.
fromRight :: b -> Either a b -> b
fromRight absent = either (const absent) id
