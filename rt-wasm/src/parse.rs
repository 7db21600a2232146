//! Parses the subset of C. Takes text whose includes are expanded, and gives a [`Unit`].
//!
//! `for (a; b; c) d` becomes `{ a; loop b, d, c }`, and `x += e` becomes `x = x + e`.

use crate::syntax::{Binary, Comparison, Expression, Function, Linkage, Statement, Type, Unit, Variable};
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Token {
    #[regex("[A-Za-z_][A-Za-z_0-9]*")]
    Name,
    #[regex("[0-9]+|0x[0-9a-f]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\n)*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=!]=?|<<=?|>>=?|&&|\|\||[~?:;,(){}]")]
    Symbol,
}

/// Applies `#ifdef`, `#ifndef`, `#else` and `#endif`, where only `GIC_WASM` is defined.
pub fn choose_conditional_lines(source: &str) -> String {
    let mut conditions = Vec::new();
    let mut chosen = String::new();
    for line in source.lines() {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("#ifdef", name) => conditions.push(name == "GIC_WASM"),
            ("#ifndef", name) => conditions.push(name != "GIC_WASM"),
            ("#else", _) => conditions.last_mut().into_iter().for_each(|holds| *holds = !*holds),
            ("#endif", _) => drop(conditions.pop()),
            // An include guard.
            ("#define", name) if !name.contains([' ', '(']) => {}
            _ if conditions.contains(&false) => {}
            _ => chosen.extend([line, "\n"]),
        }
    }
    chosen
}

pub fn unit(source: &str) -> Result<Unit<'_>, String> {
    let mut parser = Parser { source, tokens: Vec::new(), next: 0 };
    for (token, span) in Token::lexer(source).spanned() {
        let token = token.map_err(|()| parser.error_at(span.start, "a token of the subset"))?;
        parser.tokens.push((token, &source[span.clone()], span.start));
    }
    let mut unit = Unit::default();
    while parser.next < parser.tokens.len() {
        parser.item(&mut unit)?;
    }
    Ok(unit)
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<(Token, &'a str, usize)>,
    next: usize,
}

/// The binary operators, from the loosest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

