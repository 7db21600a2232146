//! Parses the subset of C. Takes text whose includes are expanded, and gives a [`Unit`].
//!
//! `for (a; b; c) d` becomes `{ a; loop b, d, c }`, and `x += e` becomes `x = x + e`.

use crate::syntax::{
    Action, Base, Binary, Comparison, Definition, Expression, Extent, Function, Linkage, Member, Statement,
    Type, Unit, Variable,
};
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Token {
    #[regex("[A-Za-z_][A-Za-z_0-9]*")]
    Name,
    #[regex("0|[1-9][0-9]*|0x[0-9a-f]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\n)*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=!]=?|<<=?|>>=?|&&|\|\||->|[~?:;,.(){}\[\]]")]
    Symbol,
    /// C that the subset leaves out.
    #[regex(r"\+\+|--|0[0-9]+|#[a-z]+", priority = 10)]
    #[regex(
        "case|char|do|double|float|goto|int|long|short|switch|typedef|union|unsigned|volatile",
        priority = 20
    )]
    Excluded,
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
        if token == Token::Excluded {
            let (text, line) = (&source[span.clone()], parser.line_at(span.start));
            return Err(format!("`{text}` is outside the subset, in `{line}`"));
        }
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
    fn line_at(&self, offset: usize) -> &'a str {
        let start = self.source[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        self.source[start..].lines().next().unwrap_or("").trim()
    }

    fn offset(&self) -> usize {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(0, |token| token.2)
    }

    fn error_at(&self, offset: usize, expected: &str) -> String {
        format!("expected {expected} in `{}`", self.line_at(offset))
    }

    fn error(&self, expected: &str) -> String {
        self.error_at(self.offset(), expected)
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

    fn is_at_type(&self) -> bool {
        ["void", "uint8_t", "word", "int64_t", "struct"].contains(&self.peek(0))
    }

    fn any_type(&mut self) -> Result<Type<'a>, String> {
        let bases =
            [("void", Base::Void), ("uint8_t", Base::Byte), ("word", Base::Word), ("int64_t", Base::Long)];
        let base = match bases.into_iter().find(|(name, _)| self.accept(name)) {
            Some((_, base)) => base,
            None if self.accept("struct") => Base::Struct(self.name()?),
            None => return Err(self.error("a type")),
        };
        let mut ty = Type { base, stars: 0 };
        while self.accept("*") {
            ty = ty.pointer();
        }
        Ok(ty)
    }

    fn require_scalar(&self, ty: Type<'a>) -> Result<Type<'a>, String> {
        let expected = || self.error(&format!("`word`, `int64_t` or a pointer, and not `{ty}`,"));
        ty.is_scalar().then_some(ty).ok_or_else(expected)
    }

    fn scalar_type(&mut self) -> Result<Type<'a>, String> {
        self.any_type().and_then(|ty| self.require_scalar(ty))
    }

    fn typed_name(&mut self) -> Result<(Type<'a>, &'a str), String> {
        Ok((self.scalar_type()?, self.name()?))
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

    fn enumeration(&mut self, unit: &mut Unit<'a>) -> Result<(), String> {
        self.expect("{")?;
        unit.definitions.extend(self.list("}", |parser| {
            let name = parser.name()?;
            parser.expect("=")?;
            Ok((name, Definition::Constant(None, parser.expression()?)))
        })?);
        self.expect(";")
    }

    fn structure(&mut self, unit: &mut Unit<'a>) -> Result<(), String> {
        self.expect("struct")?;
        let name = self.name()?;
        self.expect("{")?;
        let mut members = Vec::new();
        while !self.accept("}") {
            members.push(Member { ty: self.any_type()?, name: self.name()?, extent: self.extent()? });
            self.expect(";")?;
        }
        unit.definitions.push((name, Definition::Struct(members)));
        self.expect(";")
    }

    fn extent(&mut self) -> Result<Extent<'a>, String> {
        if !self.accept("[") {
            return Ok(Extent::Single);
        }
        let extent = if self.peek(0) == "]" { Extent::Flexible } else { Extent::Fixed(self.expression()?) };
        self.expect("]")?;
        Ok(extent)
    }

    fn item(&mut self, unit: &mut Unit<'a>) -> Result<(), String> {
        if self.accept("enum") {
            return self.enumeration(unit);
        }
        if (self.peek(0), self.peek(2)) == ("struct", "{") {
            return self.structure(unit);
        }
        let linkage = match (self.accept("extern"), self.accept("static"), self.accept("inline")) {
            (true, ..) => Linkage::Declared,
            (_, _, true) => Linkage::Inline,
            (_, true, _) => Linkage::Static,
            _ => Linkage::Exported,
        };
        let ty = self.any_type()?;
        if linkage == Linkage::Static && self.accept("const") {
            let name = self.name()?;
            self.expect("=")?;
            let constant = Definition::Constant(Some(self.require_scalar(ty)?), self.expression()?);
            unit.definitions.push((name, constant));
            return self.expect(";");
        }
        let name = self.name()?;
        if self.peek(0) == "(" {
            return self.function(unit, linkage, ty, name);
        }
        unit.variables.retain(|variable| variable.name != name);
        unit.variables.push(Variable { name, linkage, ty: self.require_scalar(ty)? });
        self.expect(";")
    }

    fn function(
        &mut self,
        unit: &mut Unit<'a>,
        mut linkage: Linkage,
        result: Type<'a>,
        name: &'a str,
    ) -> Result<(), String> {
        if result != Type::VOID {
            self.require_scalar(result)?;
        }
        self.expect("(")?;
        if self.peek(1) == ")" {
            self.accept("void");
        }
        let parameters = self.list(")", Self::typed_name)?;
        let mut body = Vec::new();
        if self.accept(";") {
            linkage = Linkage::Declared;
        } else {
            self.expect("{")?;
            body = self.block()?;
        }
        unit.functions.retain(|function| function.name != name);
        unit.functions.push(Function { name, linkage, result, parameters, body });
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

    fn located(
        &mut self,
        action: fn(&mut Self) -> Result<Action<'a>, String>,
    ) -> Result<Statement<'a>, String> {
        Ok(Statement { line: self.line_at(self.offset()), action: action(self)? })
    }

    fn statement(&mut self) -> Result<Statement<'a>, String> {
        self.located(Self::action)
    }

    fn action(&mut self) -> Result<Action<'a>, String> {
        if self.accept("{") {
            return Ok(Action::Block(self.block()?));
        }
        if self.accept("if") {
            let (condition, then) = (self.parenthesized()?, self.statement()?);
            let otherwise = if self.accept("else") { Some(Box::new(self.statement()?)) } else { None };
            return Ok(Action::If(condition, Box::new(then), otherwise));
        }
        if self.accept("while") {
            let condition = self.parenthesized()?;
            return Ok(Action::Loop { condition, body: Box::new(self.statement()?), step: None });
        }
        if self.accept("for") {
            self.expect("(")?;
            let start = if self.accept(";") { None } else { Some(self.statement()?) };
            return Ok(Action::Block(start.into_iter().chain([self.located(Self::rest_of_for)?]).collect()));
        }
        let action = if self.accept("break") {
            Action::Break
        } else if self.accept("continue") {
            Action::Continue
        } else if self.accept("return") {
            Action::Return(if self.peek(0) == ";" { None } else { Some(self.expression()?) })
        } else {
            self.simple_action()?
        };
        self.expect(";")?;
        Ok(action)
    }

    fn rest_of_for(&mut self) -> Result<Action<'a>, String> {
        let condition = self.expression()?;
        self.expect(";")?;
        let step = Some(Box::new(self.located(Self::simple_action)?));
        self.expect(")")?;
        Ok(Action::Loop { condition, body: Box::new(self.statement()?), step })
    }

    fn simple_action(&mut self) -> Result<Action<'a>, String> {
        if self.is_at_type() {
            let (ty, name) = self.typed_name()?;
            self.expect("=")?;
            return Ok(Action::Declare(ty, name, self.expression()?));
        }
        let start = self.next;
        let target = self.expression()?;
        let Some(operator) = self.peek(0).strip_suffix('=') else { return Ok(Action::Evaluate(target)) };
        let is_call = |pair: &[(Token, &str, usize)]| pair[0].0 == Token::Name && pair[1].1 == "(";
        if !operator.is_empty() && self.tokens[start..self.next].windows(2).any(is_call) {
            return Err(self.error(&format!("no call before `{operator}=`, which would make it twice,")));
        }
        self.next += 1;
        let value = self.expression()?;
        if operator.is_empty() {
            return Ok(Action::Assign(target, value));
        }
        let value = combine(operator, target.clone(), value).ok_or_else(|| self.error("an assignment"))?;
        Ok(Action::Assign(target, value))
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
        if self.accept("*") {
            return Ok(Expression::Dereference(Box::new(self.unary()?)));
        }
        if self.accept("&") {
            return Ok(Expression::AddressOf(Box::new(self.unary()?)));
        }
        if self.accept("sizeof") {
            self.expect("(")?;
            let ty = self.any_type()?;
            self.expect(")")?;
            return Ok(Expression::SizeOf(ty));
        }
        if self.accept("(") {
            if self.is_at_type() {
                let ty = self.scalar_type()?;
                self.expect(")")?;
                return Ok(Expression::Cast(ty, Box::new(self.unary()?)));
            }
            self.next -= 1;
        }
        self.postfix()
    }

    fn postfix(&mut self) -> Result<Expression<'a>, String> {
        let mut expression = self.primary()?;
        loop {
            expression = if self.accept("->") {
                Expression::Member(Box::new(Expression::Dereference(Box::new(expression))), self.name()?)
            } else if self.accept(".") {
                Expression::Member(Box::new(expression), self.name()?)
            } else if self.accept("[") {
                let element = Expression::Binary(Binary::Add, Box::new([expression, self.expression()?]));
                self.expect("]")?;
                Expression::Dereference(Box::new(element))
            } else {
                return Ok(expression);
            };
        }
    }

    fn primary(&mut self) -> Result<Expression<'a>, String> {
        if self.peek(0) == "(" {
            return self.parenthesized();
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
