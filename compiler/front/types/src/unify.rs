//! Unification variables, and the unification of types.
//!
//! A variable has the level of the scope that made it, and cannot stand for a skolem of a deeper one.
//! Where local equalities hold, the variables from outside are untouchable: an equation that needs
//! one waits, since the code around may yet decide it.

use crate::checker::Checker;
use crate::scope::Refined;
use crate::types::{MetaId, Scheme, Type, substitution};
use gic_base::{Name, Set, known};
use gic_core::TypeVar;
use std::cell::Cell;

/// The most nodes that one operation on types may visit.
pub const TYPE_SIZE_LIMIT: u32 = 100_000;

#[derive(Default)]
pub struct Metas {
    entries: Vec<Meta>,
    /// How many have been solved. The solver watches it for progress.
    pub solved: usize,
    /// From this level on, even untouchable variables may be solved, as a last resort.
    pub forced_from: Option<u32>,
    /// The nodes that the current operation has visited.
    visited: Cell<u32>,
    /// Whether some operation passed the limit. After that, all give up at once.
    overflowed: Cell<bool>,
    /// Whether the current unification met an untouchable variable.
    waiting: bool,
}

struct Meta {
    solution: Option<Type>,
    level: u32,
    /// It stands for a type that is being inferred, and so may have a `forall` inside.
    hole: bool,
}

/// Why two types were not made equal.
pub enum Mismatch {
    Different(Type, Type),
    Infinite(Type, Type),
    Escape(TypeVar),
    Polymorphic(Type),
    /// They may yet turn out to be equal.
    Untouchable,
}

impl Metas {
    /// Starts an operation.
    pub fn start_operation(&self) {
        self.visited.set(0);
    }

    /// Counts nodes, and tells whether the operation may go on.
    pub fn spend(&self, nodes: u32) -> bool {
        self.visited.set(self.visited.get().saturating_add(nodes));
        if self.visited.get() > TYPE_SIZE_LIMIT {
            self.overflowed.set(true);
        }
        !self.overflowed.get()
    }

    pub fn visited(&self) -> u32 {
        self.visited.get()
    }

    pub fn overflowed(&self) -> bool {
        self.overflowed.get()
    }

    pub fn level(&self, meta: MetaId) -> u32 {
        self.entries[meta.index()].level
    }

    /// Moves a variable out to a level, if it is deeper.
    pub fn promote(&mut self, meta: MetaId, level: u32) {
        let entry = &mut self.entries[meta.index()];
        entry.level = entry.level.min(level);
        entry.hole = false;
    }

    pub fn solution(&self, meta: MetaId) -> Option<&Type> {
        self.entries[meta.index()].solution.as_ref()
    }

    /// Without any check.
    pub fn set(&mut self, meta: MetaId, ty: Type) {
        self.entries[meta.index()].solution = Some(ty);
        self.solved += 1;
    }

    /// Looks through solved variables.
    pub fn resolve<'t>(&'t self, mut ty: &'t Type) -> &'t Type {
        while let Type::Meta(meta) = ty
            && let Some(solution) = self.solution(*meta)
        {
            ty = solution;
        }
        ty
    }

    pub fn is_hole(&self, ty: &Type) -> bool {
        matches!(self.resolve(ty), Type::Meta(meta) if self.entries[meta.index()].hole)
    }

    /// If the type is still to be inferred, decides that it has no `forall`.
    pub fn close_hole(&mut self, ty: &Type) {
        if let Type::Meta(meta) = *self.resolve(ty) {
            self.entries[meta.index()].hole = false;
        }
    }

    fn add(&mut self, level: u32, hole: bool) -> Type {
        self.entries.push(Meta { solution: None, level, hole });
        Type::Meta(MetaId::new(self.entries.len() - 1))
    }
}

