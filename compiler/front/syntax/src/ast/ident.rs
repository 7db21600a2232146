//! Names, as written and as resolved.

use gic_base::{Name, Span, Symbol};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A name at the place where it is bound or used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ident {
    pub span: Span,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    /// Before resolution.
    Written { qualifier: Option<Symbol>, text: Symbol },
    /// A top-level entity. The parser gives `()`, `[]`, `(,)`, `(:)` and `(->)` this form at once.
    Global(Name),
    /// A local variable, or any type variable.
    Local(Local),
}

/// A local variable or a type variable. Its number is unique in the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub name: Symbol,
    pub id: u32,
}

/// The module's supply of unique locals.
#[derive(Clone, Debug, Default)]
pub struct Locals {
    /// Every local so far has a smaller number.
    pub next: u32,
}

impl Locals {
    pub fn fresh(&mut self, name: impl Into<Symbol>) -> Local {
        self.next += 1;
        Local { name: name.into(), id: self.next - 1 }
    }
}

impl Ident {
    pub fn written(span: Span, text: impl Into<Symbol>) -> Ident {
        Ident { span, target: Target::Written { qualifier: None, text: text.into() } }
    }

    pub fn global(span: Span, name: Name) -> Ident {
        Ident { span, target: Target::Global(name) }
    }

    pub fn local(span: Span, local: Local) -> Ident {
        Ident { span, target: Target::Local(local) }
    }

    /// The name without its qualifier or module.
    pub fn text(self) -> Symbol {
        match self.target {
            Target::Written { text, .. } => text,
            Target::Global(name) => name.text,
            Target::Local(local) => local.name,
        }
    }

    pub fn qualifier(self) -> Option<Symbol> {
        match self.target {
            Target::Written { qualifier, .. } => qualifier,
            _ => None,
        }
    }

    /// For a place that holds a global after resolution: a type, class, constructor, field or method.
    pub fn as_global(self) -> Name {
        match self.target {
            Target::Global(name) => name,
            _ => panic!("`{self}` has not been resolved to a top-level entity"),
        }
    }

    /// For a place that holds a local after resolution, such as a type variable.
    pub fn as_local(self) -> Local {
        match self.target {
            Target::Local(local) => local,
            _ => panic!("`{self}` has not been resolved to a local"),
        }
    }

    /// Whether, in a type, it is spelled like a variable. There every operator is a constructor.
    pub fn is_type_variable(self) -> bool {
        !self.is_constructor() && self.text().starts_with(|first: char| first.is_alphabetic() || first == '_')
    }

    /// Whether it is spelled like a constructor: with a capital letter or a colon first.
    pub fn is_constructor(self) -> bool {
        self.text().starts_with(|first: char| {
            matches!(first, ':' | '(' | '[') || first.is_uppercase() || first.to_lowercase().ne([first])
        })
    }
}

/// As the user would write it.
impl fmt::Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.qualifier() {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.text()),
            None => write!(f, "{}", self.text()),
        }
    }
}

impl fmt::Debug for Ident {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.target.fmt(f)
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Target::Written { qualifier: Some(qualifier), text } => write!(f, "{qualifier}.{text}"),
            Target::Written { qualifier: None, text } => write!(f, "{text}"),
            Target::Global(name) => write!(f, "{name}"),
            Target::Local(local) => write!(f, "{}_{}", local.name, local.id),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fixity {
    pub associativity: Associativity,
    /// From 0 to 9.
    pub precedence: u8,
}

/// `infixl 9`
impl Default for Fixity {
    fn default() -> Fixity {
        Fixity { associativity: Associativity::Left, precedence: 9 }
    }
}

impl fmt::Display for Fixity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let keyword = match self.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        write!(f, "{keyword} {}", self.precedence)
    }
}

/// Operands and operators as written, before fixities are known.
#[derive(Clone, Debug)]
pub struct Chain<T> {
    /// One more than the operators.
    pub operands: Vec<Operand<T>>,
    pub operators: Vec<Ident>,
}

#[derive(Clone, Debug)]
pub struct Operand<T> {
    /// The prefix minus before it. Only in expressions.
    pub minus: Option<Span>,
    pub value: T,
}
