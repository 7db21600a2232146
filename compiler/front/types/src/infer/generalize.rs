//! Decides which type variables and constraints an inferred group of bindings abstracts over.
//!
//! A local or unexported function that is overloaded but used at one type only is made
//! monomorphic again at the end: `let go 0 = 1; … in go (n :: Int)` has plain `Int` literals and no
//! dictionary parameters.

use super::Usage;
use super::application::Argument;
use crate::checker::Checker;
use crate::scope::ScopeId;
use crate::solve::{DictionaryId, Solution, Wanted};
use crate::types::{Binder, MetaId, Type, letter};
use gic_base::{Set, known};
use gic_syntax::Extension;

/// What a group may abstract over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generalization {
    None,
    /// By the monomorphism restriction: only variables without constraints.
    Restricted,
    Full,
}

/// A group of local or unexported functions with dictionary parameters.
pub struct Generalized {
    scope: ScopeId,
    /// The type and dictionary arguments of each use outside the group.
    uses: Vec<(Vec<Type>, Vec<DictionaryId>)>,
    /// How many arguments each use is spared.
    pub dropped: usize,
}

impl Checker<'_> {
    /// Gives the group's scope, which is the current one, its skolems and its dictionary parameters. The
    /// group's constraints are those from position `first` on.
    pub(super) fn generalize(
        &mut self,
        scope: ScopeId,
        first: usize,
        types: &[Type],
        generalization: Generalization,
    ) {
        let level = self.scopes[scope].level;
        if generalization == Generalization::None {
            return self.promote(types, level);
        }
        if self.metas_from(level, types).is_empty() {
            return;
        }
        self.simplify_by_force(first, level);
        let (mut fixed, mut candidates) = (Vec::new(), Vec::new());
        for wanted in &self.wanted[first..] {
            match wanted {
                Wanted::Equation(equation) => {
                    fixed.extend([equation.expected.clone(), equation.found.clone()])
                }
                Wanted::Dictionary(id) => {
                    let predicate = self.dictionary(*id).predicate.clone();
                    let free = generalization == Generalization::Full && self.may_abstract(&predicate, level);
                    if free { &mut candidates } else { &mut fixed }.push(predicate);
                }
            }
        }
        self.promote(&fixed, level);
        self.promote_determined(&candidates, level);

        let mut metas = self.metas_from(level, types);
        let context = self.reachable(candidates, &mut metas, level);
        for (index, meta) in metas.into_iter().enumerate() {
            let skolem = self.scopes.skolem(scope, letter(index));
            self.metas.set(meta, Type::Var(skolem));
        }
        for predicate in self.minimal_context(context.iter().map(|predicate| self.zonk(predicate))) {
            self.assume_dictionary(predicate);
        }
        if !context.is_empty() {
            self.simplify(first);
        }
    }

    /// Keeps a group of this level from abstracting over the variables of some types.
    fn promote(&mut self, types: &[Type], level: u32) {
        for meta in self.metas_from(level, types) {
            if self.metas.level(meta) == level {
                self.metas.promote(meta, level - 1);
            }
        }
    }

    /// A constraint on an inner skolem cannot be abstracted, nor in Haskell 2010 one on a constructed type.
    fn may_abstract(&self, predicate: &Type, level: u32) -> bool {
        let mut outer = true;
        self.each_variable(predicate, &mut |variable| {
            outer &= !matches!(variable, Type::Var(skolem) if self.scopes.skolem_level(*skolem) > level);
        });
        let (head, arguments) = self.expose_spine(predicate);
        let constructed =
            matches!(&arguments[..], [only] if matches!(self.expose_spine(only).0, Type::Con(_)));
        outer
            && head != Type::Con(known::equality())
            && (!constructed || self.has(Extension::FlexibleContexts))
    }

    /// Promotes what the functional dependencies of some constraints determine from outer types.
    fn promote_determined(&mut self, predicates: &[Type], level: u32) {
        let mut open: Vec<_> = predicates.iter().flat_map(|predicate| self.dependencies(predicate)).collect();
        loop {
            let (settled, rest): (Vec<_>, _) =
                open.into_iter().partition(|(from, _)| self.metas_from(level, from).is_empty());
            if settled.is_empty() {
                return;
            }
            for meta in self.metas_from(level, settled.iter().flat_map(|(_, to)| to)) {
                self.metas.promote(meta, level - 1);
            }
            open = rest;
        }
    }

    /// The constraints that are connected to these variables. It adds their other variables.
    fn reachable(&self, predicates: Vec<Type>, metas: &mut Set<MetaId>, level: u32) -> Vec<Type> {
        let mut open: Vec<_> = predicates
            .into_iter()
            .map(|predicate| (self.metas_from(level, [&predicate]), predicate))
            .collect();
        let mut context = Vec::new();
        loop {
            let before = context.len();
            open.retain(|(own, predicate)| {
                let connected = own.iter().any(|meta| metas.contains(meta));
                if connected {
                    metas.extend(own);
                    context.push(predicate.clone());
                }
                !connected
            });
            if context.len() == before {
                return context;
            }
        }
    }

    /// The type of one of a group's bindings, seen from outside.
    pub(super) fn generalized_type(&self, scope: ScopeId, ty: &Type) -> Type {
        let scope = &self.scopes[scope];
        if scope.skolems.is_empty() {
            return ty.clone();
        }
        let binders = scope.skolems.iter().map(|&variable| Binder { variable, specified: false }).collect();
        let context = scope.parameters.iter().map(|&id| self.dictionary(id).predicate.clone()).collect();
        Type::forall(binders, context, self.zonk(ty))
    }

    pub(super) fn overloaded_usage(&mut self, scope: ScopeId) -> Usage {
        if self.scopes[scope].parameters.is_empty() {
            return Usage::Plain;
        }
        self.generalized.push(Generalized { scope, uses: Vec::new(), dropped: 0 });
        Usage::Overloaded(self.generalized.len() - 1)
    }

    pub(super) fn record_use(&mut self, group: usize, arguments: &[Argument]) {
        let scope = &self.scopes[self.generalized[group].scope];
        let (mut types, mut dictionaries) = (Vec::new(), Vec::new());
        for argument in arguments.iter().take(scope.skolems.len() + scope.parameters.len()) {
            match argument {
                Argument::Type(ty) => types.push(ty.clone()),
                Argument::Dictionary(id) => dictionaries.push(*id),
                Argument::Value(_) => {}
            }
        }
        self.generalized[group].uses.push((types, dictionaries));
    }

    /// Once all is solved. Users come before what they use, since specializing one may make its uses agree.
    pub fn specialize_private_functions(&mut self) {
        for group in (0..self.generalized.len()).rev() {
            let (scope, uses) =
                (self.generalized[group].scope, std::mem::take(&mut self.generalized[group].uses));
            let Some(((types, dictionaries), others)) = uses.split_first() else { continue };
            let (level, final_types) = (self.scopes[scope].level, self.core_types(types));
            let is_outer = |home: ScopeId| self.scopes[home].level < level;
            if !types.iter().all(|ty| is_outer(self.type_home(ty, ScopeId::ROOT)))
                || !dictionaries.iter().all(|&id| self.dictionary_home(id).is_some_and(is_outer))
                || others.iter().any(|(other, _)| self.core_types(other) != final_types)
            {
                continue;
            }
            self.generalized[group].dropped = types.len() + dictionaries.len();
            let skolems = std::mem::take(&mut self.scopes[scope].skolems);
            let types: Vec<Type> = types.iter().map(|ty| self.original_type(ty)).collect();
            self.output.specialized.extend(skolems.into_iter().zip(types));
            for (parameter, &argument) in
                std::mem::take(&mut self.scopes[scope].parameters).into_iter().zip(dictionaries)
            {
                self.dictionary_mut(parameter).solution = Solution::Same(self.original_dictionary(argument));
            }
        }
    }

    /// This and the next skip a specialized user, so that a long chain of functions leaves no chain of links.
    fn original_type(&self, ty: &Type) -> Type {
        match self.metas.resolve(ty) {
            Type::Var(variable) => self.output.specialized.get(variable).unwrap_or(ty).clone(),
            _ => ty.clone(),
        }
    }

    fn original_dictionary(&self, mut id: DictionaryId) -> DictionaryId {
        while let (&Solution::Same(other), false) =
            (&self.dictionary(id).solution, self.dictionary(id).refined)
        {
            id = other;
        }
        id
    }

    /// The outermost scope in which a dictionary can be written. Nothing for one of very many parts.
    fn dictionary_home(&self, id: DictionaryId) -> Option<ScopeId> {
        const MOST_PARTS: usize = 200;
        let (mut home, mut seen, mut pending) = (ScopeId::ROOT, Set::default(), vec![id]);
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            if seen.len() > MOST_PARTS {
                return None;
            }
            let dictionary = self.dictionary(id);
            if dictionary.refined {
                home = self.scopes.deeper(home, self.scopes[dictionary.scope].rigid);
            }
            home = self.type_home(&dictionary.predicate, home);
            match &dictionary.solution {
                Solution::Given(_) => home = self.scopes.deeper(home, dictionary.scope),
                Solution::Same(other) | Solution::Part(other, _) => pending.push(*other),
                Solution::Instance(_, _, parts) | Solution::Constructed(parts) => pending.extend(parts),
                Solution::TypeApplication(function, argument) => pending.extend([function, argument]),
                _ => {}
            }
        }
        Some(home)
    }
}
