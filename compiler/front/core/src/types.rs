//! Core's types and data declarations.

use gic_base::{Name, Symbol};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A type variable: the user's name for it, and a number that tells apart those of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TypeVar {
    pub name: Symbol,
    pub id: u32,
}

/// Kinds are checked before Core, and are not recorded in it. Synonyms are expanded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Var(TypeVar),
    Con(Name),
    /// A function type is `Con(known::arrow())` applied twice.
    App(Arc<(Type, Type)>),
    Forall(TypeVar, Arc<Type>),
    /// A type-level string: the label of a `HasField` constraint.
    Text(Symbol),
    /// A unification variable. The type checker replaces them all before Core leaves it.
    Meta(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DataKind {
    Data,
    /// One constructor of one field. Terms never name it: they use `Expr::Cast`.
    Newtype,
    /// A class: one constructor, whose fields are the superclasses and then the methods.
    Dictionary,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataType {
    pub name: Name,
    pub kind: DataKind,
    pub parameters: Vec<TypeVar>,
    pub constructors: Vec<Constructor>,
}

/// Its type is `forall parameters existentials. equations => fields -> T parameters`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constructor {
    pub name: Name,
    pub existentials: Vec<TypeVar>,
    /// The guard: it must hold where the constructor is applied, and is assumed where it is matched.
    pub equations: Vec<(Type, Type)>,
    /// Stored dictionaries come first.
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub ty: Type,
    /// Applying the constructor evaluates it.
    pub strict: bool,
}
