-- | Documents that are laid out to fit a page.
module Text.PrettyPrint.HughesPJ
  ( Doc, TextDetails (..), isEmpty
    -- * Text
  , empty, char, text, ptext, sizedText, zeroWidthText, int, integer, float, double, rational
  , semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace
  , parens, brackets, braces, quotes, doubleQuotes
  , maybeParens, maybeBrackets, maybeBraces, maybeQuotes, maybeDoubleQuotes
    -- * Combining
  , (<>), (<+>), hcat, hsep, ($$), ($+$), vcat, sep, cat, fsep, fcat, nest, hang, punctuate
    -- * Rendering
  , render, Style (..), style, renderStyle, Mode (..), fullRender
  ) where

import Data.String (IsString (..))
import Gic.NFData
import Gic.Pretty.Layouts
import Prelude hiding ((<>))
import Prelude qualified

infixl 6 <>, <+>
infixl 5 $$, $+$

-- | A set of layouts of some text. Joins stay apart until it is rendered, so that a chain of them
-- costs the same however it is bracketed. The first part of a join is never empty.
data Doc = Empty | Ready Layouts | Beside Doc Bool Doc | Above Doc Bool Doc

layoutsOf :: Doc -> Layouts
layoutsOf doc = case doc of
  Empty -> Done
  Ready layouts -> layouts
  Beside {} -> row doc id
  Above {} -> column doc id
  where
    row (Beside first spaced second) continue
      | isEmpty second = row first continue
      | otherwise = row first (\layouts -> beside spaced layouts (row second continue))
    row other continue = continue (layoutsOf other)
    column (Above first overlapping second) continue
      | isEmpty second = column first continue
      | otherwise = column first (\layouts -> above overlapping layouts (column second continue))
    column other continue = continue (layoutsOf other)

instance Semigroup Doc where
  (<>) = (<>)

instance Monoid Doc where
  mempty = Empty

instance IsString Doc where
  fromString = text

instance Show Doc where
  showsPrec _ doc rest = renderOnto rest style doc

instance Eq Doc where
  x == y = render x == render y

instance NFData Doc where
  rnf = foldr seq () . render

-- | Has no height and no width, and is the unit of every way to combine documents.
empty :: Doc
empty = Empty

isEmpty :: Doc -> Bool
isEmpty Empty = True
isEmpty _ = False

char :: Char -> Doc
char c = Ready (Put (Chr c) 1 Done)

-- | One line, which must not hold a line break.
text, ptext :: String -> Doc
text string = sizedText (length string) string
ptext string = Ready (Put (PStr string) (length string) Done)

-- | Text that counts as having the given width.
sizedText :: Int -> String -> Doc
sizedText width string = Ready (Put (Str string) width Done)

zeroWidthText :: String -> Doc
zeroWidthText = sizedText 0

int :: Int -> Doc
int = text . show

integer :: Integer -> Doc
integer = text . show

float :: Float -> Doc
float = text . show

double :: Double -> Doc
double = text . show

rational :: Rational -> Doc
rational = text . show

semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace :: Doc
semi = char ';'
comma = char ','
colon = char ':'
space = char ' '
equals = char '='
lparen = char '('
rparen = char ')'
lbrack = char '['
rbrack = char ']'
lbrace = char '{'
rbrace = char '}'

-- | Encloses a document.
parens, brackets, braces, quotes, doubleQuotes :: Doc -> Doc
parens doc = lparen <> doc <> rparen
brackets doc = lbrack <> doc <> rbrack
braces doc = lbrace <> doc <> rbrace
quotes doc = char '\'' <> doc <> char '\''
doubleQuotes doc = char '"' <> doc <> char '"'

-- | Encloses a document if the flag is set.
maybeParens, maybeBrackets, maybeBraces, maybeQuotes, maybeDoubleQuotes :: Bool -> Doc -> Doc
maybeParens wanted = if wanted then parens else id
maybeBrackets wanted = if wanted then brackets else id
maybeBraces wanted = if wanted then braces else id
maybeQuotes wanted = if wanted then quotes else id
maybeDoubleQuotes wanted = if wanted then doubleQuotes else id

-- | Side by side, without or with a space.
(<>), (<+>) :: Doc -> Doc -> Doc
first <> second = if isEmpty first then second else Beside first False second
first <+> second = if isEmpty first then second else Beside first True second

-- | One above the other. With '$$', they share a line if the second is indented past the first.
($$), ($+$) :: Doc -> Doc -> Doc
first $$ second = if isEmpty first then second else Above first True second
first $+$ second = if isEmpty first then second else Above first False second

