-- Checks that a type synonym cannot be defined in terms of itself.
type Stream = (Int, Stream)

main :: IO ()
main = pure ()
