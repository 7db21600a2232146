//! Core's terms and modules.

use crate::primitive::Primitive;
use crate::{DataType, Type, TypeVar};
use gic_base::{ModuleId, Name, Symbol};
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Module {
    pub name: ModuleId,
    /// Lists and tuples are built in, and appear in no module.
    pub data_types: Vec<DataType>,
    /// In any order: they may all refer to each other.
    pub definitions: Vec<Definition>,
}

/// The definition that runs a program: `runMain main`, or `runMain (print result)`.
pub const ENTRY: &str = "$main";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Definition {
    pub name: Name,
    pub ty: Type,
    pub body: Expr,
    /// Whether other modules' Core may name it: exports, instances, default methods, selectors.
    pub exported: bool,
    pub inline: Inline,
    /// An instance's dictionary. Its body abstracts over the context's dictionaries and applies the
    /// class's constructor to superclasses and methods, each a definition of its own applied to
    /// those same dictionaries.
    pub instance: bool,
    /// From the library's `{-# FUSE f g #-}`: `g` equals `f`, but is written with `foldr` and `build`.
    pub fusion: Option<Name>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Inline {
    #[default]
    Auto,
    Always,
    Never,
}

/// A local variable. An inner binder may shadow an outer one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Var {
    pub name: Symbol,
    pub id: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Binder {
    pub var: Var,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    Int(i64),
    Float(f32),
    Double(f64),
    Char(u32),
    Integer(BigInt),
    /// Code points, which may be surrogates.
    String(Vec<u32>),
}

/// Names an `Expr::Alternatives`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Label(pub u32);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Expr {
    Var(Var),
    Global(Name),
    /// A curried function of its type arguments and fields. Never a newtype's constructor.
    Constructor(Name),
    /// The body of a `foreign import prim`, at the declared type.
    Primitive(Primitive, Type),
    Literal(Literal),
    /// A list with this type of element.
    List(Type, Vec<Expr>),
    Apply(Box<Expr>, Vec<Argument>),
    Lambda(Vec<Parameter>, Box<Expr>),
    /// Each group is in scope in the later ones and in the body.
    Let(Vec<Group>, Box<Expr>),
    Case(Box<Case>),
    /// The same value at a type that differs only by newtypes.
    Cast(Box<Expr>, Type),
    /// The first expression, unless it reaches `Fail` with this label: then the second, and so on.
    /// The last one does not fail to this label.
    Alternatives(Label, Vec<Expr>),
    /// Only in tail position of its `Alternatives`: under `Let` bodies, `Case` branches and other
    /// `Alternatives`. It has any type.
    Fail(Label),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Argument {
    Type(Type),
    Value(Expr),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Parameter {
    Type(TypeVar),
    Value(Binder),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Group {
    Lazy(Binding),
    /// Evaluated before what follows.
    Strict(Binding),
    Recursive(Vec<Binding>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Binding {
    pub binder: Binder,
    pub value: Expr,
    pub inline: Inline,
}

/// Evaluates the scrutinee. Without a default, the branches cover every value that can arrive.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub scrutinee: Expr,
    /// The type of the branches.
    pub ty: Type,
    pub branches: Vec<Branch>,
    pub default: Option<Expr>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branch {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Pattern {
    Constructor { name: Name, existentials: Vec<TypeVar>, fields: Vec<Binder> },
    Int(i64),
    Char(u32),
}
