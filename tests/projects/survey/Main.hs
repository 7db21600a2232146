import Chart (chart)
import Legend (legend)
import Scale (scale)

main :: IO ()
main = mapM_ putStrLn [scale, chart (map succ), legend]
