-- | Bar charts in plain text.
module Chart (bars) where

-- | One line for each label, with the bars aligned.
bars :: [(String, Int)] -> [String]
bars rows = [pad label ++ " " ++ replicate (3 * count) '#' ++ " " ++ show count | (label, count) <- rows]
  where
    width = maximum (map (length . fst) rows)
    pad label = replicate (width - length label) ' ' ++ label
