//! Functional dependencies. With `class Collection c e | c -> e`, the constraint `Collection [Int] t`
//! learns `t` from an instance, from a given, or from another constraint on `[Int]`.

use super::{Apartness, Wanted};
use crate::checker::Checker;
use crate::interface::{Class, Dependency};
use crate::scope::ScopeId;
use crate::types::{Substitution, Type};
use gic_base::{Name, Table, known};
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// A class, one of its dependencies, and the types on the left of that.
type Determiner = (Name, usize, Vec<Type>);

fn pick(arguments: &[Type], positions: &[usize]) -> Vec<Type> {
    positions.iter().filter_map(|&position| arguments.get(position)).cloned().collect()
}

impl Checker<'_> {
    /// The classes with dependencies among a constraint and its superclasses, with their arguments.
    fn dependent_classes(&self, predicate: &Type) -> Vec<(Arc<Class>, Vec<Type>)> {
        let class = |predicate: &Type| {
            let (name, arguments) = self.expose_named(predicate)?;
            let class =
                self.environment.class(name).filter(|class| class.parameters.len() == arguments.len())?;
            Some((class, arguments))
        };
        if !class(predicate).is_some_and(|(class, _)| class.improves) {
            return Vec::new();
        }
        let all = self.with_superclasses(predicate);
        all.iter().filter_map(class).filter(|(class, _)| !class.dependencies.is_empty()).collect()
    }

    /// Which of a constraint's types determine which.
    pub fn dependencies(&self, predicate: &Type) -> Vec<(Vec<Type>, Vec<Type>)> {
        let mut all = Vec::new();
        for (class, arguments) in self.dependent_classes(predicate) {
            let sides = |dependency: &Dependency| {
                (pick(&arguments, &dependency.from), pick(&arguments, &dependency.to))
            };
            all.extend(class.dependencies.iter().map(sides));
        }
        all
    }

    /// Learns from the givens and the instances.
    pub(super) fn improve(&mut self, predicate: &Type) {
        for (class, arguments) in self.dependent_classes(predicate) {
            if class.name == known::equality() {
                self.improve_types(&arguments[..1], &arguments[1..]);
                continue;
            }
            let givens =
                self.scopes.givens().filter_map(|given| self.expose_named(&self.dictionary(given).predicate));
            let givens: Vec<Vec<Type>> =
                givens.filter(|given| given.0 == class.name).map(|given| given.1).collect();
            for dependency in &class.dependencies {
                let from = pick(&arguments, &dependency.from);
                let agrees = |given: &&Vec<Type>| {
                    let given = pick(given, &dependency.from);
                    self.match_types(&[], given.iter().zip(&from), &mut Vec::new()) == Apartness::Equal
                };
                match givens.iter().find(agrees) {
                    Some(given) => {
                        self.improve_types(&pick(given, &dependency.to), &pick(&arguments, &dependency.to))
                    }
                    None => self.improve_by_instance(class.name, dependency, &arguments),
                }
            }
        }
    }

    fn improve_by_instance(&mut self, class: Name, dependency: &Dependency, arguments: &[Type]) {
        let mut agreeing = Vec::new();
        for instance in self.candidates(class, arguments) {
            let mut bindings = Substitution::new();
            let apartness = |positions: &[usize], bindings: &mut Substitution| {
                let pairs =
                    positions.iter().map(|&position| (&instance.arguments[position], &arguments[position]));
                self.match_types(&instance.variables, pairs, bindings)
            };
            if apartness(&dependency.from, &mut bindings) == Apartness::Equal {
                if apartness(&dependency.to, &mut bindings.clone()) == Apartness::Equal {
                    return;
                }
                agreeing.push((instance, bindings));
            }
        }
        let most_specific = agreeing
            .iter()
            .position(|(special, _)| agreeing.iter().all(|(general, _)| self.subsumes(general, special)));
        let Some((instance, mut bindings)) = agreeing.into_iter().nth(most_specific.unwrap_or(0)) else {
            return;
        };
        self.complete_bindings(&instance.variables, &mut bindings);
        let determined = crate::types::substitute_all(&pick(&instance.arguments, &dependency.to), &bindings);
        self.improve_types(&determined, &pick(arguments, &dependency.to));
    }

    /// A failure needs no report: it leaves the constraint unsolved.
    fn improve_types(&mut self, known: &[Type], wanted: &[Type]) {
        let solved = self.metas.solved;
        if known.iter().zip(wanted).any(|(known, wanted)| self.try_unify(known, wanted).is_err()) {
            self.metas.solved = solved;
        }
    }

    /// Lets the unsolved constraints from position `first` on learn from each other.
    pub(super) fn improve_pairs(&mut self, first: usize) {
        let mut seen: Table<Determiner, (Vec<Type>, ScopeId)> = Table::default();
        for position in first..self.wanted.len() {
            let Wanted::Dictionary(id) = self.wanted[position] else { continue };
            let scope = self.dictionary(id).scope;
            for (class, arguments) in self.dependent_classes(&self.dictionary(id).predicate) {
                for (index, dependency) in class.dependencies.iter().enumerate() {
                    self.enter(scope);
                    let from =
                        pick(&arguments, &dependency.from).iter().map(|ty| self.normalize(ty)).collect();
                    let to = pick(&arguments, &dependency.to);
                    match seen.entry((class.name, index, from)) {
                        Entry::Vacant(entry) => _ = entry.insert((to, scope)),
                        Entry::Occupied(entry) => {
                            let (earlier, other) = entry.get();
                            let shared = self.scopes.common_ancestor(scope, *other);
                            let level = self.scopes[shared].level;
                            for meta in self.metas_from(level + 1, earlier.iter().chain(&to)) {
                                self.metas.promote(meta, level);
                            }
                            self.enter(shared);
                            self.improve_types(earlier, &to);
                        }
                    }
                }
            }
        }
    }
}
