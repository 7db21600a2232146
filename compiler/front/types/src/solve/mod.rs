//! Solves constraints: the equations that had to wait, and the dictionaries that are wanted.
//!
//! `Show [a]`, in a scope that is given `Show a` as `d`, is solved by the instance `$Show[[]] @a d`.

mod builtin;
mod defaulting;
mod dependencies;
mod instances;
mod overlap;
mod termination;

use crate::checker::Checker;
use crate::scope::ScopeId;
use crate::types::{Type, substitute_all};
use crate::unify::Mismatch;
use gic_base::{Name, Span, Symbol, known};
use gic_core::Var;
pub use instances::Apartness;

/// How many instances may be needed one inside another.
pub const INSTANCE_DEPTH_LIMIT: u32 = 200;
/// How many instances one constraint may need in all.
pub const INSTANCE_COUNT_LIMIT: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DictionaryId(u32);

/// A dictionary that is given or wanted.
pub struct Dictionary {
    pub predicate: Type,
    pub scope: ScopeId,
    pub origin: Origin,
    /// The wanted dictionary whose instance needs this one.
    pub parent: Option<DictionaryId>,
    pub depth: u32,
    /// The head of the instance whose superclass it is wanted as.
    pub superclass_of: Option<Type>,
    /// The size of its predicate, once that has been compared with its ancestors'.
    size: u32,
    pub solution: Solution,
    /// Whether the solution relies on local equalities.
    pub refined: bool,
    /// Whether the solution refers to itself.
    pub recursive: bool,
}

#[derive(Clone)]
pub enum Solution {
    Open,
    /// For a literal of a type that Core has literals of.
    Unneeded,
    Given(Var),
    Same(DictionaryId),
    /// A superclass, or a component of a tuple of constraints.
    Part(DictionaryId, usize),
    /// An instance's definition, with its type arguments and its context.
    Instance(Name, Vec<Type>, Vec<DictionaryId>),
    /// The constraint's own constructor, for tuples, equalities and `Coercible`.
    Constructed(Vec<DictionaryId>),
    /// `Typeable` of a type constructor, with its module and name.
    TypeConstructor(Name),
    /// `Typeable` of an application.
    TypeApplication(DictionaryId, DictionaryId),
    /// `HasField`, by a selector with its type arguments.
    Selector(Name, Vec<Type>),
}

/// Where a constraint arose, and why.
#[derive(Clone, Copy)]
pub struct Origin {
    pub span: Span,
    pub reason: Reason,
    /// Which top-level declaration it is in.
    pub owner: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Use(Symbol),
    /// A numeric literal, which needs no dictionary at the types that Core has literals of.
    Literal,
    /// Some other syntax, described so as to follow "needed by".
    Syntax(&'static str),
    Deriving,
    Expression,
    Pattern,
    /// The first statement of a `do` block, which stands for the block.
    Statement,
}

pub enum Wanted {
    Dictionary(DictionaryId),
    Equation(Box<Equation>),
}

pub struct Equation {
    pub expected: Type,
    pub found: Type,
    pub scope: ScopeId,
    pub origin: Origin,
}

/// The search for one constraint's instances went past a limit.
struct TooDeep;

/// What one step of solving a dictionary came to.
enum Step {
    Stuck,
    /// With the dictionaries that the solution needs in turn.
    Solved(Solution, Vec<DictionaryId>),
}

impl Checker<'_> {
    pub fn dictionary(&self, id: DictionaryId) -> &Dictionary {
        &self.dictionaries[id.0 as usize]
    }

    pub fn dictionary_mut(&mut self, id: DictionaryId) -> &mut Dictionary {
        &mut self.dictionaries[id.0 as usize]
    }

    pub fn origin(&self, span: Span, reason: Reason) -> Origin {
        Origin {
            span,
            reason: if self.derived { Reason::Deriving } else { reason },
            owner: self.report.owner,
        }
    }

    fn add_dictionary(
        &mut self,
        predicate: Type,
        origin: Origin,
        parent: Option<DictionaryId>,
    ) -> DictionaryId {
        self.dictionaries.push(Dictionary {
            predicate,
            scope: self.scopes.current,
            origin,
            parent,
            depth: parent.map_or(0, |parent| self.dictionary(parent).depth + 1),
            superclass_of: None,
            size: 0,
            solution: Solution::Open,
            refined: false,
            recursive: false,
        });
        DictionaryId(self.dictionaries.len() as u32 - 1)
    }

