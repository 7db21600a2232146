//! Prints Core in a notation close to Haskell's, through `Display`.
//!
//! ```text
//! fromMaybe :: forall a. a -> Maybe a -> a
//! fromMaybe = \@a (x :: a) (value :: Maybe a) ->
//!   case value of
//!     Nothing -> x
//!     Just y -> y
//! ```
//!
//! In a module, a name is qualified or numbered only if another entity already has its spelling.
//! Types and variables that are printed alone, as in the checker's messages, always show their numbers.

use crate::*;
use gic_base::{Name, Set, Symbol, Table, known};
use std::fmt::{self, Display, Write};

/// An expression that fits in this many columns, and has no `case` or `let`, stays on one line.
const WIDTH: usize = 80;

/// Where a type or an expression stands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Anywhere,
    Operand,
    Argument,
}

impl Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer::default();
        printer.put(format_args!("module {} where", self.name));
        for definition in &self.definitions {
            printer.values.global(definition.name);
        }
        self.data_types.iter().for_each(|data| printer.data_type(data));
        self.definitions.iter().for_each(|definition| printer.definition(definition));
        writeln!(f, "{}", printer.text)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer::default();
        printer.expr(self, Position::Anywhere);
        f.write_str(&printer.text)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer { numbered: true, ..Printer::default() };
        printer.ty(self, Position::Anywhere);
        f.write_str(&printer.text)
    }
}

impl Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}_{}", self.name, self.id)
    }
}

impl Expr {
    /// The start of the expression, on one line.
    pub(crate) fn summary(&self) -> String {
        let text = self.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(WIDTH) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}

/// Writes code points as a Haskell literal between two `quote`s.
pub fn quote(quote: char, text: &[u32]) -> String {
    let mut literal = String::from(quote);
    for (position, &code) in text.iter().enumerate() {
        match char::from_u32(code) {
            Some('\n') => literal += "\\n",
            Some(c) if c == quote || c == '\\' => literal.extend(['\\', c]),
            Some(c @ ' '..='~') => literal.push(c),
            _ => {
                let digit_follows = text.get(position + 1).is_some_and(|next| (0x30..=0x39).contains(next));
                literal += &format!("\\{code}{}", if digit_follows { "\\&" } else { "" });
            }
        }
    }
    literal.push(quote);
    literal
}

/// Gives the entities of one name space distinct spellings.
#[derive(Default)]
struct Names {
    globals: Table<Symbol, Name>,
    /// The locals of each spelling in this definition, in order of appearance.
    locals: Table<Symbol, Set<u32>>,
}

impl Names {
    fn global(&mut self, name: Name) -> String {
        let plain =
            !self.locals.contains_key(&name.text) && *self.globals.entry(name.text).or_insert(name) == name;
        parenthesize_operator(name.text, if plain { name.text.to_string() } else { name.to_string() })
    }

    fn local(&mut self, name: Symbol, id: u32) -> String {
        let taken = usize::from(self.globals.contains_key(&name));
        let number = self.locals.entry(name).or_default().insert_full(id).0 + taken;
        parenthesize_operator(name, if number == 0 { name.to_string() } else { format!("{name}_{number}") })
    }
}

fn parenthesize_operator(name: Symbol, text: String) -> String {
    let operator = !name.contains(|c: char| c.is_alphanumeric() || "_[(".contains(c));
    if operator { format!("({text})") } else { text }
}

#[derive(Default)]
struct Printer {
    text: String,
    indent: usize,
    values: Names,
    types: Names,
    numbered: bool,
}

impl Printer {
    fn put(&mut self, text: impl Display) {
        write!(self.text, "{text}").expect("writing to a string cannot fail");
    }

    fn line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', self.indent));
    }

    fn indented(&mut self, print: impl FnOnce(&mut Printer)) {
        self.indent += 2;
        print(self);
        self.indent -= 2;
    }

