//! Asks whether instances could apply to the same types, by a unification that solves nothing for good.
//!
//! `Show a` matches only `instance Show b`, but unifies with `instance Show Bool` too.

use super::Apartness;
use crate::checker::Checker;
use crate::interface::{Dependency, Instance};
use crate::scope::ScopeKind;
use crate::types::{FIRST_SKOLEM, Substitution, Type, substitute_all};
use gic_base::Table;
use gic_core::TypeVar;
use std::sync::Arc;

/// Works on types without synonyms.
struct Unifier<'c, 'a> {
    checker: &'c Checker<'a>,
    bindings: Table<TypeVar, Type>,
}

impl<'c, 'a> Unifier<'c, 'a> {
    fn new(checker: &'c Checker<'a>) -> Self {
        checker.metas.start_operation();
        Unifier { checker, bindings: Table::default() }
    }

    /// As in GHC, the variables of an existential, an instance or a class stand for no other type.
    fn is_flexible(&self, variable: TypeVar) -> bool {
        let scopes = &self.checker.scopes;
        scopes.skolem_scope(variable).is_some_and(|scope| {
            !matches!(scopes[scope].kind, ScopeKind::Pattern | ScopeKind::Instance | ScopeKind::Class)
        })
    }

    fn resolve<'t>(&'t self, mut ty: &'t Type) -> &'t Type {
        while let Type::Var(variable) = ty
            && let Some(bound) = self.bindings.get(variable)
        {
            ty = bound;
        }
        ty
    }

    fn occurs(&self, variable: TypeVar, ty: &Type) -> bool {
        match self.resolve(ty) {
            _ if !self.checker.metas.spend(1) => true,
            Type::App(pair) => self.occurs(variable, &pair.0) || self.occurs(variable, &pair.1),
            ty => *ty == Type::Var(variable),
        }
    }

    fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (self.resolve(left).clone(), self.resolve(right).clone()) {
            _ if !self.checker.metas.spend(1) => false,
            (Type::App(left), Type::App(right)) => {
                self.unify(&left.0, &right.0) && self.unify(&left.1, &right.1)
            }
            (left, right) if left == right => true,
            (Type::Var(variable), other) | (other, Type::Var(variable)) if self.is_flexible(variable) => {
                !self.occurs(variable, &other) && self.bindings.insert(variable, other).is_none()
            }
            _ => false,
        }
    }

    fn unify_at(
        &mut self,
        positions: impl IntoIterator<Item = usize>,
        left: &[Type],
        right: &[Type],
    ) -> bool {
        positions.into_iter().all(|at| self.unify(&left[at], &right[at]))
    }
}

/// An instance's arguments, with variables that no other declaration has.
fn renamed_apart(instance: &Instance) -> Vec<Type> {
    let rename = |&variable: &TypeVar| {
        (variable, Type::Var(TypeVar { id: FIRST_SKOLEM - 1 - variable.id % FIRST_SKOLEM, ..variable }))
    };
    substitute_all(&instance.arguments, &instance.variables.iter().map(rename).collect::<Substitution>())
}

impl Checker<'_> {
    /// An instance that does not match a constraint, but would for some choice of its variables.
    pub fn rival_instance(&self, predicate: &Type) -> Option<Arc<Instance>> {
        let (class, arguments) = self.expose_named(&self.normalize(predicate))?;
        if self.find_instance(class, &arguments)?.0.incoherent {
            return None;
        }
        let head = crate::environment::last_head(&arguments);
        self.environment.instances(class, head).into_iter().find(|other| {
            let pairs = other.arguments.iter().zip(&arguments);
            !other.incoherent
                && self.match_types(&other.variables, pairs, &mut Vec::new()) != Apartness::Equal
                && Unifier::new(self).unify_at(0..arguments.len(), &renamed_apart(other), &arguments)
        })
    }

    /// Whether two instances can agree on the left of a dependency, and then cannot on its right.
    pub fn are_inconsistent(&self, first: &Instance, second: &Instance, dependency: &Dependency) -> bool {
        let (mut unifier, first) = (Unifier::new(self), renamed_apart(first));
        unifier.unify_at(dependency.from.iter().copied(), &first, &second.arguments)
            && !unifier.unify_at(dependency.to.iter().copied(), &first, &second.arguments)
    }
}
