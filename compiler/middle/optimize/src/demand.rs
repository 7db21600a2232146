//! Strictness analysis. It finds the variables that are certain to be evaluated, evaluates such
//! bindings at once instead of suspending them, and reports such parameters for unboxing.
//!
//! `let y = f x in if p then y + 1 else y` becomes `y <- f x; if p then y + 1 else y`.
//!
//! As in GHC, a path that throws from pure code counts as evaluating everything. No evaluation
//! moves before an effect that the outside world or an exception handler could see.

use crate::simplify::allocate::{MOST_SPECULATED, is_safe};
use crate::world::World;
use gic_base::{Set, Table};
use gic_core::primitive::{Effect, Primitive};
use gic_erased::{Atom, Block, Definition, Fence, Lambda, Mark, Rep, Rhs, Step, Supply, Tail, Var};

/// What is certain to be evaluated from some place on.
#[derive(Clone, Default, PartialEq)]
struct Need {
    /// In order of number.
    vars: Vec<Var>,
    /// No path from here returns.
    diverges: bool,
}

impl Need {
    const DIVERGES: Need = Need { vars: Vec::new(), diverges: true };

    fn add(&mut self, atom: Atom) {
        if let Some(var) = atom.var().filter(|var| var.rep == Rep::Lazy && var.mark != Mark::Hoisted)
            && let Err(at) = self.vars.binary_search_by_key(&var.id, |it| it.id)
        {
            self.vars.insert(at, var);
        }
    }

    fn contains(&self, var: Var) -> bool {
        self.vars.binary_search_by_key(&var.id, |it| it.id).is_ok()
    }

    fn remove(&mut self, var: Var) -> bool {
        self.vars.binary_search_by_key(&var.id, |it| it.id).map(|at| self.vars.remove(at)).is_ok()
    }

    fn both(&mut self, other: &Need) {
        other.vars.iter().for_each(|&var| self.add(Atom::Var(var)));
        self.diverges |= other.diverges;
    }

    fn either(mut self, other: Need) -> Need {
        match (self.diverges, other.diverges) {
            (true, false) => other,
            (false, true) => self,
            _ => {
                self.vars.retain(|&var| other.contains(var));
                self
            }
        }
    }
}

/// What a call or a jump is certain to evaluate.
#[derive(Clone, PartialEq)]
struct Behaviour {
    strict: Vec<bool>,
    free: Need,
    quiet: bool,
    /// A polymorphic function may get the token as an ordinary argument, and then hides its effects.
    takes_token: bool,
}

impl Behaviour {
    /// Where the search for a recursive function's behaviour starts.
    fn hoped(arity: usize) -> Behaviour {
        Behaviour { strict: vec![true; arity], free: Need::DIVERGES, quiet: true, takes_token: true }
    }

    /// No stronger than either, so that the search ends.
    fn meet(&self, other: Behaviour) -> Behaviour {
        let strict = self.strict.iter().zip(other.strict).map(|(&a, b)| a && b).collect();
        let (free, quiet) = (self.free.clone().either(other.free), self.quiet && other.quiet);
        Behaviour { strict, free, quiet, takes_token: other.takes_token }
    }

    fn is_quiet_action(&self) -> bool {
        self.quiet && self.takes_token
    }
}

pub(crate) struct Findings {
    /// The parameters of the definition's functions and join points that are strict.
    pub strict: Set<Var>,
    pub quiet: bool,
    pub changed: bool,
}

pub(crate) fn analyse(world: &mut World, group: &mut [Definition], recursive: bool) -> Vec<Findings> {
    let hoped = |it: &Definition| {
        if let Rhs::Lambda(f) = &it.rhs {
            Some((Atom::Global(it.name), Behaviour::hoped(f.parameters.len())))
        } else {
            None
        }
    };
    let mut globals: Table<Atom, Behaviour> = group.iter().filter_map(hoped).collect();
    let mut locals: Vec<Table<Atom, Behaviour>> = vec![Table::default(); group.len()];
    let mut rewriting = !recursive;
    loop {
        let (mut findings, mut stable) = (Vec::new(), true);
        for (Definition { name, rhs, supply, .. }, locals) in group.iter_mut().zip(&mut locals) {
            let (strict, aliases) = (Set::default(), Table::default());
            let mut analysis = Analysis {
                world,
                globals: &globals,
                locals,
                supply,
                rewriting,
                quiet: true,
                strict,
                aliases,
                changed: false,
            };
            let behaviour = match rhs {
                Rhs::Lambda(lambda) => Some(analysis.function(&lambda.parameters, &mut lambda.body)),
                _ => {
                    rhs.blocks_mut(&mut |body| _ = analysis.block(body));
                    None
                }
            };
            let Analysis { strict, aliases, changed, .. } = analysis;
            if !aliases.is_empty() {
                rhs.substitute(&|var| aliases.get(&var).copied());
            }
            let quiet = behaviour.as_ref().is_some_and(Behaviour::is_quiet_action);
            findings.push(Findings { strict, changed, quiet });
            if let (Some(new), Some(old)) = (behaviour, globals.get_mut(&Atom::Global(*name))) {
                let new = old.meet(new);
                stable &= std::mem::replace(old, new) == *old;
            }
        }
        if rewriting {
            return findings;
        }
        rewriting = stable;
    }
}