fn combine<'a>(operator: &str, left: Expression<'a>, right: Expression<'a>) -> Option<Expression<'a>> {
    let operands = Box::new([left, right]);
    Some(match operator {
        "||" => Expression::Or(operands),
        "&&" => Expression::And(operands),
        "|" => Expression::Binary(Binary::BitOr, operands),
        "^" => Expression::Binary(Binary::BitXor, operands),
        "&" => Expression::Binary(Binary::BitAnd, operands),
        "==" => Expression::Compare(Comparison::Equal, operands),
        "!=" => Expression::Compare(Comparison::NotEqual, operands),
        "<" => Expression::Compare(Comparison::Less, operands),
        "<=" => Expression::Compare(Comparison::LessEqual, operands),
        ">" => Expression::Compare(Comparison::Greater, operands),
        ">=" => Expression::Compare(Comparison::GreaterEqual, operands),
        "<<" => Expression::Binary(Binary::ShiftLeft, operands),
        ">>" => Expression::Binary(Binary::ShiftRight, operands),
        "+" => Expression::Binary(Binary::Add, operands),
        "-" => Expression::Binary(Binary::Subtract, operands),
        "*" => Expression::Binary(Binary::Multiply, operands),
        "/" => Expression::Binary(Binary::Divide, operands),
        "%" => Expression::Binary(Binary::Remainder, operands),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    fn error_at(&self, offset: usize, expected: &str) -> String {
        let start = self.source[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        format!("expected {expected} in `{}`", self.source[start..].lines().next().unwrap_or("").trim())
    }

    fn error(&self, expected: &str) -> String {
        self.error_at(self.tokens.get(self.next).map_or(self.source.len(), |token| token.2), expected)
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| token.1)
    }

    fn accept(&mut self, text: &str) -> bool {
        let found = self.peek(0) == text;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<(), String> {
        if self.accept(text) { Ok(()) } else { Err(self.error(&format!("`{text}`"))) }
    }

    fn take(&mut self, kind: Token) -> Option<&'a str> {
        let (_, text, _) = self.tokens.get(self.next).filter(|token| token.0 == kind)?;
        self.next += 1;
        Some(text)
    }

    fn name(&mut self) -> Result<&'a str, String> {
        self.take(Token::Name).ok_or_else(|| self.error("a name"))
    }

    fn optional_type(&mut self) -> Option<Type> {
        [("void", Type::Void), ("word", Type::Word), ("int64_t", Type::Long)]
            .into_iter()
            .find_map(|(name, ty)| self.accept(name).then_some(ty))
    }

    fn typed_name(&mut self) -> Result<(Type, &'a str), String> {
        Ok((self.optional_type().ok_or_else(|| self.error("a type"))?, self.name()?))
    }

    /// Items with commas between them, up to and including `close`.
    fn list<T>(
        &mut self,
        close: &str,
        item: impl Fn(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut items = Vec::new();
        while !self.accept(close) {
            items.push(item(self)?);
            if self.peek(0) != close {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    fn item(&mut self, unit: &mut Unit<'a>) -> Result<(), String> {
        if self.accept("enum") {
            self.expect("{")?;
            unit.constants.extend(self.list("}", |parser| {
                let name = parser.name()?;
                parser.expect("=")?;
                Ok((name, parser.expression()?))
            })?);
            return self.expect(";");
        }
        let mut linkage = match (self.accept("extern"), self.accept("static"), self.accept("inline")) {
            (true, ..) => Linkage::Declared,
            (_, _, true) => Linkage::Inline,
            (_, true, _) => Linkage::Static,
            _ => Linkage::Exported,
        };
        let (ty, name) = self.typed_name()?;
        if self.accept(";") {
            unit.variables.retain(|variable| variable.name != name);
            unit.variables.push(Variable { name, linkage, ty });
            return Ok(());
        }
        self.expect("(")?;
        self.accept("void");
        let parameters = self.list(")", Self::typed_name)?;
        let mut body = Vec::new();
        if self.accept(";") {
            linkage = Linkage::Declared;
        } else {
            self.expect("{")?;
            body = self.block()?;
        }
        unit.functions.retain(|function| function.name != name);
        unit.functions.push(Function { name, linkage, result: ty, parameters, body });
        Ok(())
    }

    fn block(&mut self) -> Result<Vec<Statement<'a>>, String> {
        let mut statements = Vec::new();
        while !self.accept("}") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn parenthesized(&mut self) -> Result<Expression<'a>, String> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    fn statement(&mut self) -> Result<Statement<'a>, String> {
        if self.accept("{") {
            return Ok(Statement::Block(self.block()?));
        }
        if self.accept("if") {
            let (condition, then) = (self.parenthesized()?, self.statement()?);
            let otherwise = if self.accept("else") { Some(Box::new(self.statement()?)) } else { None };
            return Ok(Statement::If(condition, Box::new(then), otherwise));
        }
        if self.accept("while") {
            let condition = self.parenthesized()?;
            return Ok(Statement::Loop { condition, body: Box::new(self.statement()?), step: None });
        }
        if self.accept("for") {
            self.expect("(")?;
            let start = if self.accept(";") { Statement::Block(Vec::new()) } else { self.statement()? };
            let condition = self.expression()?;
            self.expect(";")?;
            let step = Some(Box::new(self.simple_statement()?));
            self.expect(")")?;
            let body = Box::new(self.statement()?);
            return Ok(Statement::Block(vec![start, Statement::Loop { condition, body, step }]));
        }
        let statement = if self.accept("break") {
            Statement::Break
        } else if self.accept("continue") {
            Statement::Continue
        } else if self.accept("return") {
            Statement::Return(if self.peek(0) == ";" { None } else { Some(self.expression()?) })
        } else {
            self.simple_statement()?
        };
        self.expect(";")?;
        Ok(statement)
    }

    fn simple_statement(&mut self) -> Result<Statement<'a>, String> {
        if let Some(ty) = self.optional_type() {
            let name = self.name()?;
            self.expect("=")?;
            return Ok(Statement::Declare(ty, name, self.expression()?));
        }
        let Some(operator) = self.peek(1).strip_suffix('=') else {
            return Ok(Statement::Evaluate(self.expression()?));
        };
        let name = self.name()?;
        self.next += 1;
        let value = self.expression()?;
        if operator.is_empty() {
            return Ok(Statement::Assign(name, value));
        }
        match combine(operator, Expression::Name(name), value) {
            Some(value @ Expression::Binary(..)) => Ok(Statement::Assign(name, value)),
            _ => Err(self.error("an assignment")),
        }
    }

    fn expression(&mut self) -> Result<Expression<'a>, String> {
        let condition = self.binary(0)?;
        if !self.accept("?") {
            return Ok(condition);
        }
        let then = self.expression()?;
        self.expect(":")?;
        Ok(Expression::Choice(Box::new([condition, then, self.expression()?])))
    }

    fn binary(&mut self, level: usize) -> Result<Expression<'a>, String> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.accept(operator)) {
            left =
                combine(operator, left, self.binary(level + 1)?).ok_or_else(|| self.error("an operator"))?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expression<'a>, String> {
        if self.accept("-") {
            return Ok(Expression::Binary(
                Binary::Subtract,
                Box::new([Expression::Number(0), self.unary()?]),
            ));
        }
        if self.accept("~") {
            return Ok(Expression::Binary(Binary::BitXor, Box::new([self.unary()?, Expression::Number(-1)])));
        }
        if self.accept("!") {
            let operands = Box::new([self.unary()?, Expression::Number(0)]);
            return Ok(Expression::Compare(Comparison::Equal, operands));
        }
        if self.accept("(") {
            let Some(ty) = self.optional_type() else {
                self.next -= 1;
                return self.parenthesized();
            };
            self.expect(")")?;
            return Ok(Expression::Cast(ty, Box::new(self.unary()?)));
        }
        if let Some(digits) = self.take(Token::Number) {
            let number =
                digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| i64::from_str_radix(hex, 16));
            return number.map(Expression::Number).map_err(|_| self.error("a number of 63 bits"));
        }
        let name = self.take(Token::Name).ok_or_else(|| self.error("an expression"))?;
        if !self.accept("(") {
            return Ok(Expression::Name(name));
        }
        if name == "TEXT" {
            let text = self.take(Token::Text).ok_or_else(|| self.error("a string"))?;
            self.expect(")")?;
            return Ok(Expression::Text(text.trim_matches('"')));
        }
        Ok(Expression::Call(name, self.list(")", Self::expression)?))
    }
}
