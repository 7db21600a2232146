//! What the type checker knows of a compiled module.

use crate::kinds::Kind;
use crate::types::{Binder, Type, variable_types};
use gic_base::{Map, ModuleId, Name, Set, Symbol, known};
use gic_core::{DataType, Inline, TypeVar};
use gic_derive::Notation;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A module's types, classes and instances, and the types of the values that other modules may name.
/// It has no spans, and nothing that depends on the body of a function with a signature.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub name: ModuleId,
    pub(crate) kinds: Map<Symbol, Kind>,
    pub(crate) synonyms: Map<Symbol, Synonym>,
    pub(crate) data: Map<Symbol, Arc<Data>>,
    pub(crate) classes: Map<Symbol, Arc<Class>>,
    /// Each constructor's data type, and its position there.
    pub(crate) constructors: Map<Symbol, (Symbol, usize)>,
    /// Each field's data type.
    pub(crate) fields: Map<Symbol, Symbol>,
    pub(crate) values: Map<Symbol, Type>,
    /// Those of the values that have no name in the source: dictionaries, default methods and the like.
    pub(crate) generated: Set<Symbol>,
    /// The class of each constructor of dictionaries.
    pub(crate) dictionary_constructors: Map<Symbol, Symbol>,
    /// By class.
    pub(crate) instances: Map<Name, Vec<Arc<Instance>>>,
    /// The data types and classes, as Core sees them.
    pub(crate) core_types: Map<Symbol, DataType>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Synonym {
    pub parameters: Vec<TypeVar>,
    pub body: Type,
    /// Whether its uses stay as `Type::Alias`.
    pub kept: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Data {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub newtype: bool,
    pub constructors: Vec<Arc<Constructor>>,
    /// How each constructor is shown and read.
    pub notations: Vec<Notation>,
}

/// `forall binders. (equations, context) => fields -> data result`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Constructor {
    pub name: Name,
    pub data: Name,
    pub index: usize,
    pub newtype: bool,
    /// Whether its data type has no other.
    pub only: bool,
    pub binders: Vec<Binder>,
    pub equations: Vec<(Type, Type)>,
    /// The dictionaries that it stores.
    pub context: Vec<Type>,
    pub fields: Vec<Field>,
    pub result: Vec<Type>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub label: Option<Name>,
    pub ty: Type,
    pub strict: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Class {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub superclasses: Vec<Superclass>,
    pub dependencies: Vec<Dependency>,
    /// Whether it or a superclass has a functional dependency.
    pub improves: bool,
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Superclass {
    /// What tells it from the class's others: the `Eq` of `$Ord.Eq`.
    pub label: Symbol,
    pub selector: Name,
    pub predicate: Type,
}

/// A functional dependency, between positions of a class's parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dependency {
    pub from: Vec<usize>,
    pub to: Vec<usize>,
}

/// Its types mention the class's parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Method {
    pub name: Name,
    pub ty: Type,
    pub default: Option<DefaultMethod>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DefaultMethod {
    pub name: Name,
    /// From `default m :: t`.
    pub signature: Option<Type>,
    pub inline: Inline,
}

/// `forall variables. context => class arguments`
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    /// The definition of its dictionary.
    pub name: Name,
    pub variables: Vec<TypeVar>,
    pub context: Vec<Type>,
    pub class: Name,
    /// Without synonyms.
    pub arguments: Vec<Type>,
    pub overlapping: bool,
    pub overlappable: bool,
    pub incoherent: bool,
}

/// The constructor of a class's dictionaries.
pub fn dictionary_constructor(class: Name) -> Name {
    Name::new(class.module, format!("${}", class.text))
}

impl Interface {
    pub(crate) fn add_generated(&mut self, name: Name, ty: Type) {
        self.generated.insert(name.text);
        self.values.insert(name.text, ty);
    }
}

impl Constructor {
    /// The variable that the data type's parameter at this position is matched with, unless the
    /// constructor constrains that parameter.
    pub fn universal(&self, position: usize) -> Option<TypeVar> {
        match &self.result[position] {
            ty @ Type::Var(variable) if !self.result[..position].contains(ty) => Some(*variable),
            _ => None,
        }
    }

    pub fn existentials(&self) -> Vec<TypeVar> {
        let variables = self.binders.iter().map(|binder| binder.variable);
        variables.filter(|&variable| !self.result.contains(&Type::Var(variable))).collect()
    }

    /// Whether matching it teaches nothing: no hidden types, equations or dictionaries.
    pub fn is_plain(&self) -> bool {
        self.binders.len() == self.result.len()
            && self.context.is_empty()
            && self.equations.is_empty()
            && (0..self.result.len()).all(|position| self.universal(position).is_some())
    }

    pub fn position(&self, label: Name) -> Option<usize> {
        self.fields.iter().position(|field| field.label == Some(label))
    }

    /// Its type as a function.
    pub fn signature(&self) -> Type {
        let equation =
            |(left, right): &(Type, Type)| Type::named(known::equality(), [left.clone(), right.clone()]);
        let context = self.equations.iter().map(equation).chain(self.context.iter().cloned()).collect();
        let result = Type::named(self.data, self.result.iter().cloned());
        let body = Type::functions(self.fields.iter().map(|field| field.ty.clone()), result);
        Type::forall(self.binders.clone(), context, body)
    }
}

impl Class {
    /// The class applied to its own parameters.
    pub fn predicate(&self) -> Type {
        Type::named(self.name, variable_types(&self.parameters))
    }
}

impl Instance {
    pub fn predicate(&self) -> Type {
        Type::named(self.class, self.arguments.iter().cloned())
    }
}
