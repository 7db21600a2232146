import Even

main = print (isEven 4)
