import Names
import Types

main = print (greeting, size)
