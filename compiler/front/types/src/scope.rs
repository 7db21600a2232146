//! Scopes: the skolems, dictionaries and equalities that a signature or a constructor pattern brings.
//!
//! They form a tree. A constraint remembers its scope, so it can be solved long after it arose.

use crate::checker::{Checker, Term, later};
use crate::solve::{DictionaryId, Solution};
use crate::types::{FIRST_SKOLEM, MetaId, Substitution, Type, substitute_all, substitution};
use gic_base::{Span, Symbol, Table, known};
use gic_core::TypeVar;
use std::cell::Cell;
use std::ops::{Index, IndexMut};

/// How many superclasses of one constraint are looked at.
const MOST_SUPERCLASSES: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScopeId(u32);

impl ScopeId {
    pub const ROOT: ScopeId = ScopeId(0);
}

#[derive(Default)]
pub struct Scope {
    pub parent: ScopeId,
    /// Its depth in the tree.
    pub level: u32,
    pub span: Span,
    pub kind: ScopeKind,
    pub skolems: Vec<TypeVar>,
    /// The dictionaries that it binds.
    pub parameters: Vec<DictionaryId>,
    /// The parameters, and all their superclasses.
    pub givens: Vec<DictionaryId>,
    pub equalities: Vec<(Type, Type)>,
    /// The nearest scope with equalities, from this one outward, or else the root.
    pub rigid: ScopeId,
}

/// What opened a scope, for messages.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ScopeKind {
    #[default]
    Inference,
    Signature,
    /// A polymorphic argument, field or result.
    Expectation,
    Pattern,
    Instance,
    Class,
}

/// What a local equality rewrites.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Refined {
    Skolem(u32),
    Meta(MetaId),
}

pub struct Scopes {
    all: Vec<Scope>,
    pub current: ScopeId,
    /// The scope of each skolem. Those that only serve to compare two schemes have none.
    skolems: Vec<Option<ScopeId>>,
    /// The equalities of the current scope, as a substitution.
    pub refinements: Table<Refined, Type>,
    /// Set whenever one of them is used.
    pub refinement_used: Cell<bool>,
    /// The givens whose class was a unification variable when last looked at.
    unknown_givens: Vec<DictionaryId>,
}

impl Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<ScopeId> for Scopes {
    fn index_mut(&mut self, id: ScopeId) -> &mut Scope {
        &mut self.all[id.0 as usize]
    }
}

impl Scopes {
    pub fn new() -> Scopes {
        Scopes {
            all: vec![Scope::default()],
            current: ScopeId::ROOT,
            skolems: Vec::new(),
            refinements: Table::default(),
            refinement_used: Cell::new(false),
            unknown_givens: Vec::new(),
        }
    }

    pub fn level(&self) -> u32 {
        self[self.current].level
    }

    /// Unification variables of lower levels are untouchable.
    pub fn rigid_level(&self) -> u32 {
        self[self[self.current].rigid].level
    }

    /// Makes a scope inside the current one, and enters it.
    pub fn open(&mut self, span: Span, kind: ScopeKind) -> ScopeId {
        let (parent, rigid) = (self.current, self[self.current].rigid);
        self.all.push(Scope { parent, level: self.level() + 1, span, kind, rigid, ..Scope::default() });
        self.current = ScopeId(self.all.len() as u32 - 1);
        self.current
    }

