module Chart (chart) where

chart :: (String -> String) -> String
chart shift = "chart " ++ VERSION_chart ++ " " ++ SCALE ++ " " ++ shift "HAL"