/// The variables that a block evaluates, if apart from that it only does a little safe work.
pub(crate) fn cheap(block: &Block) -> Option<Vec<Var>> {
    let (mut evaluated, mut work, mut fine) = (Vec::new(), 0, true);
    let mut pending = vec![block];
    while let Some(block) = pending.pop().filter(|_| fine && work <= MOST_SPECULATED) {
        for step in &block.steps {
            work += usize::from(matches!(step, Step::Primitive(..) | Step::Let(..)));
            match step {
                Step::Eval(_, Atom::Var(var)) => evaluated.push(*var),
                Step::Primitive(_, primitive, operands) => fine &= is_safe(*primitive, operands),
                Step::Unpack(..) | Step::Let(_, Rhs::Con(..)) => {}
                Step::Join(join) if !join.recursive => pending.push(&join.body),
                _ => fine = false,
            }
        }
        match &block.tail {
            Tail::Eval(Atom::Var(var)) => evaluated.push(*var),
            Tail::Case(case) => {
                work += case.branches.len() - 1;
                pending.extend(case.branches.iter().map(|branch| &branch.body));
            }
            tail => fine &= matches!(tail, Tail::Return(_) | Tail::Jump(..)),
        }
    }
    (fine && work <= MOST_SPECULATED).then_some(evaluated)
}

struct Analysis<'w, 'a> {
    world: &'w mut World<'a>,
    globals: &'w Table<Atom, Behaviour>,
    locals: &'w mut Table<Atom, Behaviour>,
    supply: &'w mut Supply,
    /// Whether the behaviours are final, so that the code may be changed by them.
    rewriting: bool,
    /// Whether the function at hand has had no visible effect so far.
    quiet: bool,
    strict: Set<Var>,
    /// The value that replaces each binding which is now evaluated at once.
    aliases: Table<Var, Atom>,
    changed: bool,
}

impl Analysis<'_, '_> {
    fn function(&mut self, parameters: &[Var], body: &mut Block) -> Behaviour {
        let outer = std::mem::replace(&mut self.quiet, true);
        let mut free = self.block(body);
        let needed: Vec<bool> = parameters.iter().map(|&parameter| free.remove(parameter)).collect();
        if self.rewriting {
            self.strict
                .extend(parameters.iter().zip(&needed).filter(|(_, needed)| **needed).map(|(var, _)| *var));
        }
        let takes_token = parameters.iter().any(|parameter| parameter.rep == Rep::Void);
        Behaviour { strict: needed, free, quiet: std::mem::replace(&mut self.quiet, outer), takes_token }
    }

    /// Finds the behaviours of functions or of a loop that call each other.
    fn recursive(&mut self, members: &mut [(Var, &[Var], &mut Block)]) {
        for (var, parameters, _) in members.iter() {
            // An earlier answer is an upper bound, and starting from it keeps nested loops cheap.
            self.locals.entry(Atom::Var(*var)).or_insert_with(|| Behaviour::hoped(parameters.len()));
        }
        let rewriting = std::mem::take(&mut self.rewriting);
        let mut stable = false;
        while !std::mem::replace(&mut stable, true) {
            for (var, parameters, body) in members.iter_mut() {
                let (new, key) = (self.function(parameters, body), Atom::Var(*var));
                let new = self.locals[&key].meet(new);
                stable &= self.locals.insert(key, new.clone()) == Some(new);
            }
        }
        self.rewriting = rewriting;
        members
            .iter_mut()
            .filter(|_| rewriting)
            .for_each(|(_, parameters, body)| _ = self.function(parameters, body));
    }

    fn effect(&mut self, need: &mut Need) {
        (*need, self.quiet) = (Need::default(), false);
    }

    /// Turns what is needed after a call into what is needed before it.
    fn call(&mut self, function: Atom, arguments: &[Atom], need: &mut Need) {
        let known = self.locals.get(&function).or_else(|| self.globals.get(&function));
        let known = known.filter(|known| known.strict.len() <= arguments.len()).cloned();
        let quiet = match (&known, function) {
            (Some(known), _) => known.is_quiet_action() && known.strict.len() == arguments.len(),
            (None, Atom::Global(name)) => {
                self.world.info(name).function().is_some_and(|it| it.quiet && it.arity() == arguments.len())
            }
            _ => false,
        };
        if !quiet && arguments.contains(&Atom::Void) {
            self.effect(need);
        }
        need.add(function);
        if let Some(known) = known {
            arguments
                .iter()
                .zip(known.strict)
                .filter(|(_, strict)| *strict)
                .for_each(|(&argument, _)| need.add(argument));
            need.both(&known.free);
        }
    }