    /// A scope and those around it, without the root.
    pub fn outward(&self, from: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(from), |&id| Some(self[id].parent)).take_while(|&id| id != ScopeId::ROOT)
    }

    /// The dictionaries that the current scope can use, innermost first.
    pub fn givens(&self) -> impl Iterator<Item = DictionaryId> {
        self.outward(self.current).flat_map(|id| self[id].givens.iter().copied())
    }

    /// The equalities that hold in a scope, outermost first.
    pub fn equalities(&self, scope: ScopeId) -> Vec<(Type, Type)> {
        let rigid = std::iter::successors(Some(self[scope].rigid), |&id| Some(self[self[id].parent].rigid));
        let rigid: Vec<ScopeId> = rigid.take_while(|&id| id != ScopeId::ROOT).collect();
        rigid.iter().rev().flat_map(|&id| self[id].equalities.iter().cloned()).collect()
    }

    pub fn common_ancestor(&self, mut left: ScopeId, mut right: ScopeId) -> ScopeId {
        while left != right {
            let deeper = if self[left].level >= self[right].level { &mut left } else { &mut right };
            *deeper = self[*deeper].parent;
        }
        left
    }

    /// Of two scopes, one of which contains the other.
    pub fn deeper(&self, left: ScopeId, right: ScopeId) -> ScopeId {
        if self[left].level >= self[right].level { left } else { right }
    }

    pub fn skolem(&mut self, scope: ScopeId, name: Symbol) -> TypeVar {
        let skolem = TypeVar { name, id: FIRST_SKOLEM + self.skolems.len() as u32 };
        self.skolems.push(Some(scope));
        self[scope].skolems.push(skolem);
        skolem
    }

    /// A skolem that no unification variable can stand for.
    pub fn unscoped_skolem(&mut self, name: Symbol) -> TypeVar {
        self.skolems.push(None);
        TypeVar { name, id: FIRST_SKOLEM + self.skolems.len() as u32 - 1 }
    }

    /// The root, for a bound variable.
    pub fn skolem_scope(&self, variable: TypeVar) -> Option<ScopeId> {
        self.scope_of_skolem(variable.id)
    }

    pub fn scope_of_skolem(&self, id: u32) -> Option<ScopeId> {
        id.checked_sub(FIRST_SKOLEM).map_or(Some(ScopeId::ROOT), |index| self.skolems[index as usize])
    }

    pub fn skolem_level(&self, variable: TypeVar) -> u32 {
        self.skolem_scope(variable).map_or(u32::MAX, |scope| self[scope].level)
    }

    pub fn refinement(&self, ty: &Type) -> Option<&Type> {
        let key = match ty {
            _ if self.refinements.is_empty() => return None,
            Type::Var(variable) => Refined::Skolem(variable.id),
            Type::Meta(meta) => Refined::Meta(*meta),
            _ => return None,
        };
        self.refinements.get(&key).inspect(|_| self.refinement_used.set(true))
    }
}

