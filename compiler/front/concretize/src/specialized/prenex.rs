//! Gives a definition a parameter for each type variable that its body is still polymorphic in. It
//! is then cloned like any function, and does not share a record of instances with others of its type.
//!
//! `foldl = default @Tree d` becomes `foldl = \@b @a -> default @Tree d @b @a`.

use gic_core::{Definition, Expr, Parameter, Type, TypeVar};

pub(super) fn abstract_types(definition: &mut Definition) {
    let (mut ty, mut body) = (&definition.ty, &mut definition.body);
    while let Expr::Lambda(parameters, inner) = body {
        for _ in parameters {
            ty = match ty {
                Type::Forall(_, rest) => rest,
                _ => ty.split_function().expect("Core is well typed").1,
            };
        }
        body = inner;
    }
    // The numbers are clear of those that inference hands out.
    let fresh = |(variable, id): (TypeVar, u32)| TypeVar { id, ..variable };
    let variables: Vec<TypeVar> = ty.split_forall().0.into_iter().zip(1 << 29..).map(fresh).collect();
    if variables.is_empty() || matches!(body, Expr::Primitive(..)) {
        return;
    }
    let types = variables.iter().copied().map(Type::Var);
    let applied = match std::mem::replace(body, Expr::tuple(Vec::new())) {
        Expr::Let(groups, result) => Expr::let_in(groups, result.apply_types(types)),
        other => other.apply_types(types),
    };
    *body = Expr::lambda(variables.into_iter().map(Parameter::Type), applied);
}
