-- | Pictures of binary trees, for the @showTree@ functions.
module Gic.Container.Drawing (Shape (..), draw) where

data Shape = Gap | End String | Fork String Shape Shape

-- | The flags say whether the tree hangs from its root rather than lies on its side, and whether
-- its lines are spaced out.
draw :: Bool -> Bool -> Shape -> String
draw hanging wide = unlines . if hanging then hang "" "" else lie "" "" ""
  where
    spacer margin = [margin ++ "|" | wide]

    hang own below shape = case shape of
      Gap -> [own ++ "|"]
      End label -> [own ++ label]
      Fork label left right ->
        let child bar tree = spacer below ++ hang (below ++ "+--") (below ++ bar) tree
         in (own ++ label) : child "|  " left ++ child "   " right

    lie above own below shape = case shape of
      Gap -> [own ++ "|"]
      End label -> [own ++ label]
      Fork label left right ->
        lie (above ++ "   ") (above ++ "+--") (above ++ "|  ") right
          ++ spacer above ++ [own ++ label] ++ spacer below
          ++ lie (below ++ "|  ") (below ++ "+--") (below ++ "   ") left
