//! Prints types, kinds and interfaces in Haskell's syntax.

use crate::interface::{Class, Interface};
use crate::kinds::Kind;
use crate::types::{MetaId, Type, letter, variable_types};
use gic_base::{Name, Set, Symbol, known};
use gic_core::TypeVar;
use std::fmt;

/// How tightly a place in a type binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Place {
    Top,
    Operand,
    Argument,
}

/// Prints several types so that different things look different: it qualifies constructors and
/// numbers variables that share a name.
#[derive(Default)]
pub struct Printer {
    constructors: Set<Name>,
    variables: Set<TypeVar>,
    metas: Set<MetaId>,
}

impl Printer {
    /// For these types, whose solved unification variables have been replaced.
    pub fn new<'t>(types: impl IntoIterator<Item = &'t Type>) -> Printer {
        let mut printer = Printer::default();
        for ty in types {
            ty.any(&mut |part| {
                match part {
                    Type::Con(name) => printer.constructors.insert(*name),
                    Type::Alias(alias) => printer.constructors.insert(alias.0),
                    Type::Var(variable) => printer.variables.insert(*variable),
                    Type::Meta(meta) => printer.metas.insert(*meta),
                    _ => false,
                };
                false
            });
        }
        printer
    }

    /// For a message: in backquotes, and cut short if it is very long.
    pub fn quoted(&self, ty: &Type) -> String {
        let text = self.print(ty, Place::Top);
        match text.char_indices().nth(300) {
            Some((end, _)) => format!("`{}…`", &text[..end]),
            None => format!("`{text}`"),
        }
    }

    pub fn print(&self, ty: &Type, place: Place) -> String {
        let (head, mut arguments) = ty.spine();
        let name = match head {
            Type::Con(name) => *name,
            Type::Alias(alias) => {
                arguments.splice(0..0, &alias.1);
                alias.0
            }
            Type::Var(variable) => return self.application(self.variable(*variable), &arguments, place),
            Type::Meta(meta) => {
                let number = self.metas.get_index_of(meta).unwrap_or(self.metas.len());
                return self.application(format!("t{number}"), &arguments, place);
            }
            Type::Text(text) => return format!("{:?}", text.as_str()),
            Type::Forall(scheme) => {
                let mut text = String::new();
                if !scheme.binders.is_empty() {
                    let names: Vec<String> =
                        scheme.binders.iter().map(|b| self.variable(b.variable)).collect();
                    text = format!("forall {}. ", names.join(" "));
                }
                text += &self.context(&scheme.context);
                text += &self.print(&scheme.body, Place::Top);
                return parenthesized(text, place > Place::Top);
            }
            Type::App(_) => unreachable!("the head of a spine is no application"),
        };
        self.constructor(name, &arguments, place)
    }

    /// A signature, without its outermost `forall`.
    pub fn signature(&self, ty: &Type) -> String {
        match ty {
            Type::Forall(scheme) => self.context(&scheme.context) + &self.signature(&scheme.body),
            _ => self.print(ty, Place::Top),
        }
    }

    /// With its arrow and a space, unless it is empty.
    pub fn context(&self, context: &[Type]) -> String {
        let predicates: Vec<String> =
            context.iter().map(|predicate| self.print(predicate, Place::Top)).collect();
        match predicates.len() {
            0 => String::new(),
            count => parenthesized(predicates.join(", "), count > 1) + " => ",
        }
    }

    fn constructor(&self, name: Name, arguments: &[&Type], place: Place) -> String {
        let clash = self.constructors.iter().any(|other| other.text == name.text && *other != name);
        let text = if clash { name.to_string() } else { name.text.to_string() };
        match arguments {
            [element] if name == known::list() => format!("[{}]", self.print(element, Place::Top)),
            _ if known::tuple_size(name) == Some(arguments.len()) => {
                let components: Vec<String> = arguments.iter().map(|ty| self.print(ty, Place::Top)).collect();
                format!("({})", components.join(", "))
            }
            [left, right] if is_operator(name.text) => {
                let right_place = if name == known::arrow() { Place::Top } else { Place::Operand };
                let (left, right) = (self.print(left, Place::Operand), self.print(right, right_place));
                parenthesized(format!("{left} {text} {right}"), place > Place::Top)
            }
            _ => self.application(parenthesized(text, is_operator(name.text)), arguments, place),
        }
    }

    fn application(&self, mut text: String, arguments: &[&Type], place: Place) -> String {
        for argument in arguments {
            text.push(' ');
            text += &self.print(argument, Place::Argument);
        }
        parenthesized(text, place == Place::Argument && !arguments.is_empty())
    }

    fn variable(&self, variable: TypeVar) -> String {
        let mut namesakes = self.variables.iter().filter(|other| other.name == variable.name);
        match namesakes.position(|other| *other == variable) {
            None | Some(0) => variable.name.to_string(),
            Some(number) => format!("{}{number}", variable.name),
        }
    }
}

