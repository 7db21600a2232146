\documentclass{article}
\begin{document}
Only what lies in a code environment is read: main = undefined

\begin{code}
main :: IO ()
main = do
  print (double 21)
\end{code}

Commentary may interrupt a block.

\begin{code}
  print (1
    > (0 :: Int))

double :: Int -> Int
double = (* 2)
\end{code}
\end{document}