    fn block(&mut self, block: &mut Block) -> Need {
        for step in &mut block.steps {
            match step {
                Step::Let(var, Rhs::Lambda(Lambda { parameters, body, .. })) => {
                    let behaviour = self.function(parameters, body);
                    self.locals.insert(Atom::Var(*var), behaviour);
                }
                Step::Join(join) if !join.recursive => {
                    let behaviour = self.function(&join.parameters, &mut join.body);
                    self.locals.insert(Atom::Var(join.label), behaviour);
                }
                Step::Join(join) => self.recursive(&mut [(join.label, &join.parameters, &mut join.body)]),
                Step::Rec(group) => {
                    let functions = group.iter_mut().filter_map(|(var, rhs)| match rhs {
                        Rhs::Lambda(lambda) => Some((*var, &lambda.parameters[..], &mut lambda.body)),
                        _ => None,
                    });
                    self.recursive(&mut functions.collect::<Vec<_>>());
                }
                _ => {}
            }
        }
        let mut need = self.tail(&mut block.tail);
        let mut inserted: Vec<(usize, Step)> = Vec::new();
        for (at, step) in block.steps.iter_mut().enumerate().rev() {
            let value = self.step(step, &mut need);
            inserted.extend(value.map(|step| (at + 1, step)));
            step.binders(&mut |var| _ = need.remove(*var));
            if self.rewriting && value_gains(step) && !need.vars.is_empty() {
                let mut wanted = Set::default();
                step.walk_atoms(&mut |atom| wanted.extend(atom.var().filter(|&var| need.contains(var))));
                inserted
                    .extend(wanted.into_iter().map(|var| (at, Step::Eval(self.value(var), Atom::Var(var)))));
            }
        }
        if !inserted.is_empty() {
            self.changed = true;
            for (at, step) in std::mem::take(&mut block.steps).into_iter().map(Some).chain([None]).enumerate()
            {
                block
                    .steps
                    .extend(std::iter::from_fn(|| inserted.pop_if(|next| next.0 == at)).map(|next| next.1));
                block.steps.extend(step);
            }
        }
        need
    }

    fn value(&mut self, like: Var) -> Var {
        Var { name: like.name, ..self.supply.fresh(Rep::Value) }
    }

    fn tail(&mut self, tail: &mut Tail) -> Need {
        let mut need = Need::default();
        match tail {
            Tail::Return(_) => {}
            Tail::Eval(atom) => need.add(*atom),
            Tail::Call(function, arguments) => self.call(*function, arguments, &mut need),
            Tail::Jump(label, arguments) => {
                self.quiet &= self.locals[&Atom::Var(*label)].quiet;
                self.call(Atom::Var(*label), arguments, &mut need);
            }
            Tail::Raise(_) | Tail::Unreachable => need = Need::DIVERGES,
            Tail::Case(case) => {
                let needs = case.branches.iter_mut().map(|branch| {
                    let mut need = self.block(&mut branch.body);
                    branch.fields.iter().for_each(|&field| _ = need.remove(field));
                    need
                });
                need = needs.reduce(Need::either).unwrap_or(Need::DIVERGES);
            }
        }
        need
    }

    /// Gives the step that evaluates a binding at once, if it is to be.
    fn step(&mut self, step: &mut Step, need: &mut Need) -> Option<Step> {
        match step {
            Step::Let(var, Rhs::Thunk(body)) => {
                let needed = need.remove(*var);
                let inner = self.function(&[], body);
                if needed {
                    if !inner.quiet {
                        *need = Need::default();
                    }
                    need.both(&inner.free);
                }
                let eager = self.rewriting
                    && var.mark != Mark::NoInline
                    && (needed || cheap(body).is_some_and(|it| it.is_empty()));
                if eager {
                    let (value, suspension) = (self.value(*var), self.supply.fresh(Rep::Lazy));
                    self.aliases.insert(std::mem::replace(var, suspension), Atom::Var(value));
                    return Some(Step::Eval(value, Atom::Var(suspension)));
                }
            }
            Step::Rec(group) if self.rewriting => {
                for (_, rhs) in group {
                    if let Rhs::Thunk(body) = rhs {
                        self.function(&[], body);
                    }
                }
            }
            Step::Eval(_, atom) => need.add(*atom),
            Step::Call(_, function, arguments) => self.call(*function, arguments, need),
            Step::Primitive(_, primitive, _)
                if primitive.effect() == Effect::External || *primitive == Primitive::WriteRef =>
            {
                self.effect(need)
            }
            Step::Fence(Fence::Order) => self.effect(need),
            _ => {}
        }
        None
    }
}

/// Whether a step does better with values than with suspensions that will be evaluated anyway.
fn value_gains(step: &Step) -> bool {
    match step {
        Step::Let(..) | Step::Rec(_) => true,
        Step::Join(join) => join.recursive,
        _ => false,
    }
}
