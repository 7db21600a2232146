-- Show, Read, the lexer and ReadP.
import Control.Monad
import Data.List.NonEmpty (NonEmpty)
import Text.ParserCombinators.ReadP
import Text.Read (readEither, readMaybe)
import qualified Text.Read.Lex as Lex

digit :: Char -> Bool
digit c = c >= '0' && c <= '9'

parse :: Show a => ReadP a -> String -> IO ()
parse parser text = print (readP_to_S parser text)

tokens :: String -> [String]
tokens text = case lex text of
  [("", _)] -> []
  [(token, rest)] -> token : tokens rest
  _ -> ["?"]

main :: IO ()
main = do
  print ['\0' .. '\160']
  print ("\SO\&H\SOH\1234\&5\"'", '\'', '"', Just (-3 :: Int), [Left 'a', Right (minBound :: Int)], ((), LT, True))
  print ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l', 'm', 'n', 'o')
  print (read (show ['\0' .. '\300']) == ['\0' .. '\300'], map (read . show) "\SO'\"\\\DEL" :: String)

  let numbers = ["12", " -7 ", "- 7", "( (3) )", "(-3)", "-(3)", "--3", "+3", "0x1F", "0o17", "0x", "0b1", "1.5", "1.", "1e2", "1e", "1e+", "1E-1", "12ab", "", "(1", "18446744073709551617", "NaN", "-Infinity", "NaNs"]
  forM_ numbers $ \text -> print (text, reads text :: [(Int, String)], reads text :: [(Integer, String)], reads text :: [(Double, String)])
  print (readsPrec 7 "-1" :: [(Int, String)], readsPrec 6 "-1" :: [(Int, String)])
  print (map readMaybe ["[]", " [ 1 , -2 ] ", "([1])", "[1,]", "[1", "[,]"] :: [Maybe [Int]])
  print (map readMaybe ["Just 1", "(Just (-1))", "Just -1", "Nothing", "Just", "Justin"] :: [Maybe (Maybe Int)])
  print (read "(1,\"a\",[Left 'x',Right ()],(True , GT))" :: (Int, String, [Either Char ()], (Bool, Ordering)))
  print (read "['a','b']" :: String, read "\"a\\   \\b\\x41\\o101\\65\\^A\\SOH\\SO\\&H\\SP\"" :: String)
  print (read "1 :| [2]" :: NonEmpty Int, read "-2 % 4" :: Rational, readEither "x" :: Either String Int)
  print (length (read (show [1 .. 5000 :: Int]) :: [Int]), readParen True reads "((1)) x" :: [(Int, String)])

  mapM_ (print . tokens) ["f x' _y = [1,2.5e-3,0xFF] `g` (a.b) ++ 'c' \"s\\\"\" -> {;}", "1..2 1.e \955 \8594 \\x", "''", "\"open", "'\\1114112'"]
  forM_ ["=> x", "=>> x", "'\\n'", "\"a\"", "Name", ","] $ \text -> case readP_to_S Lex.lex text of
    [(Lex.Punc p, rest)] -> print ("punctuation", p, rest)
    [(Lex.Symbol s, rest)] -> print ("symbol", s, rest)
    [(Lex.Ident n, rest)] -> print ("name", n, rest)
    [(Lex.Char c, rest)] -> print (c, rest)
    [(Lex.String s, rest)] -> print (s, rest)
    _ -> putStrLn "other"
  forM_ ["12", "1.257", "2e2", "1e-999", "1e999", "0x10"] $ \text -> forM_ (readP_to_S Lex.lex text) $ \(Lex.Number n, _) ->
    print (Lex.numberToInteger n, Lex.numberToFixed 2 n, Lex.numberToRangedRational (-125, 128) n)

  let number = fmap read (munch1 digit) :: ReadP Int
      minus = (-) <$ char '-'
  parse (many (char 'a')) "aab"
  parse (many (string "a" +++ string "aa")) "aaa"
  parse (string "ab" +++ string "a" +++ munch (/= 'z') +++ count 2 get) "abc"
  parse ((string "ab" <++ string "a") >> get) "abc"
  parse ((string "ax" <++ many1 get) <* eof) "ab"
  parse (sepBy number (char ',')) "1,22,x"
  parse (endBy1 number (char ';')) "1;2;3"
  parse (chainl1 number minus) "9-3-2"
  parse (chainr1 number minus) "9-3-2"
  parse (gather (skipSpaces >> between (char '(') (char ')') (option 0 number))) " (12)!"
  parse (manyTill get (string "-->")) "a-b-->c-->"
  parse (optional (char 'a') >> skipMany1 (char 'b') >> look) "abbc"
  parse ((readS_to_P reads +++ (0 <$ get) :: ReadP Int) >>= \n -> (,) n <$> get) "12ab"
  parse (readS_to_P reads <++ number) "7 "
