//! What both typed defunctionalizations start from: a program without local functions, in which
//! each use of a function as a value, or of a polymorphic value, is marked and has its type.
//!
//! Every variable and type variable of a function has a number of its own. Types are in normal
//! form under the equations of the branches around them.

use gic_base::{ModuleId, Name};
use gic_core::primitive::Primitive;
use gic_core::{Binder, DataType, Inline, Label, Literal, Parameter, Pattern, Type, TypeVar, Var};

pub(crate) struct Program {
    pub main: ModuleId,
    pub data_types: Vec<DataType>,
    pub functions: Vec<Function>,
    /// The entry, and the functions that literals need.
    pub roots: Vec<usize>,
}

/// With no value parameters, it is a constant.
pub(crate) struct Function {
    pub name: Name,
    /// The top-level definition that it was written in, and the position of that in the program.
    pub source: (usize, Name),
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: Body,
    pub inline: Inline,
    pub instance: bool,
}

pub(crate) enum Body {
    Term(Term),
    /// With the equations that must hold where it is applied.
    Constructor(Vec<(Type, Type)>),
    Primitive(Primitive),
}

pub(crate) enum Term {
    Var(Var),
    Literal(Literal),
    List(Type, Vec<Term>),
    /// A function with an argument for each parameter.
    Call(usize, Vec<Argument>),
    /// A function with its first arguments. The next parameter is a value.
    Closure(usize, Vec<Argument>),
    /// An unknown function, its type, and one argument.
    Apply(Box<Term>, Type, Box<Term>),
    /// A type abstraction, with the type of the whole.
    Abstract(TypeVar, Box<Term>, Type),
    /// A polymorphic value, its type, and one type argument.
    Instantiate(Box<Term>, Type, Type),
    Let(Vec<Group>, Box<Term>),
    Case(Box<Case>),
    /// From the first type to the second.
    Cast(Box<Term>, Type, Type),
    Alternatives(Label, Vec<Term>),
    Fail(Label),
}

pub(crate) enum Argument {
    Type(Type),
    Value(Term),
}

pub(crate) enum Group {
    Lazy(Binding),
    Strict(Binding),
    Recursive(Vec<Binding>),
}

pub(crate) struct Binding {
    pub binder: Binder,
    pub value: Term,
    pub inline: Inline,
}

pub(crate) struct Case {
    pub scrutinee: Term,
    pub examined: Type,
    pub ty: Type,
    pub branches: Vec<(Pattern, Term)>,
    pub default: Option<Term>,
}

pub(crate) fn type_arguments(arguments: &[Argument]) -> impl Iterator<Item = &Type> {
    arguments.iter().filter_map(|argument| if let Argument::Type(ty) = argument { Some(ty) } else { None })
}

pub(crate) fn type_parameters(parameters: &[Parameter]) -> impl Iterator<Item = TypeVar> {
    parameters.iter().filter_map(|it| if let Parameter::Type(variable) = it { Some(*variable) } else { None })
}

pub(crate) fn value_parameters(parameters: &[Parameter]) -> impl Iterator<Item = &Binder> {
    parameters.iter().filter_map(|it| if let Parameter::Value(binder) = it { Some(binder) } else { None })
}

/// The type of an abstraction over some parameters.
pub(crate) fn abstraction_type(parameters: &[Parameter], result: Type) -> Type {
    parameters.iter().rfold(result, |result, parameter| match parameter {
        Parameter::Type(variable) => Type::forall([*variable], result),
        Parameter::Value(binder) => Type::function(binder.ty.clone(), result),
    })
}

impl Function {
    /// Its type once it has this many arguments, in terms of its own type parameters.
    pub fn type_after(&self, count: usize) -> Type {
        abstraction_type(&self.parameters[count..], self.result.clone())
    }

    /// The type of its application to its first arguments.
    pub fn type_with(&self, arguments: &[Argument]) -> Type {
        let given = type_parameters(&self.parameters).zip(type_arguments(arguments).cloned());
        self.type_after(arguments.len()).substitute(&given.collect::<Vec<_>>())
    }

    /// Its application to its first arguments. `fresh` renames the type parameters that come next.
    pub fn applied(
        &self,
        index: usize,
        mut arguments: Vec<Argument>,
        fresh: &mut dyn FnMut(TypeVar) -> TypeVar,
    ) -> Term {
        match self.parameters.get(arguments.len()) {
            None => Term::Call(index, arguments),
            Some(Parameter::Value(_)) => Term::Closure(index, arguments),
            Some(&Parameter::Type(variable)) => {
                let (ty, variable) = (self.type_with(&arguments), fresh(variable));
                arguments.push(Argument::Type(Type::Var(variable)));
                Term::Abstract(variable, Box::new(self.applied(index, arguments, fresh)), ty)
            }
        }
    }

    /// What its closure of `count` arguments, which are its own parameters, gives for one more.
    pub fn step(&self, index: usize, count: usize, argument: Var) -> Term {
        let held = self.parameters[..count].iter().map(|parameter| match parameter {
            Parameter::Type(variable) => Argument::Type(Type::Var(*variable)),
            Parameter::Value(binder) => Argument::Value(Term::Var(binder.var)),
        });
        self.applied(index, held.chain([Argument::Value(Term::Var(argument))]).collect(), &mut |same| same)
    }
}

impl Group {
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Group::Lazy(binding) | Group::Strict(binding) => std::slice::from_ref(binding),
            Group::Recursive(bindings) => bindings,
        }
    }
}
