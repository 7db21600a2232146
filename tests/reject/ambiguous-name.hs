-- Checks that a name that is both defined and imported cannot be used unqualified.
import Data.List (insert)

insert :: Int
insert = 1

main :: IO ()
main = print insert
