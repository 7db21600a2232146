orZero Nothing = 0
orZero Just x = x

sign 0 = 0
sign -1 = -1
sign _ = 1
