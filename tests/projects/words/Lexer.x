Lexer if then else