    fn parenthesized(&mut self, needed: bool, print: impl FnOnce(&mut Printer)) {
        self.put(if needed { "(" } else { "" });
        print(self);
        self.put(if needed { ")" } else { "" });
    }

    fn global(&mut self, name: Name) {
        let text = self.values.global(name);
        self.put(text);
    }

    fn var(&mut self, var: Var) {
        let text = self.values.local(var.name, var.id);
        self.put(text);
    }

    fn type_variables(&mut self, before: &str, variables: &[TypeVar]) {
        for &variable in variables {
            self.put(before);
            self.ty(&Type::Var(variable), Position::Argument);
        }
    }

    fn start_declaration(&mut self) {
        self.values.locals.clear();
        self.types.locals.clear();
        self.put("\n\n");
    }

    fn data_type(&mut self, data: &DataType) {
        self.start_declaration();
        self.put(match data.kind {
            DataKind::Data => "data ",
            DataKind::Newtype => "newtype ",
            DataKind::Dictionary => "class ",
        });
        self.ty(&data.applied(), Position::Anywhere);
        for (position, constructor) in data.constructors.iter().enumerate() {
            self.put(if position == 0 { "\n  = " } else { "\n  | " });
            if !constructor.existentials.is_empty() {
                self.put("forall");
                self.type_variables(" ", &constructor.existentials);
                self.put(". ");
            }
            for (left, right) in &constructor.equations {
                self.ty(left, Position::Operand);
                self.put(" ~ ");
                self.ty(right, Position::Operand);
                self.put(" => ");
            }
            self.global(constructor.name);
            for field in &constructor.fields {
                self.put(if field.strict { " !" } else { " " });
                self.ty(&field.ty, Position::Argument);
            }
        }
    }

    fn definition(&mut self, definition: &Definition) {
        self.start_declaration();
        let name = self.values.global(definition.name);
        if let Some(pragma) = pragma(definition.inline) {
            self.put(format_args!("{{-# {pragma} {name} #-}}\n"));
        }
        if let Some(fused) = definition.fusion {
            self.put(format_args!("{{-# FUSE {name} {} #-}}\n", fused.text));
        }
        self.put(format_args!("{name} :: "));
        self.ty(&definition.ty, Position::Anywhere);
        self.types.locals.clear();
        self.put(format_args!("\n{name} ="));
        self.body(&definition.body);
    }

    fn ty(&mut self, ty: &Type, position: Position) {
        match ty {
            Type::Var(TypeVar { name, id }) if self.numbered => self.put(format_args!("{name}_{id}")),
            Type::Var(variable) => {
                let text = self.types.local(variable.name, variable.id);
                self.put(text);
            }
            Type::Con(name) => {
                let text = self.types.global(*name);
                self.put(text);
            }
            Type::Text(text) => self.put(format_args!("{:?}", text.as_str())),
            Type::Meta(number) => self.put(format_args!("?{number}")),
            Type::Forall(..) => self.parenthesized(position > Position::Anywhere, |printer| {
                let (variables, body) = ty.split_forall();
                printer.put("forall");
                printer.type_variables(" ", &variables);
                printer.put(". ");
                printer.ty(body, Position::Anywhere);
            }),
            Type::App(_) => self.type_application(ty, position),
        }
    }

    fn type_application(&mut self, ty: &Type, position: Position) {
        let (head, arguments) = ty.split_application();
        match (head, &arguments[..]) {
            (Type::Con(name), [parameter, result]) if *name == known::arrow() => {
                self.parenthesized(position > Position::Anywhere, |printer| {
                    printer.ty(parameter, Position::Operand);
                    printer.put(" -> ");
                    printer.ty(result, Position::Anywhere);
                });
            }
            (Type::Con(name), [element]) if *name == known::list() => {
                self.put("[");
                self.ty(element, Position::Anywhere);
                self.put("]");
            }
            (Type::Con(name), _) if known::tuple_size(*name) == Some(arguments.len()) => {
                for (index, component) in arguments.into_iter().enumerate() {
                    self.put(if index == 0 { "(" } else { ", " });
                    self.ty(component, Position::Anywhere);
                }
                self.put(")");
            }
            _ => self.parenthesized(position == Position::Argument, |printer| {
                printer.ty(head, Position::Argument);
                for argument in arguments {
                    printer.put(" ");
                    printer.ty(argument, Position::Argument);
                }
            }),
        }
    }

