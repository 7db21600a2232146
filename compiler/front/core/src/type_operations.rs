//! Building, taking apart, substituting in and comparing types.

use crate::{Constructor, DataType, Type, TypeVar};
use gic_base::{Name, Set, known};
use std::sync::Arc;

impl Type {
    pub fn int() -> Type {
        Type::Con(known::int())
    }

    pub fn char() -> Type {
        Type::Con(known::char())
    }

    pub fn bool() -> Type {
        Type::Con(known::bool())
    }

    pub fn string() -> Type {
        Type::list(Type::char())
    }

    pub fn list(element: Type) -> Type {
        Type::app(Type::Con(known::list()), element)
    }

    /// There is no tuple of one component.
    pub fn tuple(components: Vec<Type>) -> Type {
        Type::apply(Type::Con(known::tuple(components.len())), components)
    }

    pub fn app(function: Type, argument: Type) -> Type {
        Type::App(Arc::new((function, argument)))
    }

    pub fn apply(head: Type, arguments: impl IntoIterator<Item = Type>) -> Type {
        arguments.into_iter().fold(head, Type::app)
    }

    pub fn function(parameter: Type, result: Type) -> Type {
        Type::app(Type::app(Type::Con(known::arrow()), parameter), result)
    }

    pub fn functions(
        parameters: impl IntoIterator<Item = Type, IntoIter: DoubleEndedIterator>,
        result: Type,
    ) -> Type {
        parameters.into_iter().rfold(result, |result, parameter| Type::function(parameter, result))
    }

    pub fn forall(
        variables: impl IntoIterator<Item = TypeVar, IntoIter: DoubleEndedIterator>,
        body: Type,
    ) -> Type {
        variables.into_iter().rfold(body, |body, variable| Type::Forall(variable, Arc::new(body)))
    }

    /// `f`, of `f a b`.
    pub fn head(&self) -> &Type {
        let mut head = self;
        while let Type::App(pair) = head {
            head = &pair.0;
        }
        head
    }

