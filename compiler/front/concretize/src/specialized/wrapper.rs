//! A recursive newtype cannot be unfolded away, so functions on it have other closures than functions
//! on its field. A cast between the two, which every derived `Eq` of such a type has, wraps the
//! closure in one of this function:
//!
//! ``coerce @a @b @c @d (f :: a -> b) (x :: c) = f (x `as` a) `as` d``

use crate::encoding::generated;
use crate::lifted::{Body, Function, Term};
use gic_base::{Name, known};
use gic_core::{Binder, Inline, Parameter, Type, TypeVar};

/// How many arguments its closure has: the types and `f`.
pub(super) const HELD: usize = 5;

pub(super) fn wrapper() -> Function {
    let variables = ["a", "b", "c", "d"].map(|name| TypeVar { name: name.into(), id: 0 });
    let [a, b, c, d] = variables.map(Type::Var);
    let f = Binder { var: generated("f"), ty: Type::function(a.clone(), b.clone()) };
    let x = Binder { var: generated("x"), ty: c.clone() };
    let argument = Term::Cast(Box::new(Term::Var(x.var)), c, a);
    let result = Term::Apply(Box::new(Term::Var(f.var)), f.ty.clone(), Box::new(argument));
    let name = Name::new(known::coercible_class().module, "coerce");
    Function {
        name,
        source: (usize::MAX, name),
        parameters: variables.map(Parameter::Type).into_iter().chain([f, x].map(Parameter::Value)).collect(),
        result: d.clone(),
        body: Body::Term(Term::Cast(Box::new(result), b, d)),
        inline: Inline::Auto,
        instance: false,
    }
}
