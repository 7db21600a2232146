len [] = 0
len x:xs = 1 + len xs

pairs n x:xs y:_ = (n, x, y)

second all@_:y:[] = y

instance Show Stack where
  showsPrec _ top:rest text = text

first = \x:xs -> x

negative = \ -1 -> 0

scale x -1 = x

factorial n+1 = n
