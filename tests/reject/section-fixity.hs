-- Checks that the operand of a section must bind more tightly than its operator.
main :: IO ()
main = print ((* 1 + 2) 3)