impl Checker<'_> {
    pub fn enter(&mut self, scope: ScopeId) {
        let same = self.scopes[scope].rigid == self.scopes[self.scopes.current].rigid;
        self.scopes.current = scope;
        if !same {
            self.refresh_refinements();
        }
    }

    /// Works the current equalities out again, with what is now known of their types.
    pub fn refresh_refinements(&mut self) {
        self.scopes.refinements.clear();
        for (left, right) in self.scopes.equalities(self.scopes.current) {
            self.metas.start_operation();
            self.refine(&left, &right);
        }
    }

    /// Adds skolems for some variables to the current scope.
    pub fn assume_variables(&mut self, variables: &[TypeVar]) -> Substitution {
        let scope = self.scopes.current;
        variables
            .iter()
            .map(|&variable| (variable, Type::Var(self.scopes.skolem(scope, variable.name))))
            .collect()
    }

    /// Opens a scope for `forall variables. context`.
    pub fn assume(
        &mut self,
        span: Span,
        kind: ScopeKind,
        variables: &[TypeVar],
        context: &[Type],
    ) -> (ScopeId, Substitution) {
        let scope = self.scopes.open(span, kind);
        let skolems = self.assume_variables(variables);
        for predicate in substitute_all(context, &skolems) {
            self.assume_dictionary(predicate);
        }
        (scope, skolems)
    }

    /// Gives the current scope a dictionary parameter.
    pub fn assume_dictionary(&mut self, predicate: Type) {
        let variable = match self.expose_named(&predicate) {
            Some((class, _)) if class.text.starts_with(char::is_alphabetic) => format!("d{}", class.text),
            _ => "d".to_owned(),
        };
        let variable = self.fresh_variable(variable);
        let id = self.add_given(predicate, Solution::Given(variable));
        let scope = self.scopes.current;
        self.scopes[scope].parameters.push(id);
        self.assume_superclasses(id);
    }

    /// Adds the superclasses of the givens whose classes have become known.
    pub fn revisit_givens(&mut self) {
        for id in std::mem::take(&mut self.scopes.unknown_givens) {
            self.enter(self.dictionary(id).scope);
            self.assume_superclasses(id);
        }
    }

    /// Breadth first, so that each superclass is reached by a shortest path.
    fn assume_superclasses(&mut self, given: DictionaryId) {
        let (mut family, mut next) = (vec![given], 0);
        while let Some(&id) = family.get(next) {
            next += 1;
            let predicate = self.dictionary(id).predicate.clone();
            if let Type::Meta(_) = self.expose_spine(&predicate).0 {
                self.scopes.unknown_givens.push(id);
            }
            if let Some((class, arguments)) = self.expose_named(&predicate)
                && class == known::equality()
                && let [left, right] = &arguments[..]
            {
                self.assume_equality(left, right);
            }
            for (index, part) in self.direct_superclasses(&predicate).into_iter().enumerate() {
                if family.len() < MOST_SUPERCLASSES
                    && !family.iter().any(|&other| self.dictionary(other).predicate == part)
                {
                    family.push(self.add_given(part, Solution::Part(id, index)));
                }
            }
        }
    }

    /// The superclasses of a constraint, or the components of a tuple of them.
    pub fn direct_superclasses(&self, predicate: &Type) -> Vec<Type> {
        let Some((name, arguments)) = self.expose_named(predicate) else { return Vec::new() };
        match self.environment.class(name) {
            Some(class) => {
                let substitution = substitution(&class.parameters, &arguments);
                class
                    .superclasses
                    .iter()
                    .map(|superclass| superclass.predicate.substitute(&substitution))
                    .collect()
            }
            None if known::tuple_size(name).is_some() => arguments,
            None => Vec::new(),
        }
    }

    /// A constraint and all its superclasses.
    pub fn with_superclasses(&self, predicate: &Type) -> Vec<Type> {
        let (mut all, mut next) = (vec![predicate.clone()], 0);
        while next < all.len().min(MOST_SUPERCLASSES) {
            for superclass in self.direct_superclasses(&all[next]) {
                if !all.contains(&superclass) {
                    all.push(superclass);
                }
            }
            next += 1;
        }
        all
    }

    pub fn assume_equality(&mut self, left: &Type, right: &Type) {
        self.metas.start_operation();
        if self.refine(left, right) {
            let current = self.scopes.current;
            self.scopes[current].equalities.push((left.clone(), right.clone()));
            self.scopes[current].rigid = current;
        }
    }

    /// Checks something against a type with its outer quantifiers made rigid, and abstracts over them.
    /// `scoped` has the numbers of the source's names for the first variables.
    pub fn skolemized(
        &mut self,
        span: Span,
        kind: ScopeKind,
        ty: &Type,
        scoped: &[u32],
        inside: &mut dyn FnMut(&mut Self, &Type) -> Term,
    ) -> Term {
        let Type::Forall(scheme) = self.metas.resolve(ty).clone() else { return inside(self, ty) };
        let outer = self.scopes.current;
        let (scope, skolems) = self.assume(span, kind, &scheme.variables(), &scheme.context);
        self.type_variables
            .extend(scoped.iter().copied().zip(skolems.iter().map(|(_, skolem)| skolem.clone())));
        let body_type = scheme.body.substitute(&skolems);
        let body = self.skolemized(span, kind, &body_type, &[], inside);
        self.enter(outer);
        later(move |checker| checker.abstraction(scope, &body_type, body))
    }
}
