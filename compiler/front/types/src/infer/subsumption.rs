//! Uses a value of one type at another, less general one.
//!
//! Types whose quantifiers are in the same places are unified, as in GHC's simple subsumption. Otherwise
//! the value is eta-expanded, as in its deep subsumption: `f :: Int -> forall a. a -> a` serves as an
//! `Int -> Bool -> Bool` by `\n -> f n @Bool`.

use crate::checker::{Checker, Term, later, ready};
use crate::scope::ScopeKind;
use crate::solve::Reason;
use crate::types::Type;
use gic_base::Span;
use gic_core::{Binding, Expr, Group, Parameter, Var};

pub enum Conversion {
    Identity,
    /// An expression of the target type, in terms of a variable of the source type.
    Through(Var, Type, Term),
}

impl Conversion {
    pub fn apply(self, term: Term) -> Term {
        let Conversion::Through(var, ty, converted) = self else { return term };
        later(move |checker| {
            let binding = Binding::new(checker.binder(var, &ty), term(checker));
            Expr::let_in(vec![Group::Lazy(binding)], converted(checker))
        })
    }
}

impl Checker<'_> {
    /// Whether there is a `forall` at the top of a type or beside one of its arrows.
    fn is_polymorphic(&self, ty: &Type) -> bool {
        match self.metas.resolve(ty) {
            Type::Forall(_) => true,
            Type::App(outer) => match &outer.0 {
                Type::App(inner) if inner.0 == Type::Con(gic_base::known::arrow()) && self.metas.spend(1) => {
                    self.is_polymorphic(&inner.1) || self.is_polymorphic(&outer.1)
                }
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether two types have like quantifiers in the same places.
    fn same_quantifiers(&self, left: &Type, right: &Type) -> bool {
        if !self.is_polymorphic(left) && !self.is_polymorphic(right) {
            return true;
        }
        match (self.metas.resolve(left), self.metas.resolve(right)) {
            (Type::Forall(left), Type::Forall(right)) => {
                // Bound variables must correspond in order, and the rest may be unknown.
                let renaming = crate::types::substitution(
                    &left.variables(),
                    &crate::types::variable_types(&right.variables()),
                );
                let differ = |left: &Type, right: &Type| {
                    self.compare(&left.substitute(&renaming), right) == crate::solve::Apartness::Apart
                };
                left.binders.len() == right.binders.len()
                    && left.context.len() == right.context.len()
                    && !left.context.iter().zip(&right.context).any(|(left, right)| differ(left, right))
                    && self.same_quantifiers(&left.body.substitute(&renaming), &right.body)
                    && (left.body.has_forall() || !differ(&left.body, &right.body))
            }
            _ => match (self.expose_function(left), self.expose_function(right)) {
                (Some(left), Some(right)) => {
                    self.same_quantifiers(&left.0, &right.0) && self.same_quantifiers(&left.1, &right.1)
                }
                _ => false,
            },
        }
    }

    fn needs_conversion(&self, found: &Type, expected: &Type) -> bool {
        self.metas.start_operation();
        let fills_hole =
            self.metas.is_hole(expected) && !matches!(self.metas.resolve(found), Type::Forall(_));
        !fills_hole && !self.same_quantifiers(found, expected)
    }

    pub(super) fn subsume(&mut self, span: Span, found: &Type, expected: &Type) -> Conversion {
        if !self.needs_conversion(found, expected) {
            self.unify(span, expected, found);
            return Conversion::Identity;
        }
        let var = self.fresh_variable("value");
        Conversion::Through(var, found.clone(), self.coerce(span, ready(Expr::Var(var)), found, expected))
    }

    /// The term may end up under lambdas, so it should be cheap.
    pub fn coerce(&mut self, span: Span, term: Term, found: &Type, expected: &Type) -> Term {
        if !self.needs_conversion(found, expected) {
            self.unify(span, expected, found);
            return term;
        }
        let mut term = Some(term);
        self.skolemized(span, ScopeKind::Expectation, expected, &[], &mut |checker, expected| {
            let (term, mut arguments) = (term.take().expect("the inside is checked once"), Vec::new());
            let origin = checker.origin(span, Reason::Syntax("this expression"));
            let found = checker.instantiate(found, origin, &mut arguments);
            let term = later(move |checker| term(checker).apply(checker.write_arguments(arguments)));
            checker.coerce_function(span, term, &found, expected)
        })
    }

    fn coerce_function(&mut self, span: Span, function: Term, found: &Type, expected: &Type) -> Term {
        let may_be_function =
            |ty: &Type| self.expose_function(ty).is_some() || matches!(self.expose(ty), Type::Meta(_));
        if !self.needs_conversion(found, expected) || !may_be_function(found) || !may_be_function(expected) {
            self.unify(span, expected, found);
            return function;
        }
        self.warn_of_deep_subsumption(span, found, expected);
        let (wanted, gives) = self.expect_function(span, found);
        let (given, result) = self.expect_function(span, expected);
        let parameter = self.fresh_variable("argument");
        let argument = if self.needs_conversion(&given, &wanted) && self.is_unknown_for(&given, &wanted) {
            // No monotype could serve, so say that rather than blame a skolem.
            self.unify(span, &given, &wanted);
            ready(Expr::Var(parameter))
        } else {
            self.coerce(span, ready(Expr::Var(parameter)), &given, &wanted)
        };
        let call = later(move |checker| function(checker).apply_values([argument(checker)]));
        let body = self.coerce(span, call, &gives, &result);
        later(move |checker| {
            Expr::lambda([Parameter::Value(checker.binder(parameter, &given))], body(checker))
        })
    }

    /// Whether an unknown type is offered where one is wanted that depends on its own bound variables.
    fn is_unknown_for(&self, given: &Type, wanted: &Type) -> bool {
        match (self.metas.resolve(given), self.metas.resolve(wanted)) {
            (Type::Meta(_), Type::Forall(scheme)) => {
                scheme.binders.iter().any(|binder| scheme.body.mentions(binder.variable))
            }
            _ => false,
        }
    }
}