    /// What follows `=` or `->`: on the same line if it is short or a lambda, and else below.
    fn body(&mut self, expr: &Expr) {
        if is_short(expr) || matches!(expr, Expr::Lambda(..)) {
            self.put(" ");
            self.expr(expr, Position::Anywhere);
        } else {
            self.indented(|printer| {
                printer.line();
                printer.expr(expr, Position::Anywhere);
            });
        }
    }

    fn expr(&mut self, expr: &Expr, position: Position) {
        let open = position > Position::Anywhere;
        match expr {
            Expr::Var(var) => self.var(*var),
            Expr::Global(name) | Expr::Constructor(name) => self.global(*name),
            Expr::Primitive(primitive, _) => self.put(format_args!("{}#", primitive.name())),
            Expr::Literal(literal) => {
                let text = literal_text(literal);
                self.parenthesized(open && text.starts_with('-'), |printer| printer.put(text));
            }
            Expr::List(_, elements) => self.list(elements, is_short(expr)),
            Expr::Apply(function, arguments) => {
                self.parenthesized(position == Position::Argument, |printer| {
                    printer.application(function, arguments, is_short(expr));
                })
            }
            Expr::Lambda(parameters, body) => {
                self.parenthesized(open, |printer| printer.lambda(parameters, body))
            }
            Expr::Let(groups, body) => self.parenthesized(open, |printer| printer.let_in(groups, body)),
            Expr::Case(case) => self.parenthesized(open, |printer| printer.case(case)),
            Expr::Cast(inner, ty) => self.parenthesized(open, |printer| {
                printer.expr(inner, Position::Operand);
                printer.put(" `as` ");
                printer.ty(ty, Position::Operand);
            }),
            Expr::Alternatives(label, alternatives) => self.parenthesized(open, |printer| {
                for (index, alternative) in alternatives.iter().enumerate() {
                    if index == 0 {
                        printer.put("try ");
                        printer.label(*label);
                    } else {
                        printer.line();
                        printer.put("else");
                    }
                    printer.body(alternative);
                }
            }),
            Expr::Fail(label) => {
                self.put("fail ");
                self.label(*label);
            }
        }
    }

    fn label(&mut self, label: Label) {
        let number = self.values.locals.entry("".into()).or_default().insert_full(label.0).0;
        self.put(number + 1);
    }

    fn separator(&mut self, short: bool) {
        if short { self.put(" ") } else { self.line() }
    }

    fn list(&mut self, elements: &[Expr], short: bool) {
        self.put("[");
        self.indented(|printer| {
            for (index, element) in elements.iter().enumerate() {
                if index > 0 {
                    printer.put(",");
                    printer.separator(short);
                }
                printer.expr(element, Position::Anywhere);
            }
        });
        self.put("]");
    }

    fn application(&mut self, function: &Expr, arguments: &[Argument], short: bool) {
        self.expr(function, Position::Operand);
        self.indented(|printer| {
            for argument in arguments {
                match argument {
                    Argument::Type(ty) => {
                        printer.put(" @");
                        printer.ty(ty, Position::Argument);
                    }
                    Argument::Value(value) => {
                        printer.separator(short);
                        printer.expr(value, Position::Argument);
                    }
                }
            }
        });
    }

    fn binder(&mut self, binder: &Binder) {
        self.var(binder.var);
        self.put(" :: ");
        self.ty(&binder.ty, Position::Anywhere);
    }

