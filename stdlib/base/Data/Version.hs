-- | The versions of packages, such as the one in a module @Paths_NAME@.
module Data.Version (Version (..), showVersion, parseVersion, makeVersion) where

import Data.Char (isAlphaNum, isDigit)
import Data.List (intercalate, sort)
import Text.ParserCombinators.ReadP

-- | @1.2.3-beta@ is @Version [1, 2, 3] ["beta"]@.
data Version = Version {versionBranch :: [Int], versionTags :: [String]}
  deriving (Read, Show)

-- | The order of the tags does not matter.
instance Eq Version where
  Version numbers tags == Version numbers' tags' = numbers == numbers' && sort tags == sort tags'

-- | By the numbers alone.
instance Ord Version where
  compare one other = compare (versionBranch one) (versionBranch other)

-- | A version without tags.
makeVersion :: [Int] -> Version
makeVersion numbers = Version numbers []

-- | Puts dots between the numbers, and a hyphen before each tag.
showVersion :: Version -> String
showVersion (Version numbers tags) = intercalate "." (map show numbers) ++ concatMap ('-' :) tags

-- | Reads what 'showVersion' writes.
parseVersion :: ReadP Version
parseVersion = Version <$> sepBy1 (read <$> munch1 isDigit) (char '.') <*> many (char '-' *> munch1 isAlphaNum)
