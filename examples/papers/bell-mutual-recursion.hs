-- Bell, Bellegarde and Hook's example B.4: two folds that call each other are cloned together, and
-- their four function arguments fall into three closure types.
--
--   gic bell-mutual-recursion.hs --defunc specialized --emit core

data Declaration a = Declaration a (Expression a)

data Expression a = Variable a | Apply (Expression a) (Expression a) | Let (Declaration a) (Expression a)

foldDeclaration :: (a -> e -> d) -> (a -> e) -> (e -> e -> e) -> (d -> e -> e) -> Declaration a -> d
foldDeclaration d v a l (Declaration name value) = d name (foldExpression d v a l value)

foldExpression :: (a -> e -> d) -> (a -> e) -> (e -> e -> e) -> (d -> e -> e) -> Expression a -> e
foldExpression d v a l expression = case expression of
  Variable name -> v name
  Apply f x -> a (foldExpression d v a l f) (foldExpression d v a l x)
  Let declaration body -> l (foldDeclaration d v a l declaration) (foldExpression d v a l body)

second :: a -> b -> b
second _ y = y

unit :: a -> [a]
unit x = [x]

used :: Expression Int -> [Int]
used expression = foldExpression second unit (++) (++) expression

result :: [[Int]]
result = [used (Variable 1), used (Let (Declaration 1 (Variable 2)) (Apply (Variable 1) (Variable 3)))]