    pub fn add_given(&mut self, predicate: Type, solution: Solution) -> DictionaryId {
        let scope = self.scopes.current;
        let id =
            self.add_dictionary(predicate, self.origin(self.scopes[scope].span, Reason::Expression), None);
        self.dictionary_mut(id).solution = solution;
        self.scopes[scope].givens.push(id);
        id
    }

    pub fn want(&mut self, predicate: Type, origin: Origin) -> DictionaryId {
        let id = self.add_dictionary(predicate, origin, None);
        self.wanted.push(Wanted::Dictionary(id));
        id
    }

    pub fn want_class(&mut self, class: Name, ty: &Type, span: Span, reason: Reason) -> DictionaryId {
        let origin = self.origin(span, reason);
        // Derived code has literals too, which must stay recognizable.
        let origin = if reason == Reason::Literal { Origin { reason, ..origin } } else { origin };
        self.want(Type::named(class, [ty.clone()]), origin)
    }

    /// Requires an expression's type to be the expected one.
    pub fn unify(&mut self, span: Span, expected: &Type, found: &Type) {
        self.unify_for(self.origin(span, Reason::Expression), expected, found);
    }

    pub fn unify_for(&mut self, origin: Origin, expected: &Type, found: &Type) {
        let Err(mismatch) = self.try_unify(expected, found) else { return };
        let scope = self.scopes.current;
        let equation = Equation { expected: expected.clone(), found: found.clone(), scope, origin };
        // The local equalities may say more once their own types are known.
        if self.scopes.rigid_level() > 0 {
            self.wanted.push(Wanted::Equation(Box::new(equation)));
        } else {
            self.report_mismatch(&equation, mismatch);
        }
    }

    /// Solves what it can of the wanted constraints from position `first` on, and leaves the rest there.
    pub fn simplify(&mut self, first: usize) {
        let outer = self.scopes.current;
        while self.wanted.len() > first {
            let solved = self.metas.solved;
            self.revisit_givens();
            self.refresh_refinements();
            for wanted in self.wanted.split_off(first) {
                match wanted {
                    Wanted::Equation(equation) => {
                        self.enter(equation.scope);
                        if self.try_unify(&equation.expected, &equation.found).is_err() {
                            self.wanted.push(Wanted::Equation(equation));
                        } else if self.metas.forced_from.is_some() {
                            self.warn_of_guess(&equation);
                            self.report.guesses.entry(equation.origin.owner).or_insert(*equation);
                        }
                    }
                    Wanted::Dictionary(id) => self.solve_root(id),
                }
            }
            self.improve_pairs(first);
            if self.metas.solved == solved {
                break;
            }
        }
        self.scopes.current = outer;
        self.refresh_refinements();
    }

    /// Like `simplify`, but may then solve untouchable variables from this level on.
    pub fn simplify_by_force(&mut self, first: usize, level: u32) {
        self.simplify(first);
        let rigid = |wanted: &Wanted| match wanted {
            Wanted::Equation(_) => true,
            Wanted::Dictionary(id) => self.scopes[self.dictionary(*id).scope].rigid != ScopeId::ROOT,
        };
        if self.wanted[first..].iter().any(rigid) {
            self.metas.forced_from = Some(level);
            self.simplify(first);
            self.metas.forced_from = None;
        }
    }

    fn solve_root(&mut self, id: DictionaryId) {
        self.enter(self.dictionary(id).scope);
        let (waiting, limit) = (self.wanted.len(), self.dictionaries.len() + INSTANCE_COUNT_LIMIT);
        let overflowed = self.metas.overflowed();
        if self.solve(id, limit).is_err() {
            self.wanted.truncate(waiting);
            self.report_too_deep(id);
        } else if !overflowed {
            self.check_size(self.dictionary(id).origin.span);
        }
    }

    fn solve(&mut self, id: DictionaryId, limit: usize) -> Result<(), TooDeep> {
        if self.dictionary(id).depth > INSTANCE_DEPTH_LIMIT || self.dictionaries.len() > limit {
            return Err(TooDeep);
        }
        if !self.scopes.refinements.is_empty() {
            self.scopes.refinement_used.set(false);
            let normal = self.normalize(&self.dictionary(id).predicate);
            if self.scopes.refinement_used.get() {
                self.dictionary_mut(id).predicate = normal;
            }
        }
        let step = if self.metas.overflowed() { Step::Stuck } else { self.step(id) };
        self.dictionary_mut(id).refined |=
            !self.scopes.refinements.is_empty() && self.scopes.refinement_used.get();
        match step {
            Step::Stuck => self.wanted.push(Wanted::Dictionary(id)),
            Step::Solved(solution, parts) => {
                self.dictionary_mut(id).solution = solution;
                parts.into_iter().try_for_each(|part| self.solve(part, limit))?;
            }
        }
        Ok(())
    }