    fn lambda(&mut self, parameters: &[Parameter], body: &Expr) {
        self.put("\\");
        for parameter in parameters {
            match parameter {
                Parameter::Type(variable) => self.type_variables("@", &[*variable]),
                Parameter::Value(binder) => self.parenthesized(true, |printer| printer.binder(binder)),
            }
            self.put(" ");
        }
        self.put("->");
        self.body(body);
    }

    fn let_in(&mut self, groups: &[Group], body: &Expr) {
        for group in groups {
            for (index, binding) in group.bindings().iter().enumerate() {
                self.put(match group {
                    Group::Lazy(_) => "let ",
                    Group::Strict(_) => "let !",
                    Group::Recursive(_) if index == 0 => "let rec ",
                    Group::Recursive(_) => "and ",
                });
                if let Some(pragma) = pragma(binding.inline) {
                    self.put(format_args!("{{-# {pragma} #-}} "));
                }
                self.binder(&binding.binder);
                self.put(" =");
                self.body(&binding.value);
                self.line();
            }
        }
        self.expr(body, Position::Anywhere);
    }

    fn case(&mut self, case: &Case) {
        self.put("case ");
        self.indented(|printer| {
            let position = if is_short(&case.scrutinee) { Position::Anywhere } else { Position::Operand };
            printer.indented(|printer| printer.expr(&case.scrutinee, position));
            printer.put(" of");
            for branch in &case.branches {
                printer.line();
                printer.pattern(&branch.pattern);
                printer.put(" ->");
                printer.body(&branch.body);
            }
            if let Some(default) = &case.default {
                printer.line();
                printer.put("_ ->");
                printer.body(default);
            }
        });
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Int(n) => self.put(n),
            Pattern::Char(c) => self.put(quote('\'', &[*c])),
            Pattern::Constructor { name, existentials, fields } => {
                self.global(*name);
                self.type_variables(" @", existentials);
                for field in fields {
                    self.put(" ");
                    self.var(field.var);
                }
            }
        }
    }
}

fn pragma(inline: Inline) -> Option<&'static str> {
    match inline {
        Inline::Auto => None,
        Inline::Always => Some("INLINE"),
        Inline::Never => Some("NOINLINE"),
    }
}

fn literal_text(literal: &Literal) -> String {
    match literal {
        Literal::Int(n) => n.to_string(),
        Literal::Float(x) => format!("{x:?}f"),
        Literal::Double(x) => format!("{x:?}"),
        Literal::Char(c) => quote('\'', &[*c]),
        Literal::Integer(n) => format!("{n}n"),
        Literal::String(text) => quote('"', text),
    }
}

fn is_short(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(_)) || room_after(expr, WIDTH).is_some()
}

/// Roughly what remains of `room` columns once an expression is written in them.
fn room_after(expr: &Expr, room: usize) -> Option<usize> {
    match expr {
        Expr::Var(Var { name: text, .. })
        | Expr::Global(Name { text, .. })
        | Expr::Constructor(Name { text, .. }) => room.checked_sub(text.len() + 1),
        Expr::Primitive(..) | Expr::Fail(_) => room.checked_sub(10),
        Expr::Literal(literal) => room.checked_sub(literal_text(literal).len() + 1),
        Expr::List(_, elements) => {
            elements.iter().try_fold(room, |room, element| room_after(element, room.checked_sub(1)?))
        }
        Expr::Apply(function, arguments) => {
            arguments.iter().try_fold(room_after(function, room.checked_sub(2)?)?, |room, argument| {
                match argument {
                    Argument::Type(_) => room.checked_sub(6),
                    Argument::Value(value) => room_after(value, room),
                }
            })
        }
        Expr::Lambda(parameters, body) => room_after(body, room.checked_sub(12 * parameters.len())?),
        Expr::Cast(inner, _) => room_after(inner, room.checked_sub(12)?),
        Expr::Let(..) | Expr::Case(_) | Expr::Alternatives(..) => None,
    }
}