impl Checker<'_> {
    pub fn fresh_type(&mut self) -> Type {
        self.metas.add(self.scopes.level(), false)
    }

    pub fn fresh_types(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.fresh_type()).collect()
    }

    pub fn fresh_hole(&mut self) -> Type {
        self.metas.add(self.scopes.level(), true)
    }

    /// Looks through solved variables, synonyms and local equalities at the top of a type.
    pub fn expose(&self, ty: &Type) -> Type {
        match self.metas.resolve(ty) {
            Type::Alias(alias) => self.expose(&self.environment.expand(alias)),
            ty => self.scopes.refinement(ty).map_or_else(|| ty.clone(), |refined| self.expose(refined)),
        }
    }

    /// `f` and `[a, b]`, of whatever equals `f a b`.
    pub fn expose_spine(&self, ty: &Type) -> (Type, Vec<Type>) {
        let (mut head, mut arguments) = (self.expose(ty), Vec::new());
        while let Type::App(pair) = head {
            arguments.push(pair.1.clone());
            head = self.expose(&pair.0);
        }
        arguments.reverse();
        (head, arguments)
    }

    /// `T` and `[a, b]`, of whatever equals `T a b`.
    pub fn expose_named(&self, ty: &Type) -> Option<(Name, Vec<Type>)> {
        match self.expose_spine(ty) {
            (Type::Con(name), arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// `a` and `b`, of whatever equals `a -> b`.
    pub fn expose_function(&self, ty: &Type) -> Option<(Type, Type)> {
        let Type::App(outer) = self.expose(ty) else { return None };
        let Type::App(inner) = self.expose(&outer.0) else { return None };
        (self.expose(&inner.0) == Type::Con(known::arrow())).then(|| (inner.1.clone(), outer.1.clone()))
    }

    /// Replaces all solved variables.
    pub fn zonk(&self, ty: &Type) -> Type {
        self.metas.start_operation();
        self.rebuild(ty, &|ty| self.metas.resolve(ty).clone())
    }

    /// Replaces all solved variables and synonyms, and applies the local equalities.
    pub fn normalize(&self, ty: &Type) -> Type {
        self.metas.start_operation();
        self.rebuild(ty, &|ty| self.expose(ty))
    }

    fn rebuild(&self, ty: &Type, top: &impl Fn(&Type) -> Type) -> Type {
        if !self.metas.spend(1) {
            return Type::Con(known::any());
        }
        top(ty).map_children(|child| self.rebuild(child, top))
    }

    /// Visits the skolems, bound variables and unsolved variables of a type.
    pub fn each_variable(&self, ty: &Type, visit: &mut impl FnMut(&Type)) {
        self.metas.start_operation();
        self.visit_variables(ty, visit);
    }

    fn visit_variables(&self, ty: &Type, visit: &mut impl FnMut(&Type)) {
        match self.metas.resolve(ty) {
            _ if !self.metas.spend(1) => {}
            ty @ (Type::Var(_) | Type::Meta(_)) => visit(ty),
            ty => ty.each_child(|child| self.visit_variables(child, visit)),
        }
    }

    /// The unsolved variables of some types that have this level or a deeper one, in order of appearance.
    pub fn metas_from<'t>(&self, level: u32, types: impl IntoIterator<Item = &'t Type>) -> Set<MetaId> {
        let mut metas = Set::default();
        for ty in types {
            self.each_variable(ty, &mut |variable| match variable {
                Type::Meta(meta) if self.metas.level(*meta) >= level => _ = metas.insert(*meta),
                _ => {}
            });
        }
        metas
    }

    /// What it solves stays solved, even if it fails.
    pub fn try_unify(&mut self, expected: &Type, found: &Type) -> Result<(), Mismatch> {
        self.metas.start_operation();
        self.metas.waiting = false;
        self.unify_parts(expected, found)?;
        if self.metas.waiting { Err(Mismatch::Untouchable) } else { Ok(()) }
    }

    fn unify_parts(&mut self, expected: &Type, found: &Type) -> Result<(), Mismatch> {
        if !self.metas.spend(1) {
            return Ok(());
        }
        let (expected, found) = (self.metas.resolve(expected).clone(), self.metas.resolve(found).clone());
        match (self.touchable(&expected), self.touchable(&found)) {
            (Some(left), Some(right)) if left == right => return Ok(()),
            (Some(left), Some(right)) => {
                let rank =
                    |meta: MetaId| (self.metas.level(meta), self.metas.entries[meta.index()].hole, meta);
                return if rank(left) > rank(right) {
                    self.bind(left, found)
                } else {
                    self.bind(right, expected)
                };
            }
            (Some(meta), None) => return self.bind(meta, found),
            (None, Some(meta)) => return self.bind(meta, expected),
            (None, None) => {}
        }
        let hidden = |ty: &Type| matches!(ty, Type::Alias(_)) || self.scopes.refinement(ty).is_some();
        match (&expected, &found) {
            (Type::App(left), Type::App(right)) => {
                self.unify_parts(&left.0, &right.0)?;
                self.unify_parts(&left.1, &right.1)
            }
            (Type::Alias(left), Type::Alias(right)) if left.0 == right.0 => {
                left.1.iter().zip(&right.1).try_for_each(|(left, right)| self.unify_parts(left, right))
            }
            (Type::Forall(left), Type::Forall(right))
                if left.binders.len() == right.binders.len() && left.context.len() == right.context.len() =>
            {
                self.unify_schemes(left, right)
            }
            _ if expected == found => Ok(()),
            _ if hidden(&expected) || hidden(&found) => {
                self.unify_parts(&self.expose(&expected), &self.expose(&found))
            }
            (Type::Meta(_), _) | (_, Type::Meta(_)) => {
                self.metas.waiting = true;
                Ok(())
            }
            _ => Err(Mismatch::Different(expected, found)),
        }
    }

    fn unify_schemes(&mut self, left: &Scheme, right: &Scheme) -> Result<(), Mismatch> {
        let skolems: Vec<Type> = left
            .binders
            .iter()
            .map(|binder| Type::Var(self.scopes.unscoped_skolem(binder.variable.name)))
            .collect();
        let open = |scheme: &Scheme| -> Vec<Type> {
            let substitution = substitution(&scheme.variables(), &skolems);
            scheme.context.iter().chain([&scheme.body]).map(|ty| ty.substitute(&substitution)).collect()
        };
        open(left).iter().zip(&open(right)).try_for_each(|(left, right)| self.unify_parts(left, right))
    }

    fn touchable(&self, ty: &Type) -> Option<MetaId> {
        let Type::Meta(meta) = *ty else { return None };
        let level = self.metas.level(meta);
        let forced = || {
            self.metas.forced_from.is_some_and(|from| level >= from) && self.scopes.refinement(ty).is_none()
        };
        (level >= self.scopes.rigid_level() || forced()).then_some(meta)
    }

    fn bind(&mut self, meta: MetaId, ty: Type) -> Result<(), Mismatch> {
        // A forced variable may occur in what the local equalities say of the type.
        let forced = self.metas.level(meta) < self.scopes.rigid_level();
        let cyclic = forced && self.normalize(&ty).any(&mut |part| *part == Type::Meta(meta));
        if !cyclic && self.occurs_check(meta, &ty, &ty).is_ok() {
            self.metas.set(meta, ty);
            return Ok(());
        }
        let normal = self.normalize(&ty);
        if normal != Type::Meta(meta) {
            self.occurs_check(meta, &ty, &normal)?;
            self.metas.set(meta, normal);
        }
        Ok(())
    }

    /// Checks that a part of a type may be in a variable's solution, and promotes its variables.
    fn occurs_check(&mut self, meta: MetaId, whole: &Type, part: &Type) -> Result<(), Mismatch> {
        let Meta { level, hole, .. } = self.metas.entries[meta.index()];
        match part {
            _ if !self.metas.spend(1) => Ok(()),
            Type::Meta(other) if *other == meta => Err(Mismatch::Infinite(Type::Meta(meta), whole.clone())),
            Type::Meta(other) => match self.metas.solution(*other).cloned() {
                Some(solution) => self.occurs_check(meta, whole, &solution),
                None => {
                    let entry = &mut self.metas.entries[other.index()];
                    entry.level = entry.level.min(level);
                    entry.hole &= hole;
                    Ok(())
                }
            },
            Type::Var(variable) if self.scopes.skolem_level(*variable) > level => {
                Err(Mismatch::Escape(*variable))
            }
            Type::Forall(_) if !hole => Err(Mismatch::Polymorphic(part.clone())),
            Type::Forall(scheme) => {
                // An inferred scheme binds skolems, which do not escape with it.
                let bound = vec![Type::Con(known::any()); scheme.binders.len()];
                let bound = substitution(&scheme.variables(), &bound);
                let mut parts = scheme.context.iter().chain([&scheme.body]);
                parts.try_for_each(|part| self.occurs_check(meta, whole, &part.substitute(&bound)))
            }
            _ => {
                let mut result = Ok(());
                part.each_child(|child| {
                    if result.is_ok() {
                        result = self.occurs_check(meta, whole, child);
                    }
                });
                result
            }
        }
    }

    /// Assumes that two types are equal. Gives whether that says anything new, or is a contradiction.
    pub fn refine(&mut self, left: &Type, right: &Type) -> bool {
        let (left, right) = (self.expose(left), self.expose(right));
        if let (Type::App(left), Type::App(right)) = (&left, &right) {
            return self.metas.spend(1) && self.refine(&left.0, &right.0) | self.refine(&left.1, &right.1);
        }
        if left == right {
            return false;
        }
        // Unknown types give way to skolems, and inner skolems to outer ones.
        let rank = |ty: &Type| match ty {
            Type::Meta(meta) => Some((2, self.metas.level(*meta), Refined::Meta(*meta))),
            Type::Var(variable) => {
                Some((1, self.scopes.skolem_level(*variable), Refined::Skolem(variable.id)))
            }
            _ => None,
        };
        let (from, to) = if rank(&left) > rank(&right) { (left, right) } else { (right, left) };
        if let Some((_, _, key)) = rank(&from)
            && !self.normalize(&to).any(&mut |part| *part == from)
        {
            self.scopes.refinements.insert(key, to);
        }
        true
    }
}
