-- How large whole numbers become floating-point ones: truncated, but rounded by fromRational.
main = do
  let ns = [product [1..25], 2^63+1025, 2^64-1, negate (2^70+2^17+1), 2^53+1, 2^62+513, 10^400, 2^100+2^76+2^40, 2^63-1, 2^40+2^16+1,2^62+2^38+1, 2^1024-1] :: [Integer]
  print (map fromInteger ns :: [Double])
  print (map fromInteger ns :: [Float])
  print (map (fromRational . fromInteger) ns :: [Double])
  print (map (\n -> encodeFloat n (-3)) ns :: [Double])
