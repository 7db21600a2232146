-- | Sets of layouts, after Hughes's "The Design of a Pretty-printing Library": how they combine,
-- and which one is best.
module Gic.Pretty.Layouts
  ( Layouts (..), TextDetails (..), indent, beside, above
  , continueLine, startLine, afterFirst, singleLine, unindented
  , fitting, resolve
  ) where

-- | A piece of output. 'PStr' means the same as 'Str'.
data TextDetails = Chr !Char | Str String | PStr String
  deriving (Eq, Show)

-- | A lazy tree of alternatives, read from the start of the output. Indentation is relative to the
-- current column, and counts only at the start of a line.
data Layouts
  = Done
  | Put TextDetails !Int Layouts
  | Break Layouts
  | Indent !Int Layouts
  | -- | The first alternative has the longer first line.
    Choice Layouts Layouts
  | Impossible

indent :: Int -> Layouts -> Layouts
indent !amount layouts = case layouts of
  Indent more rest -> indent (amount + more) rest
  Done -> Done
  Impossible -> Impossible
  _ -> if amount == 0 then layouts else Indent amount layouts

unindented :: Layouts -> Layouts
unindented (Indent _ rest) = unindented rest
unindented layouts = layouts

-- | Replaces the end of each layout. The function is given how far the end is to the left of the
-- start.
atEnd :: (Int -> Layouts) -> Int -> Layouts -> Layouts
atEnd finish = go
  where
    go !back layouts = case layouts of
      Done -> finish back
      Put piece width rest -> Put piece width (go (back - width) rest)
      Break rest -> Break (go back rest)
      Indent amount rest -> Indent amount (go (back - amount) rest)
      Choice long short -> Choice (go back long) (go back short)
      Impossible -> Impossible

-- | Continues the last line of the first with the second, after a space if the flag is set.
beside :: Bool -> Layouts -> Layouts -> Layouts
beside spaced first second = atEnd (const (continueLine spaced second)) 0 first

continueLine :: Bool -> Layouts -> Layouts
continueLine spaced layouts = case unindented layouts of
  Done -> Done
  rest -> if spaced then Put (Chr ' ') 1 rest else rest

-- | Puts the second below the first. If the flag is set, it starts on the last line of the first
-- when it is indented past that line's end.
above :: Bool -> Layouts -> Layouts -> Layouts
above overlapping first second = atEnd (\offset -> startLine overlapping offset second) 0 first

startLine :: Bool -> Int -> Layouts -> Layouts
startLine overlapping !offset layouts = case layouts of
  Done -> Done
  Indent amount rest -> startLine overlapping (offset + amount) rest
  _ | overlapping && offset > 0 -> Put (Str (replicate offset ' ')) offset layouts
    | otherwise -> Break (indent offset layouts)

-- | Follows the first item of a list. Where it takes one line, the others may share that line as the
-- function says, given the offset of the margin. In any case they may go below, as the layouts say.
afterFirst :: (Int -> Layouts) -> Layouts -> Int -> Layouts -> Layouts
afterFirst sameLine below = go
  where
    go !offset layouts = case layouts of
      Done -> case sameLine offset of
        Done -> Done
        long -> Choice long (newLine offset)
      Put piece width rest -> Put piece width (go (offset - width) (unindented rest))
      Indent amount rest -> Indent amount (go (offset - amount) rest)
      Choice long short -> Choice (go offset long) (atEnd newLine offset short)
      _ -> atEnd newLine offset layouts
    newLine offset = startLine True offset below

-- | The layout that has no line break, if there is one.
singleLine :: Layouts -> Layouts
singleLine layouts = case layouts of
  Put piece width rest -> Put piece width (singleLine rest)
  Indent amount rest -> Indent amount (singleLine rest)
  Choice long _ -> singleLine long
  Break _ -> Impossible
  _ -> layouts

-- | Makes each choice so that its line fits, if it can. Takes the width of the page, and the most
-- that a line may hold apart from its indentation.
fitting :: Int -> Int -> Layouts -> Layouts
fitting page ribbon = lineStart page
  where
    lineStart !room (Indent amount rest) = Indent amount (lineStart (room - amount) rest)
    lineStart room layouts = within room 0 layouts

    within !room !used layouts = case layouts of
      Put piece width rest -> Put piece width (within room (used + width) rest)
      Break rest -> Break (lineStart (room - used) rest)
      Indent _ rest -> within room used rest
      Choice long short
        | let attempt = within room used long, fits (min room ribbon - used) attempt -> attempt
        | otherwise -> within room used short
      _ -> layouts

    fits !spare layouts = spare >= 0 && case layouts of
      Put _ width rest -> fits (spare - width) rest
      Impossible -> False
      _ -> True

-- | Makes each choice without regard to width: the long alternative if the flag is set and it is
-- possible, and otherwise the short one.
resolve :: Bool -> Layouts -> Layouts
resolve preferLong = go
  where
    go layouts = case layouts of
      Put piece width rest -> Put piece width (go rest)
      Break rest -> Break (go rest)
      Indent _ rest -> go rest
      Choice long short -> go (if preferLong && possible long then long else short)
      _ -> layouts

    possible layouts = case layouts of
      Put _ _ rest -> possible rest
      Indent _ rest -> possible rest
      Impossible -> False
      _ -> True
