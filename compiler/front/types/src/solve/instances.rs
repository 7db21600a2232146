//! Matches constraints against instances.

use super::{INSTANCE_COUNT_LIMIT, INSTANCE_DEPTH_LIMIT};
use crate::checker::Checker;
use crate::interface::Instance;
use crate::types::{Substitution, Type, substitute_all};
use gic_base::{Name, known};
use gic_core::TypeVar;
use std::sync::Arc;

/// How two types compare. The worst answer for their parts is the answer for the whole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Apartness {
    Equal,
    /// It depends on unification variables.
    MaybeApart,
    Apart,
}

impl Checker<'_> {
    /// Solves nothing.
    pub fn compare(&self, left: &Type, right: &Type) -> Apartness {
        self.metas.start_operation();
        self.match_type(&[], left, right, &mut Vec::new())
    }

    /// Looks for types for `variables` that make the patterns equal to the targets.
    pub fn match_types<'t>(
        &self,
        variables: &[TypeVar],
        pairs: impl IntoIterator<Item = (&'t Type, &'t Type)>,
        bindings: &mut Substitution,
    ) -> Apartness {
        self.metas.start_operation();
        let mut worst = Apartness::Equal;
        for (pattern, target) in pairs {
            if worst != Apartness::Apart {
                worst = worst.max(self.match_type(variables, pattern, target, bindings));
            }
        }
        worst
    }

    fn match_type(
        &self,
        variables: &[TypeVar],
        pattern: &Type,
        target: &Type,
        bindings: &mut Substitution,
    ) -> Apartness {
        if !self.metas.spend(1) {
            return Apartness::Apart;
        }
        if let Type::Var(variable) = pattern
            && variables.contains(variable)
        {
            if let Some((_, earlier)) = bindings.iter().find(|(bound, _)| bound == variable) {
                return self.match_type(&[], earlier, target, &mut Vec::new());
            }
            bindings.push((*variable, target.clone()));
            return Apartness::Equal;
        }
        match (self.expose(pattern), self.expose(target)) {
            (Type::App(pattern), Type::App(target)) => {
                match self.match_type(variables, &pattern.0, &target.0, bindings) {
                    Apartness::Apart => Apartness::Apart,
                    head => head.max(self.match_type(variables, &pattern.1, &target.1, bindings)),
                }
            }
            (pattern, target) if pattern == target => Apartness::Equal,
            (Type::Meta(meta), other) | (other, Type::Meta(meta)) => match other {
                Type::Var(skolem) if self.scopes.skolem_level(skolem) > self.metas.level(meta) => {
                    Apartness::Apart
                }
                _ => Apartness::MaybeApart,
            },
            _ => Apartness::Apart,
        }
    }

    /// The instances that are worth trying against these arguments.
    pub fn candidates(&self, class: Name, arguments: &[Type]) -> Vec<Arc<Instance>> {
        let head = arguments.last().and_then(|last| match self.expose_spine(last).0 {
            Type::Con(name) => Some(name),
            Type::Meta(_) => None,
            _ => Some(known::any()),
        });
        self.environment.instances(class, head)
    }

    /// The instances that match and that no other overrides, and whether more may match later.
    pub fn matching_instances(
        &self,
        class: Name,
        arguments: &[Type],
    ) -> (Vec<(Arc<Instance>, Substitution)>, bool) {
        let (mut matching, mut undecided) = (Vec::new(), false);
        for instance in self.candidates(class, arguments) {
            let mut bindings = Substitution::new();
            match self.match_types(
                &instance.variables,
                instance.arguments.iter().zip(arguments),
                &mut bindings,
            ) {
                Apartness::Equal => matching.push((instance, bindings)),
                Apartness::MaybeApart => undecided |= !instance.incoherent,
                Apartness::Apart => {}
            }
        }
        if matching.len() > 1 {
            let all: Vec<Arc<Instance>> = matching.iter().map(|(instance, _)| instance.clone()).collect();
            matching.retain(|(general, _)| !all.iter().any(|special| self.overrides(special, general)));
            if matching.iter().filter(|(instance, _)| !instance.incoherent).count() <= 1 {
                matching.sort_by_key(|(instance, _)| instance.incoherent);
                matching.truncate(1);
            }
        }
        (matching, undecided)
    }

    pub fn find_instance(&self, class: Name, arguments: &[Type]) -> Option<(Arc<Instance>, Substitution)> {
        if arguments.last().is_some_and(|last| matches!(self.expose(last), Type::Meta(_)))
            && !self.environment.has_general_instance(class)
        {
            return None;
        }
        let (mut matching, undecided) = self.matching_instances(class, arguments);
        let only = matching.pop().filter(|_| matching.is_empty())?;
        (!undecided || only.0.incoherent).then_some(only)
    }

    /// Whether the general instance applies wherever the special one does.
    pub fn subsumes(&self, general: &Instance, special: &Instance) -> bool {
        let pairs = general.arguments.iter().zip(&special.arguments);
        self.match_types(&general.variables, pairs, &mut Vec::new()) == Apartness::Equal
    }

    fn overrides(&self, special: &Instance, general: &Instance) -> bool {
        (special.overlapping || general.overlappable)
            && self.subsumes(general, special)
            && !self.subsumes(special, general)
    }

    /// The types for an instance's variables. Those that matching left open are to be inferred.
    pub fn complete_bindings(&mut self, variables: &[TypeVar], bindings: &mut Substitution) -> Vec<Type> {
        let complete = |variable: &TypeVar| match bindings.iter().find(|(bound, _)| bound == variable) {
            Some((_, ty)) => ty.clone(),
            None => {
                let fresh = self.fresh_type();
                bindings.push((*variable, fresh.clone()));
                fresh
            }
        };
        variables.iter().map(complete).collect()
    }

    /// Applies instances to a constraint for as long as they match, and gives the constraints that are
    /// left. It builds no dictionary and solves no variable, and leaves alone what passes the test `stop`.
    pub fn reduce_until(&self, predicate: &Type, stop: impl Fn(&Type) -> bool) -> Vec<Type> {
        let mut seen = gic_base::Set::default();
        let (mut left, mut pending) = (Vec::new(), vec![(self.normalize(predicate), 0)]);
        while let Some((predicate, depth)) = pending.pop() {
            if !seen.insert(predicate.clone()) {
                continue;
            }
            let within_limits = depth < INSTANCE_DEPTH_LIMIT && seen.len() < INSTANCE_COUNT_LIMIT;
            match self.reduce_once(&predicate).filter(|_| within_limits && !stop(&predicate)) {
                Some(parts) => {
                    pending.extend(parts.iter().rev().map(|part| (self.normalize(part), depth + 1)))
                }
                None => left.push(predicate),
            }
        }
        left
    }

    pub(super) fn reduce_once(&self, predicate: &Type) -> Option<Vec<Type>> {
        let (class, arguments) = self.expose_named(predicate)?;
        match &arguments[..] {
            _ if known::tuple_size(class).is_some() => Some(arguments),
            [left, right] if class == known::equality() => (left == right).then(Vec::new),
            [Type::Con(_) | Type::Text(_)] if class == known::typeable_class() => Some(Vec::new()),
            [Type::App(pair)] if class == known::typeable_class() => {
                Some([&pair.0, &pair.1].map(|part| Type::named(class, [part.clone()])).into())
            }
            _ => {
                let (instance, mut bindings) = self.find_instance(class, &arguments)?;
                // A variable that only the context mentions is fixed there by a functional dependency.
                let open = |variable: &&TypeVar| !bindings.iter().any(|(bound, _)| bound == *variable);
                let open: Vec<TypeVar> = instance.variables.iter().filter(open).copied().collect();
                bindings.extend(open.into_iter().map(|variable| (variable, Type::Con(known::any()))));
                Some(substitute_all(&instance.context, &bindings))
            }
        }
    }

    /// Whether instances alone prove a constraint.
    pub fn holds(&self, predicate: &Type) -> bool {
        self.reduce_until(predicate, |_| false).is_empty()
    }

    pub fn is_given(&self, predicate: &Type) -> bool {
        self.scopes
            .givens()
            .any(|given| self.compare(&self.dictionary(given).predicate, predicate) == Apartness::Equal)
    }

    /// Drops the constraints that repeat others, or that are superclasses of others.
    pub fn minimal_context(&self, predicates: impl IntoIterator<Item = Type>) -> Vec<Type> {
        let distinct: gic_base::Set<Type> = predicates.into_iter().collect();
        let implied =
            distinct.iter().flat_map(|predicate| self.with_superclasses(predicate).into_iter().skip(1));
        let implied: gic_base::Set<Type> = implied.map(|predicate| self.normalize(&predicate)).collect();
        distinct.into_iter().filter(|predicate| !implied.contains(&self.normalize(predicate))).collect()
    }
}
