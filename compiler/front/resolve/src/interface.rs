//! What a module exports, as its importers see it.

use gic_base::{Map, Name, Symbol};
use gic_syntax::ast::Fixity;
use serde::{Deserialize, Serialize};

/// A module's exports, by their unqualified names, in alphabetical order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Interface {
    /// Variables, constructors, fields and methods.
    pub values: Map<Symbol, Entity>,
    /// Data types, synonyms and classes.
    pub types: Map<Symbol, Entity>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entity {
    pub name: Name,
    pub kind: EntityKind,
    pub fixity: Fixity,
    /// The type of a constructor or a field, or the class of a method. It is in the same module.
    pub parent: Option<Symbol>,
    /// A constructor's fields, a data type's constructors and fields, or a class's methods, whether
    /// they are exported or not. They are in the same module.
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum EntityKind {
    Variable,
    Constructor,
    Field,
    Method,
    Data,
    Synonym,
    Class,
}

/// Types and values do not share names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
}

impl Interface {
    pub fn names(&self, namespace: Namespace) -> &Map<Symbol, Entity> {
        match namespace {
            Namespace::Value => &self.values,
            Namespace::Type => &self.types,
        }
    }

    pub(crate) fn names_mut(&mut self, namespace: Namespace) -> &mut Map<Symbol, Entity> {
        match namespace {
            Namespace::Value => &mut self.values,
            Namespace::Type => &mut self.types,
        }
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = &Entity> {
        self.types.values().chain(self.values.values())
    }
}

impl Entity {
    pub(crate) fn namespace(&self) -> Namespace {
        match self.kind {
            EntityKind::Data | EntityKind::Synonym | EntityKind::Class => Namespace::Type,
            _ => Namespace::Value,
        }
    }

    /// The name of something else in the module that defines this.
    pub(crate) fn sibling(&self, text: Symbol) -> Name {
        Name { text, ..self.name }
    }

    pub(crate) fn belongs_to(&self, parent: Name) -> bool {
        self.parent.is_some_and(|text| self.sibling(text) == parent)
    }
}
