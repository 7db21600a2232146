//! Combinator terms, which have no variables.
//!
//! | Term | Reduction |
//! |---|---|
//! | `I x` | `x` |
//! | `S f g x`, `B f g x`, `C f g x` | `f x (g x)`, `f (g x)`, `f x g` |
//! | `SB f g x y` | `f x (g x y)`. Any word of `S`, `B` and `C` passes on one argument for each letter. |
//! | `SB! f g x y` | The same, but `g x y` is reduced first, and `f` takes each of its results. |
//! | `K f x`, `IK f x y` | `f`, `f x`. Any word of `I` and `K` keeps or drops one argument for each letter. |
//! | `case1{Just -> f; …} x (Just y)` | `f x y`. The number counts the arguments before the scrutinee. |
//! | `Y1{f; g} x` | The two results `a = f x a b` and `b = g x a b`, as a cycle in the graph. |
//! | `return x` | The result `x`, which is not evaluated. `return2` gives two results. |
//!
//! A combinator is reduced only when it has all its arguments. So a partial application does no work,
//! and no part of a function's body is shared between its calls, as it would be if the variables
//! were abstracted one at a time. That keeps streams in constant space, and effects apart.

use crate::directors::{Director, Directors};
use gic_base::{Map, Name, Set};
use gic_core::primitive::Primitive;
use gic_erased::{Atom, Con, Operands, Pattern};
use gic_primitives::Word;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct TermId(pub u32);

/// A combinator, together with those of its operands that are terms.
pub(crate) enum Term {
    Identity,
    /// A word of `S`, `B` and `C`. The empty word is plain application.
    Apply {
        directors: Directors,
        function: TermId,
        argument: TermId,
        order: Order,
    },
    /// A word of `I` and `K`.
    Keep(Directors, TermId),
    Case(Case),
    /// Each binding takes some of the variables and of the bindings.
    Fix {
        variables: u32,
        bindings: Vec<(Directors, TermId)>,
    },
    Return(u32),
    Raise,
    Unreachable,
    /// By position in the program's `constructors`.
    Constructor(u32),
    Primitive(Primitive),
    /// By position in the program's `constants`.
    Constant(u32),
    /// With the atom that it is printed as.
    Literal(Word, Atom),
}

/// When an argument is reduced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Lazy,
    Strict { results: u32 },
}

/// A sole branch is the `default`, so that it is taken without a test.
pub(crate) struct Case {
    pub variables: u32,
    /// In order of their tags or numbers.
    pub branches: Vec<(i64, Branch)>,
    pub default: Option<Branch>,
}

impl Case {
    pub fn all_branches(&self) -> impl Iterator<Item = &Branch> {
        self.branches.iter().map(|(_, branch)| branch).chain(&self.default)
    }
}

pub(crate) struct Branch {
    pub pattern: Pattern,
    pub fields: u32,
    pub body: TermId,
}

#[derive(Default)]
pub(crate) struct Program {
    /// Each with the number of arguments that its reduction takes.
    terms: Vec<(Term, u32)>,
    /// Each with its term, and the end of the terms that were made for it.
    pub definitions: Map<Name, (TermId, u32)>,
    /// The globals and the static bytes that the terms name.
    pub constants: Set<Atom>,
    pub constructors: Set<Con>,
}

impl Program {
    pub fn add(&mut self, term: Term) -> TermId {
        let arity = match &term {
            Term::Identity | Term::Raise => 1,
            Term::Apply { directors, .. } | Term::Keep(directors, _) => directors.variables,
            Term::Case(case) => case.variables + 1,
            Term::Fix { variables: count, .. } | Term::Return(count) => *count,
            Term::Constructor(index) => self.constructors[*index as usize].fields.len() as u32,
            Term::Primitive(primitive) => Operands::of(*primitive).parameters.len() as u32,
            Term::Unreachable | Term::Constant(_) | Term::Literal(..) => 0,
        };
        self.terms.push((term, arity));
        TermId(self.terms.len() as u32 - 1)
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    #[inline]
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize].0
    }

    #[inline]
    pub fn arity(&self, id: TermId) -> usize {
        self.terms[id.0 as usize].1 as usize
    }

    /// The definition that a term is part of.
    pub fn owner(&self, id: TermId) -> Option<Name> {
        self.definitions.iter().find(|(_, (_, end))| id.0 < *end).map(|(name, _)| *name)
    }

    /// For a term such as `case{(,) -> IK I}`, the position of the field that it selects, from the last.
    pub fn selected_field(&self, id: TermId) -> Option<u32> {
        let Term::Case(Case { variables: 0, branches, default: Some(only) }) = self.term(id) else {
            return None;
        };
        let (body, kept, position) = match self.term(only.body) {
            Term::Keep(Directors { runs, variables, kept }, body) if *variables == only.fields => {
                (*body, *kept, if let Some(&(Director::Neither, count)) = runs.first() { count } else { 0 })
            }
            _ => (only.body, only.fields, 0),
        };
        (branches.is_empty() && kept == 1 && matches!(self.term(body), Term::Identity)).then_some(position)
    }
}
