-- Draws on a canvas, and redraws when a slider moves. See index.html.
module Spirograph (main) where

import Control.Monad (forM_)
import GHC.Wasm.Prim

newtype Element = Element JSVal

newtype Context = Context JSVal

foreign import javascript unsafe "document.getElementById($1)" element :: String -> IO Element
foreign import javascript unsafe "$1.valueAsNumber" valueOf :: Element -> IO Int
foreign import javascript unsafe "$1.textContent = $2" setText :: Element -> String -> IO ()
foreign import javascript unsafe "$1.addEventListener($2, $3)" listen :: Element -> String -> JSVal -> IO ()
foreign import javascript "wrapper sync" handler :: IO () -> IO JSVal

foreign import javascript unsafe "$1.getContext('2d')" context :: Element -> IO Context
foreign import javascript unsafe "$1.reset(); $1.strokeStyle = $2; $1.beginPath()" begin :: Context -> String -> IO ()
foreign import javascript unsafe "$1.lineTo($2, $3)" lineTo :: Context -> Double -> Double -> IO ()
foreign import javascript unsafe "$1.stroke()" stroke :: Context -> IO ()

-- | The teeth of the ring, inside which the wheel rolls.
ring :: Int
ring = 96

-- | The pen's path, for a wheel with so many teeth.
curve :: Int -> [(Double, Double)]
curve teeth = [point (2 * pi * fromIntegral step / 200) | step <- [0 .. 200 * turns]]
  where
    turns = teeth `div` gcd ring teeth
    wheel = fromIntegral teeth / fromIntegral ring
    point angle = (along cos, along sin)
      where
        along wave = 200 + 190 * ((1 - wheel) * wave angle + 0.9 * wheel * wave (angle - angle / wheel))

main :: IO ()
main = do
  [canvas, slider, caption] <- mapM element ["canvas", "teeth", "caption"]
  pen <- context canvas
  let draw = do
        teeth <- valueOf slider
        begin pen ("hsl(" ++ show (4 * teeth) ++ " 70% 45%)")
        forM_ (curve teeth) (uncurry (lineTo pen))
        stroke pen
        setText caption (show teeth ++ " teeth make " ++ show (ring `div` gcd ring teeth) ++ " petals")
  handler draw >>= listen slider "input"
  draw
