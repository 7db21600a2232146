{-# LANGUAGE GADTs #-}

-- | A compiler from expressions to a stack machine. The types rule out a stack that is too short,
-- or that holds the wrong kind of value, so the machine checks for neither.
module Main (main) where

data Expr a where
  Number :: Int -> Expr Int
  Add, Multiply :: Expr Int -> Expr Int -> Expr Int
  Less :: Expr Int -> Expr Int -> Expr Bool
  If :: Expr Bool -> Expr a -> Expr a -> Expr a

-- | Code that turns a stack of type @before@ into one of type @after@. A stack is nested pairs.
data Code before after where
  Push :: Int -> Code s (Int, s)
  Operate :: String -> (a -> b -> c) -> Code (b, (a, s)) (c, s)
  Branch :: Code s t -> Code s t -> Code (Bool, s) t
  (:>) :: Code s t -> Code t u -> Code s u

infixr 5 :>

compile :: Expr a -> Code s (a, s)
compile (Number n) = Push n
compile (Add x y) = compile x :> compile y :> Operate "add" (+)
compile (Multiply x y) = compile x :> compile y :> Operate "multiply" (*)
compile (Less x y) = compile x :> compile y :> Operate "less" (<)
compile (If test yes no) = compile test :> Branch (compile yes) (compile no)

run :: Code s t -> s -> t
run (Push n) stack = (n, stack)
run (Operate _ operation) (y, (x, stack)) = (operation x y, stack)
run (Branch yes no) (test, stack) = run (if test then yes else no) stack
run (first :> second) stack = run second (run first stack)

listing :: Code s t -> [String]
listing (Push n) = ["push " ++ show n]
listing (Operate name _) = [name]
listing (Branch yes no) = block "if" yes ++ block "else" no
  where
    block title code = title : map ("  " ++) (listing code)
listing (first :> second) = listing first ++ listing second

main :: IO ()
main = do
  let code = compile (If (Less (Add (Number 1) (Number 2)) (Number 4)) (Multiply (Number 6) (Number 7)) (Number 0))
  putStr (unlines (listing code))
  putStrLn ("gives " ++ show (fst (run code ())))
