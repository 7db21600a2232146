//! The grammar's actions: they build the tree, and check what the grammar is too general to check.
//!
//! An action never fails. It reports an error and gives a stand-in, so that parsing goes on.

mod data;
mod declaration;
mod expression;
mod module;
mod parentheses;
mod pattern;
mod portability;
mod types;

pub use data::DataBody;
pub use module::TopLevel;

use crate::ast::{Chain, Ident, Literal, Operand, Target};
use crate::lexer::literal;
use crate::token::Token;
use crate::{Extension, Extensions};
use gic_base::{Diagnostic, Span, Symbol, known};
use std::cell::RefCell;

pub struct Builder<'a> {
    pub text: &'a str,
    pub extensions: Extensions,
    /// Whether to stop after the imports.
    pub header_only: bool,
    pub errors: RefCell<Vec<Diagnostic>>,
    pub warnings: RefCell<Vec<Diagnostic>>,
    /// The extensions whose absence has been warned of.
    missed: RefCell<Vec<Extension>>,
}

pub struct Block<T> {
    pub items: Vec<T>,
    pub end: Span,
}

pub fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// A chain of operators while it is read. The latest operand is kept apart, so that the usual chain,
/// which has no operator, allocates nothing.
pub struct Sequence<T> {
    earlier: Chain<T>,
    minus: Option<Span>,
    last: Option<T>,
}

impl<T> Default for Sequence<T> {
    fn default() -> Sequence<T> {
        Sequence { earlier: Chain { operands: Vec::new(), operators: Vec::new() }, minus: None, last: None }
    }
}

impl<T> Sequence<T> {
    pub fn single(value: T) -> Sequence<T> {
        Sequence::default().ending(value)
    }

    pub fn minus(self, span: Span) -> Sequence<T> {
        Sequence { minus: Some(span), ..self }
    }

    pub fn ending(self, value: T) -> Sequence<T> {
        Sequence { last: Some(value), ..self }
    }

    pub fn then(self, operator: Ident) -> Sequence<T> {
        let mut earlier = self.into_chain();
        earlier.operators.push(operator);
        Sequence { earlier, minus: None, last: None }
    }

    fn into_chain(mut self) -> Chain<T> {
        self.earlier.operands.extend(self.last.map(|value| Operand { minus: self.minus, value }));
        self.earlier
    }

    /// The operand, if it is alone, or else the whole chain.
    fn finish(self) -> Result<T, Chain<T>> {
        match self {
            Sequence { minus: None, last: Some(value), earlier } if earlier.operators.is_empty() => Ok(value),
            sequence => Err(sequence.into_chain()),
        }
    }
}

impl<T> Chain<T> {
    fn span(&self, of: impl Fn(&T) -> Span) -> Span {
        let (first, last) = (&self.operands[0], &self.operands[self.operands.len() - 1]);
        first.minus.unwrap_or(of(&first.value)).to(of(&last.value))
    }
}

fn error(span: Span, title: impl Into<String>) -> Diagnostic {
    Diagnostic::error("syntax", span, title)
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, extensions: Extensions, header_only: bool) -> Builder<'a> {
        let (errors, warnings, missed) = Default::default();
        Builder { text, extensions, header_only, errors, warnings, missed }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn report(&self, error: Diagnostic) {
        self.errors.borrow_mut().push(error);
    }

    /// Reports an error, and gives nothing.
    fn refuse<T>(&self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    pub fn error_count(&self) -> usize {
        self.errors.borrow().len()
    }

    pub fn symbol(&self, token: Token) -> Symbol {
        token.text(self.text).into()
    }

    pub fn ident(&self, token: Token) -> Ident {
        let (qualifier, text) = token.text(self.text).split_at(token.qualifier as usize);
        let target = match text {
            ":" => Target::Global(known::cons()),
            _ => Target::Written {
                qualifier: qualifier.strip_suffix('.').map(Symbol::from),
                text: text.into(),
            },
        };
        Ident { span: token.span, target }
    }

    /// An operator in parentheses.
    pub fn enclosed(&self, start: Token, operator: Token, end: Token) -> Ident {
        Ident { span: start.span.to(end.span), ..self.ident(operator) }
    }

    /// The value of a literal, without any minus sign.
    fn value(&self, token: Token) -> Literal {
        self.check_literal(token);
        let start = token.span.start as usize + usize::from(token.text(self.text).starts_with('-'));
        literal::value(self.text, start, token.span.end as usize).unwrap_or_else(|error| {
            self.report(*error);
            Literal::Integer(0.into())
        })
    }

    fn string(&self, token: Token) -> Option<String> {
        let Literal::String(codes) = self.value(token) else { return None };
        Some(
            codes
                .into_iter()
                .map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect(),
        )
    }

    /// Checks a name that is being defined. It is unqualified afterwards.
    fn binder(&self, name: Ident) -> Ident {
        match name.target {
            Target::Written { qualifier: None, .. } => return name,
            Target::Written { .. } => {
                self.report(error(name.span, format!("a definition cannot have the qualified name `{name}`")))
            }
            _ => self.report(error(name.span, format!("`{name}` is built in, and cannot be defined"))),
        }
        Ident::written(name.span, name.text())
    }

    fn variable_binder(&self, name: Ident) -> Ident {
        if name.is_constructor() {
            let error = error(name.span, format!("expected a variable, but `{name}` is a constructor"));
            self.report(error.hint("variables start with a small letter, and their operators not with `:`"));
            return name;
        }
        self.binder(name)
    }
}