    /// `f` and `[a, b]`, of `f a b`.
    pub fn split_application(&self) -> (&Type, Vec<&Type>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Type::App(pair) = head {
            arguments.push(&pair.1);
            head = &pair.0;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// `T` and `[a, b]`, of `T a b`.
    pub fn split_constructor(&self) -> Option<(Name, Vec<&Type>)> {
        match self.split_application() {
            (Type::Con(name), arguments) => Some((*name, arguments)),
            _ => None,
        }
    }

    /// `a` and `b`, of `a -> b`.
    pub fn split_function(&self) -> Option<(&Type, &Type)> {
        let Type::App(outer) = self else { return None };
        let Type::App(inner) = &outer.0 else { return None };
        matches!(inner.0, Type::Con(name) if name == known::arrow()).then_some((&inner.1, &outer.1))
    }

    /// `[a, b]` and `c`, of `a -> b -> c`.
    pub fn split_functions(&self) -> (Vec<&Type>, &Type) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Some((parameter, rest)) = result.split_function() {
            parameters.push(parameter);
            result = rest;
        }
        (parameters, result)
    }

    /// `[a, b]` and `t`, of `forall a b. t`.
    pub fn split_forall(&self) -> (Vec<TypeVar>, &Type) {
        let (mut variables, mut body) = (Vec::new(), self);
        while let Type::Forall(variable, rest) = body {
            variables.push(*variable);
            body = rest;
        }
        (variables, body)
    }

    /// In order of first occurrence.
    pub fn free_variables(&self) -> Set<TypeVar> {
        let mut found = Set::default();
        self.any_free(&mut |variable| {
            found.insert(variable);
            false
        });
        found
    }

    /// Whether the variable occurs free.
    pub fn mentions(&self, variable: TypeVar) -> bool {
        self.any_free(&mut |other| other == variable)
    }

    fn any_free(&self, test: &mut dyn FnMut(TypeVar) -> bool) -> bool {
        match self {
            Type::Var(variable) => test(*variable),
            Type::App(pair) => pair.0.any_free(test) || pair.1.any_free(test),
            Type::Forall(bound, body) => body.any_free(&mut |variable| variable != *bound && test(variable)),
            Type::Con(_) | Type::Text(_) | Type::Meta(_) => false,
        }
    }

    /// Replaces free variables all at once, and renames binders that would capture.
    pub fn substitute(&self, substitution: &[(TypeVar, Type)]) -> Type {
        self.substituted(substitution).unwrap_or_else(|| self.clone())
    }

    /// `None` if nothing changes, so that such parts stay shared.
    fn substituted(&self, substitution: &[(TypeVar, Type)]) -> Option<Type> {
        match self {
            _ if substitution.is_empty() => None,
            Type::Var(variable) => {
                substitution.iter().rfind(|(key, _)| key == variable).map(|(_, ty)| ty.clone())
            }
            Type::App(pair) => match (pair.0.substituted(substitution), pair.1.substituted(substitution)) {
                (None, None) => None,
                (function, argument) => Some(Type::app(
                    function.unwrap_or_else(|| pair.0.clone()),
                    argument.unwrap_or_else(|| pair.1.clone()),
                )),
            },
            Type::Forall(bound, body) => {
                let mut inner: Vec<_> =
                    substitution.iter().filter(|(key, _)| key != bound).cloned().collect();
                let captures = |variable| inner.iter().any(|(_, ty)| ty.mentions(variable));
                let mut renamed = *bound;
                if captures(renamed) {
                    // Counting down keeps clear of the numbers that inference hands out.
                    renamed.id = u32::MAX;
                    while captures(renamed) || body.mentions(renamed) {
                        renamed.id -= 1;
                    }
                    inner.push((*bound, Type::Var(renamed)));
                }
                Some(Type::Forall(renamed, Arc::new(body.substituted(&inner)?)))
            }
            Type::Con(_) | Type::Text(_) | Type::Meta(_) => None,
        }
    }

    /// Equality up to the names of bound variables.
    pub fn alpha_equal(&self, other: &Type) -> bool {
        alpha_equal(self, other, &mut Vec::new())
    }
}

fn alpha_equal(left: &Type, right: &Type, bound: &mut Vec<(TypeVar, TypeVar)>) -> bool {
    match (left, right) {
        (Type::Var(left), Type::Var(right)) => match bound.iter().rfind(|(a, b)| a == left || b == right) {
            Some((a, b)) => a == left && b == right,
            None => left == right,
        },
        (Type::App(left), Type::App(right)) => {
            bound.is_empty() && Arc::ptr_eq(left, right)
                || alpha_equal(&left.0, &right.0, bound) && alpha_equal(&left.1, &right.1, bound)
        }
        (Type::Forall(a, left), Type::Forall(b, right)) => {
            bound.push((*a, *b));
            let equal = alpha_equal(left, right, bound);
            bound.pop();
            equal
        }
        _ => left == right,
    }
}

impl DataType {
    /// The type applied to its own parameters.
    pub fn applied(&self) -> Type {
        Type::apply(Type::Con(self.name), self.parameters.iter().map(|&parameter| Type::Var(parameter)))
    }

    /// `forall parameters existentials. fields -> T parameters`, without the equations.
    pub fn constructor_type(&self, constructor: &Constructor) -> Type {
        let function =
            Type::functions(constructor.fields.iter().map(|field| field.ty.clone()), self.applied());
        Type::forall(self.parameters.iter().chain(&constructor.existentials).copied(), function)
    }

    /// Takes a constructor's fields and equations to a place where it is matched.
    pub fn instantiation(
        &self,
        constructor: &Constructor,
        arguments: &[Type],
        existentials: &[TypeVar],
    ) -> Vec<(TypeVar, Type)> {
        let hidden =
            constructor.existentials.iter().copied().zip(existentials.iter().copied().map(Type::Var));
        self.parameters.iter().copied().zip(arguments.iter().cloned()).chain(hidden).collect()
    }
}
