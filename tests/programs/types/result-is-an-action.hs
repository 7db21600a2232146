-- With no `main`, a `result` that is an action is run, and not printed.
result :: IO Int
result = 3 <$ putStrLn "ran"
