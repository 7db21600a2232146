-- | Optional values.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

import Gic.Base (build)

-- | Whether there is a value, and whether there is none.
isJust, isNothing :: Maybe a -> Bool
isJust = maybe False (const True)
isNothing = maybe True (const False)

-- | The value, which must be there.
fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing = error "Maybe.fromJust: Nothing"

-- | The value, or a default.
fromMaybe :: a -> Maybe a -> a
fromMaybe absent Nothing = absent
fromMaybe _ (Just x) = x

-- | The first element, if there is one.
listToMaybe, listToMaybeFused :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x
listToMaybeFused list = foldr (\x _ -> Just x) Nothing list
{-# FUSE listToMaybe listToMaybeFused #-}

-- | A list of one element or none.
maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

-- | The values that are there.
catMaybes :: [Maybe a] -> [a]
catMaybes list = mapMaybe id list
{-# INLINE catMaybes #-}

-- | Maps each element, and keeps the values that are there.
mapMaybe, mapMaybeFused :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ [] = []
mapMaybe f (x : rest) = case f x of
  Nothing -> mapMaybe f rest
  Just y -> y : mapMaybe f rest
mapMaybeFused f list =
  build (\cons nil -> foldr (\x rest -> maybe rest (`cons` rest) (f x)) nil list)
{-# FUSE mapMaybe mapMaybeFused #-}
