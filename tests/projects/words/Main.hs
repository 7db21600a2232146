import qualified Lexer
import qualified Parser

main :: IO ()
main = mapM_ putStrLn (Lexer.made ++ Parser.made)