    fn step(&mut self, id: DictionaryId) -> Step {
        let predicate = self.dictionary(id).predicate.clone();
        let named = self.expose_named(&predicate);
        if let Some((class, arguments)) = &named {
            if self.dictionary(id).origin.reason == Reason::Literal
                && self.dictionary(id).parent.is_none()
                && self.has_core_literals(*class, &arguments[0])
            {
                return Step::Solved(Solution::Unneeded, Vec::new());
            }
            if self.environment.class(*class).is_some_and(|class| class.improves) {
                self.improve(&predicate);
            }
        }
        let mut maybe_given = false;
        for given in self.scopes.givens() {
            match self.compare(&self.dictionary(given).predicate, &predicate) {
                Apartness::Equal if self.may_lead_back(id, given) && self.instance_applies(&predicate) => {}
                Apartness::Equal => return Step::Solved(Solution::Same(given), Vec::new()),
                Apartness::MaybeApart => maybe_given = true,
                Apartness::Apart => {}
            }
        }
        let Some((class, arguments)) = named else { return Step::Stuck };
        if let Some(step) = self.solve_builtin(id, class, &arguments) {
            return step;
        }
        // A given that may yet turn out to be the same comes before any instance.
        if maybe_given && self.metas.forced_from.is_none() && !self.metas_from(0, [&predicate]).is_empty() {
            return Step::Stuck;
        }
        let Some((instance, mut bindings)) = self.find_instance(class, &arguments) else {
            return Step::Stuck;
        };
        if !instance.context.is_empty()
            && let Some(ancestor) = self.same_ancestor(id)
        {
            self.dictionary_mut(ancestor).recursive = true;
            return Step::Solved(Solution::Same(ancestor), Vec::new());
        }
        self.warn_of_overlap(id, &instance);
        let types = self.complete_bindings(&instance.variables, &mut bindings);
        let parts = self.add_parts(id, substitute_all(&instance.context, &bindings));
        Step::Solved(Solution::Instance(instance.name, types, parts.clone()), parts)
    }

    fn add_parts(&mut self, whole: DictionaryId, predicates: Vec<Type>) -> Vec<DictionaryId> {
        let origin = self.dictionary(whole).origin;
        predicates.into_iter().map(|predicate| self.add_dictionary(predicate, origin, Some(whole))).collect()
    }

    /// A dictionary that is being built and that this one, a part of it, can be.
    fn same_ancestor(&mut self, id: DictionaryId) -> Option<DictionaryId> {
        self.normalize(&self.dictionary(id).predicate);
        let size = self.metas.visited();
        self.dictionary_mut(id).size = size;
        let predicate = &self.dictionary(id).predicate;
        std::iter::successors(self.dictionary(id).parent, |&ancestor| self.dictionary(ancestor).parent)
            .filter(|&ancestor| self.dictionary(ancestor).size == size)
            .find(|&ancestor| {
                self.compare(&self.dictionary(ancestor).predicate, predicate) == Apartness::Equal
            })
    }

    /// Whether a literal that wants this class can do without it at this type.
    pub fn has_core_literals(&self, class: Name, ty: &Type) -> bool {
        let Type::Con(name) = self.expose(ty) else { return false };
        name == known::double()
            || name == known::float()
            || class != known::fractional_class()
                && [known::int(), known::integer(), known::word()].contains(&name)
    }

    /// Solves every constraint that is left, or reports it.
    pub fn solve_all(&mut self, defaults: &[Type]) {
        self.simplify_by_force(0, 0);
        while self.apply_defaults(defaults) || self.equate_coercibles() {
            self.simplify_by_force(0, 0);
        }
        let mut unsolved = Vec::new();
        for wanted in std::mem::take(&mut self.wanted) {
            match wanted {
                Wanted::Equation(equation) => {
                    self.enter(equation.scope);
                    let mismatch = self.try_unify(&equation.expected, &equation.found).err();
                    self.report_mismatch(&equation, mismatch.unwrap_or(Mismatch::Untouchable));
                }
                Wanted::Dictionary(id) => unsolved.push(id),
            }
        }
        self.report_unsolved(&unsolved);
        self.enter(ScopeId::ROOT);
    }
}