-- | The list versions of '<>', '<+>' and '$$'.
hcat, hsep, vcat :: [Doc] -> Doc
hcat = foldr (<>) Empty
hsep = foldr (<+>) Empty
vcat = foldr ($$) Empty

-- | 'hsep', or for 'cat' 'hcat', if that fits on the line, and otherwise 'vcat'.
sep, cat :: [Doc] -> Doc
sep = allOrNothing True
cat = allOrNothing False

allOrNothing :: Bool -> [Doc] -> Doc
allOrNothing spaced docs = case dropWhile isEmpty docs of
  [] -> Empty
  first : others ->
    let sameLine = singleLine (continueLine spaced (layoutsOf ((if spaced then hsep else hcat) others)))
     in Ready (afterFirst (const sameLine) (layoutsOf (vcat others)) 0 (layoutsOf first))

-- | As many on each line as fit, with spaces or for 'fcat' without.
fsep, fcat :: [Doc] -> Doc
fsep = paragraph True
fcat = paragraph False

paragraph :: Bool -> [Doc] -> Doc
paragraph spaced docs = case map layoutsOf (filter (not . isEmpty) docs) of
  [] -> Empty
  items -> Ready (fromMargin items)
  where
    fromMargin [] = Done
    fromMargin (first : others) = fill 0 first others
    fill offset first others = afterFirst (sameLine others) (fromMargin others) offset first
    sameLine [] _ = Done
    sameLine (next : others) offset =
      continueLine spaced (fill (offset - fromEnum spaced) (unindented (singleLine next)) others)

-- | Indents a document, where it starts a line.
nest :: Int -> Doc -> Doc
nest amount doc = if isEmpty doc then Empty else Ready (indent amount (layoutsOf doc))

-- | The second document after the first if it fits, and otherwise indented below it.
hang :: Doc -> Int -> Doc -> Doc
hang header amount body = sep [header, nest amount body]

-- | Puts a mark after each document but the last.
punctuate :: Doc -> [Doc] -> [Doc]
punctuate mark (doc : others@(_ : _)) = (doc <> mark) : punctuate mark others
punctuate _ final = final

data Style = Style
  { mode :: Mode
  , lineLength :: Int
  , -- | The line length divided by the most that a line may hold apart from its indentation.
    ribbonsPerLine :: Float
  }
  deriving (Eq, Show)

data Mode
  = -- | Fits the page.
    PageMode
  | -- | Shifts deeply indented text back to the left, and marks where.
    ZigZagMode
  | -- | No indentation, and no limit on lines.
    LeftMode
  | -- | Spaces for line breaks.
    OneLineMode
  deriving (Eq, Show)

-- | Lines of 100 characters, with 1.5 ribbons each.
style :: Style
style = Style PageMode 100 1.5

-- | Lays a document out in the default 'style'.
render :: Doc -> String
render = renderStyle style

renderStyle :: Style -> Doc -> String
renderStyle = renderOnto ""

renderOnto :: String -> Style -> Doc -> String
renderOnto end (Style how page ribbons) = fullRender how page ribbons prepend end
  where
    prepend (Chr c) = (c :)
    prepend (Str string) = (string ++)
    prepend (PStr string) = (string ++)

-- | Takes the fields of a 'Style', and folds the pieces of the output from the right.
fullRender :: Mode -> Int -> Float -> (TextDetails -> a -> a) -> a -> Doc -> a
fullRender how page ribbons emit end doc = case how of
  PageMode -> lineStart 0 (fitting page ribbon (layoutsOf doc))
  ZigZagMode -> lineStart 0 (fitting (maxBound `quot` 2) ribbon (layoutsOf doc))
  LeftMode -> plain '\n' (resolve True (layoutsOf doc))
  OneLineMode -> plain ' ' (resolve False (layoutsOf doc))
  where
    ribbon = round (fromIntegral page / ribbons)
    gap = page - ribbon
    shift = gap `quot` 2
    newline = emit (Chr '\n')

    plain separator layouts = case layouts of
      Put piece _ rest -> emit piece (plain separator rest)
      Break rest -> emit (Chr separator) (plain separator rest)
      _ -> end

    lineStart !column layouts = case layouts of
      Indent amount rest -> lineStart (column + amount) rest
      Put {}
        | how == ZigZagMode && column >= gap -> mark '/' (margin (column - shift) layouts)
        | how == ZigZagMode && column < 0 -> mark '\\' (margin (column + shift) layouts)
        | otherwise -> margin column layouts
      _ -> within column layouts
    mark c = newline . emit (Str (replicate shift c)) . newline
    margin column layouts = emit (Str (replicate column ' ')) (within column layouts)
    within !column layouts = case layouts of
      Put piece width rest -> emit piece (within (column + width) rest)
      Break rest -> newline (lineStart column rest)
      _ -> end
