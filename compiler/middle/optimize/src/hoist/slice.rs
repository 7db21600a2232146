//! Knows how far out each variable could be computed, and copies the steps that compute it.

use gic_base::Table;
use gic_erased::{Atom, Block, Rep, Rhs, Step, Supply, Var};
use std::collections::BTreeSet;

pub(super) type Depth = usize;

/// The copies in one definition may have this many atoms more than twice its own.
const ALLOWANCE: usize = 500;

#[derive(Clone, Copy)]
struct Fact {
    /// Where it is bound.
    depth: Depth,
    /// Where it could be, with a copy of the step at `recipe`.
    level: Depth,
    recipe: Option<usize>,
    is_parameter: bool,
}

pub(super) struct Scope {
    facts: Table<Var, Fact>,
    /// The variables in scope, innermost last.
    trail: Vec<Var>,
    recipes: Vec<Step>,
    /// How many more atoms may be copied.
    budget: usize,
}

/// The variables that a step binds for the rest of its block.
pub(super) fn bound_by(step: &Step) -> Vec<Var> {
    match step {
        Step::Let(var, _) | Step::Eval(var, _) | Step::Primitive(Some(var), ..) => vec![*var],
        Step::Rec(group) => group.iter().map(|member| member.0).collect(),
        Step::Call(vars, ..) | Step::Unpack(_, vars, _) => vars.clone(),
        Step::Primitive(None, ..) | Step::Join(_) | Step::Fence(_) => Vec::new(),
    }
}

/// Whether evaluating a block runs an action, as the suspension of `unsafeInterleaveIO` does.
pub(super) fn has_effects(block: &Block) -> bool {
    let mut found = false;
    let mut note = |atom: &Atom| found |= atom.rep() == Rep::Void;
    block.steps.iter().for_each(|step| step.atoms(&mut note));
    block.tail.atoms(&mut note);
    for step in &block.steps {
        found |= matches!(step, Step::Primitive(_, primitive, _) if primitive.effect() > gic_core::primitive::Effect::Guarded);
        if !matches!(step, Step::Let(_, Rhs::Lambda(_))) {
            step.blocks(&mut |inner| found = found || has_effects(inner));
        }
    }
    block.tail.blocks(&mut |branch| found = found || has_effects(branch));
    found
}

impl Scope {
    pub fn new(rhs: &Rhs) -> Scope {
        let mut budget = ALLOWANCE;
        rhs.walk_atoms(&mut |_| budget += 2);
        Scope { facts: Table::default(), trail: Vec::new(), recipes: Vec::new(), budget }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Ends the scope of all that was bound since a mark.
    pub fn release(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|var| _ = self.facts.remove(&var));
    }

    /// For a parameter or a field.
    pub fn bind(&mut self, var: Var, depth: Depth) {
        self.facts.insert(var, Fact { depth, level: depth, recipe: None, is_parameter: true });
        self.trail.push(var);
    }

    /// For a hoisted variable, whose scope outlasts the place that it came from.
    pub fn bind_outside(&mut self, var: Var, depth: Depth) {
        self.facts.insert(var, Fact { depth, level: depth, recipe: None, is_parameter: false });
    }

    /// Binds the variables of a step that stays at this depth.
    pub fn record(&mut self, step: &Step, depth: Depth, copyable: bool) {
        let level = if copyable { self.level(step).min(depth) } else { depth };
        let recipe = (level < depth).then_some(self.recipes.len());
        self.recipes.extend(recipe.map(|_| step.clone()));
        for var in bound_by(step) {
            self.facts.insert(var, Fact { depth, level, recipe, is_parameter: false });
            self.trail.push(var);
        }
    }

    pub fn is_lazy_parameter(&self, var: Var) -> bool {
        var.rep == Rep::Lazy && self.facts.get(&var).is_none_or(|fact| fact.is_parameter)
    }

    fn fact(&self, atom: &Atom) -> Option<&Fact> {
        self.facts.get(&atom.var()?)
    }

    /// The least depth at which all that a step mentions could be computed.
    pub fn level(&self, step: &Step) -> Depth {
        let mut level = super::TOP;
        step.walk_atoms(&mut |atom| level = level.max(self.fact(atom).map_or(level, |fact| fact.level)));
        level
    }

    /// Makes a `Let` or a `Rec` mention nothing that is bound deeper than `target`, if it can.
    pub fn close(&mut self, step: &mut Step, target: Depth, supply: &mut Supply) -> bool {
        let mut possible = true;
        step.atoms(&mut |atom| possible &= self.fact(atom).is_none_or(|fact| fact.depth <= target));
        step.blocks_mut(&mut |body| possible = possible && self.close_block(body, target, supply));
        possible
    }

    fn close_block(&mut self, body: &mut Block, target: Depth, supply: &mut Supply) -> bool {
        let recipe = |atom: &Atom| self.fact(atom).filter(|fact| fact.depth > target)?.recipe;
        let (mut pending, mut needed, mut size) = (Vec::new(), BTreeSet::new(), 0);
        body.walk_atoms(&mut |atom| pending.extend(recipe(atom)));
        while let Some(at) = pending.pop().filter(|_| size <= self.budget) {
            if needed.insert(at) {
                self.recipes[at].walk_atoms(&mut |atom| {
                    size += 1;
                    pending.extend(recipe(atom));
                });
            }
        }
        let Some(left) = self.budget.checked_sub(size) else {
            self.budget = 0;
            return false;
        };
        self.budget = left;
        body.steps.splice(0..0, needed.into_iter().map(|at| self.recipes[at].clone()));
        body.refresh(supply, &mut Table::default());
        true
    }
}
