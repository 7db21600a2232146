{-# LANGUAGE DataKinds, FlexibleContexts, TypeApplications #-}

-- Pottier and Gauthier's figure 11: `bump` takes any record that has a field `position`. The
-- evidence for that is a tag, and getField finds the field by a case on the tag.
--
--   gic pottier-records.hs --classes concretized --emit core

import GHC.Records (HasField (..))

data Point a = Point {position :: a}

data Coloured = Coloured {colour :: Int, place :: Int}

instance HasField "position" Coloured Int where
  getField = place

create :: a -> Point a
create = Point

bump :: HasField "position" record Int => record -> Point Int
bump record = create (getField @"position" record + 1)

result :: (Int, Bool)
result = (position (bump (bump (Coloured 1 0))), position (create True))
