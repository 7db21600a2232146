-- The second half of `break`'s pair must not keep the first half alive.
mark :: String -> String
mark text = before ++ "!" ++ after
  where (before, after) = break (== '\n') text

main :: IO ()
main = print (length (mark (replicate 3000000 'x' ++ "\nrest")))