fn parenthesized(text: String, needed: bool) -> String {
    if needed { format!("({text})") } else { text }
}

fn is_operator(text: Symbol) -> bool {
    !text.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '(' | '['))
}

/// A name as it is written outside an infix application.
pub fn prefix(text: Symbol) -> String {
    parenthesized(text.to_string(), is_operator(text))
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Kind::Type => write!(f, "Type"),
            Kind::Constraint => write!(f, "Constraint"),
            Kind::Symbol => write!(f, "Symbol"),
            Kind::Arrow(pair) if matches!(pair.0, Kind::Arrow(_)) => write!(f, "({}) -> {}", pair.0, pair.1),
            Kind::Arrow(pair) => write!(f, "{} -> {}", pair.0, pair.1),
            Kind::Variable(number) => write!(f, "{}", letter(10 + *number as usize)),
            Kind::Meta(_) => write!(f, "k"),
        }
    }
}

impl Interface {
    /// The type of one of its values, as a signature shows it.
    pub fn signature(&self, value: Symbol) -> Option<String> {
        self.values.get(&value).map(|ty| Printer::new([ty]).signature(ty))
    }
}

impl fmt::Display for Interface {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let printer = Printer::default();
        let head = |text: Symbol, parameters: &[TypeVar]| {
            printer.print(&Type::named(Name::new(self.name, text), variable_types(parameters)), Place::Top)
        };
        for (&text, kind) in &self.kinds {
            writeln!(f, "type {} :: {kind}", prefix(text))?;
            if let Some(synonym) = self.synonyms.get(&text) {
                let body = printer.print(&synonym.body, Place::Top);
                writeln!(f, "type {} = {body}", head(text, &synonym.parameters))?;
            } else if let Some(data) = self.data.get(&text) {
                let keyword = if data.newtype { "newtype" } else { "data" };
                writeln!(f, "{keyword} {}", head(text, &data.parameters))?;
                for constructor in &data.constructors {
                    let signature = printer.signature(&constructor.signature());
                    writeln!(f, "  {} :: {signature}", prefix(constructor.name.text))?;
                }
            } else if let Some(class) = self.classes.get(&text) {
                write_class(f, class)?;
            }
        }
        for instance in self.instances.values().flatten() {
            let predicate = printer.print(&instance.predicate(), Place::Top);
            writeln!(f, "instance {}{predicate}", printer.context(&instance.context))?;
        }
        for (&text, ty) in self.values.iter().filter(|(text, _)| !self.generated.contains(*text)) {
            writeln!(f, "{} :: {}", prefix(text), printer.signature(ty))?;
        }
        Ok(())
    }
}

fn write_class(f: &mut fmt::Formatter, class: &Class) -> fmt::Result {
    let printer = Printer::default();
    let superclasses: Vec<Type> =
        class.superclasses.iter().map(|superclass| superclass.predicate.clone()).collect();
    write!(f, "class {}{}", printer.context(&superclasses), printer.print(&class.predicate(), Place::Top))?;
    let names = |positions: &[usize]| {
        positions
            .iter()
            .map(|&position| class.parameters[position].name.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (index, dependency) in class.dependencies.iter().enumerate() {
        let separator = if index == 0 { " |" } else { "," };
        write!(f, "{separator} {} -> {}", names(&dependency.from), names(&dependency.to))?;
    }
    writeln!(f)?;
    for method in &class.methods {
        writeln!(f, "  {} :: {}", prefix(method.name.text), printer.signature(&method.ty))?;
    }
    Ok(())
}
