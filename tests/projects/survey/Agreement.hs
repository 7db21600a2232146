import Expect (expect)
import Scale (scale)

main :: IO ()
main = expect "scale 2.10" scale
