//! The way from the lifted form back to Core. An encoding says what becomes of types, of function
//! values and of polymorphic values, and the rest keeps its shape.

use crate::CLOSURE;
use crate::lifted::{Argument, Binding, Body, Case, Function, Group, Term, abstraction_type};
use gic_base::Name;
use gic_core::primitive::Primitive;
use gic_core::{self as core, Binder, Branch, Definition, Expr, Inline, Parameter, Type, TypeVar, Var};

/// A variable of generated code. Lifting gives its number to no other.
pub(crate) fn generated(name: &str) -> Var {
    Var { name: name.into(), id: 0 }
}

pub(crate) fn definition(name: Name, parameters: Vec<Parameter>, result: Type, body: Expr) -> Definition {
    let (ty, body) = (abstraction_type(&parameters, result), Expr::lambda(parameters, body));
    Definition { name, ty, body, exported: false, inline: Inline::Auto, instance: false, fusion: None }
}

/// `name @variables closure argument = case closure of branches`, for closures from `from` to `to`.
pub(crate) fn dispatcher(
    name: Name,
    variables: &[TypeVar],
    [closures, from, to]: [Type; 3],
    branches: Vec<Branch>,
) -> Definition {
    let values = [(CLOSURE, closures), ("argument", from)];
    let values = values.map(|(name, ty)| Parameter::Value(Binder { var: generated(name), ty }));
    let body = Expr::case(Expr::Var(generated(CLOSURE)), to.clone(), branches, None);
    definition(name, variables.iter().copied().map(Parameter::Type).chain(values).collect(), to, body)
}

pub(crate) trait Encoding: Sized {
    fn ty(&mut self, ty: &Type) -> Type;
    fn call(&mut self, function: usize, arguments: &[Argument]) -> Expr;
    fn closure(&mut self, function: usize, arguments: &[Argument]) -> Expr;
    /// The `apply` for a function type.
    fn dispatcher(&mut self, ty: &Type) -> Expr;
    fn abstraction(&mut self, variable: TypeVar, body: &Term, ty: &Type) -> Expr;
    fn instance(&mut self, value: Expr, ty: &Type, argument: &Type) -> Expr;
    fn cast(&mut self, value: Expr, from: &Type, to: &Type) -> Expr;
    /// The branches and the default.
    fn branches(&mut self, case: &Case) -> (Vec<Branch>, Option<Expr>);

    fn binder(&mut self, binder: &Binder) -> Binder {
        Binder { var: binder.var, ty: self.ty(&binder.ty) }
    }

    fn binding(&mut self, Binding { binder, value, inline }: &Binding) -> core::Binding {
        core::Binding { binder: self.binder(binder), value: self.term(value), inline: *inline }
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Expr> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// Type arguments are dropped unless the function stays `polymorphic`.
    fn arguments(&mut self, arguments: &[Argument], polymorphic: bool) -> Vec<core::Argument> {
        let argument = |argument: &Argument| match argument {
            Argument::Type(ty) => polymorphic.then(|| core::Argument::Type(self.ty(ty))),
            Argument::Value(value) => Some(core::Argument::Value(self.term(value))),
        };
        arguments.iter().filter_map(argument).collect()
    }

    fn term(&mut self, term: &Term) -> Expr {
        match term {
            Term::Var(var) => Expr::Var(*var),
            Term::Literal(literal) => Expr::Literal(literal.clone()),
            Term::List(ty, elements) => Expr::List(self.ty(ty), self.terms(elements)),
            Term::Call(function, arguments) => self.call(*function, arguments),
            Term::Closure(function, arguments) => self.closure(*function, arguments),
            Term::Apply(function, ty, argument) => {
                self.dispatcher(ty).apply_values([self.term(function), self.term(argument)])
            }
            Term::Abstract(variable, body, ty) => self.abstraction(*variable, body, ty),
            Term::Instantiate(value, ty, argument) => {
                let value = self.term(value);
                self.instance(value, ty, argument)
            }
            Term::Let(groups, body) => {
                let group = |group: &Group| match group {
                    Group::Lazy(binding) => core::Group::Lazy(self.binding(binding)),
                    Group::Strict(binding) => core::Group::Strict(self.binding(binding)),
                    Group::Recursive(all) => {
                        core::Group::Recursive(all.iter().map(|it| self.binding(it)).collect())
                    }
                };
                Expr::let_in(groups.iter().map(group).collect(), self.term(body))
            }
            Term::Case(case) => {
                let (scrutinee, (branches, default)) = (self.term(&case.scrutinee), self.branches(case));
                Expr::case(scrutinee, self.ty(&case.ty), branches, default)
            }
            Term::Cast(value, from, to) => {
                let value = self.term(value);
                self.cast(value, from, to)
            }
            Term::Alternatives(label, alternatives) => Expr::Alternatives(*label, self.terms(alternatives)),
            Term::Fail(label) => Expr::Fail(*label),
        }
    }

    /// Type parameters are dropped unless it stays `polymorphic`.
    fn function(&mut self, function: &Function, name: Name, polymorphic: bool) -> Definition {
        let parameter = |parameter: &Parameter| match parameter {
            Parameter::Type(_) => polymorphic.then(|| parameter.clone()),
            Parameter::Value(binder) => Some(Parameter::Value(self.binder(binder))),
        };
        let parameters: Vec<Parameter> = function.parameters.iter().filter_map(parameter).collect();
        let result = self.ty(&function.result);
        let made = match function.body {
            Body::Term(ref body) => definition(name, parameters, result, self.term(body)),
            Body::Primitive(primitive) if takes_continuation(function) => {
                let body = self.sequencing(primitive, function, result.clone());
                definition(name, parameters, result, body)
            }
            Body::Primitive(primitive) => {
                let ty = abstraction_type(&parameters, result);
                definition(name, Vec::new(), ty.clone(), Expr::Primitive(primitive, ty))
            }
            Body::Constructor(_) => unreachable!("a constructor has no definition"),
        };
        Definition { inline: function.inline, instance: function.instance, ..made }
    }

    /// `bindIO# m (\x -> apply k x)`: the primitive binds a variable, as a `case` does.
    fn sequencing(&mut self, primitive: Primitive, function: &Function, result: Type) -> Expr {
        let operand = |binder: &Binder| {
            let Some((from, to)) = binder.ty.split_function() else {
                return (self.ty(&binder.ty), Expr::Var(binder.var));
            };
            let bound = Binder { var: generated("result"), ty: self.ty(from) };
            let body = self.dispatcher(&binder.ty).apply_values([binder.var, bound.var].map(Expr::Var));
            (Type::function(bound.ty.clone(), self.ty(to)), Expr::lambda([Parameter::Value(bound)], body))
        };
        let (types, operands): (Vec<_>, Vec<_>) =
            crate::lifted::value_parameters(&function.parameters).map(operand).unzip();
        Expr::Primitive(primitive, Type::functions(types, result)).apply_values(operands)
    }
}

fn takes_continuation(primitive: &Function) -> bool {
    crate::lifted::value_parameters(&primitive.parameters).any(|binder| binder.ty.split_function().is_some())
}
