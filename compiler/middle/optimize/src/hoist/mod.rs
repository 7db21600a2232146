//! Full laziness for what is costly. A suspension or a call that a loop or a function would compute
//! again and again, from the same variables, moves out of it and is computed at most once.
//!
//! `map (\x -> x + sum ys) xs` becomes `let t = sum ys in map (\x -> x + t) xs`.
//!
//! What is cheap stays, and so does a stream, which can then fuse and run in constant space. The cheap
//! steps that lead up to a hoisted one are copied into its suspension. No function is split between
//! its parameters. A place's *depth* counts the repeated lambdas and loops around it.

mod constants;
mod repetition;
mod slice;

use crate::common::may_be_action;
use crate::cost::{Cost, Costs};
use crate::info::Phase;
use crate::unfolding::hopeless;
use crate::world::World;
use gic_base::Set;
use gic_erased::{
    Atom, Block, Definition, Fence, Join, Mark, Rep, Rhs, Step, Supply, Tail, Var, atoms, record_of,
};
use slice::{Depth, Scope};

/// The depth of what mentions no variable.
const TOP: Depth = 0;
/// The depth of a top-level definition's body.
const DEFINITION: Depth = 1;

/// Whether arities are known yet. Until then, a call may be the first half of a longer one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Arities {
    Unsettled,
    Settled,
}

/// Tells whether anything moved.
pub(crate) fn hoist(world: &mut World, definition: &mut Definition, arities: Arities) -> bool {
    if !world.shares_in(definition) {
        return false;
    }
    // The late phase cannot add definitions. A piece's parameters are only what the cut left free.
    let reaches_top = world.phase == Phase::Early
        && definition.cut_from.is_none()
        && matches!(&definition.rhs, Rhs::Lambda(it) if it.parameters.iter().any(|it| it.mark != Mark::OneShot));
    let costs = Costs::of(world, &definition.rhs);
    let mut pass = Hoister {
        repeating: repetition::functions(world, &costs, &definition.rhs),
        scope: Scope::new(&definition.rhs),
        world,
        costs,
        supply: &mut definition.supply,
        own: Atom::Global(definition.name),
        arities,
        arrived: vec![Vec::new(), Vec::new()],
        place: Place {
            repeated: if reaches_top { DEFINITION } else { TOP },
            floor: if reaches_top { TOP } else { DEFINITION },
            innermost_loop: None,
            suspended: matches!(definition.rhs, Rhs::Thunk(_)),
        },
        hoisted: Set::default(),
    };
    definition.rhs.binders(&mut |var| pass.scope.bind(*var, DEFINITION));
    definition.rhs.blocks_mut(&mut |body| pass.block(body));
    let (closed, mut local) = (std::mem::take(&mut pass.arrived[TOP]), pass.hoisted);
    if local.is_empty() {
        return false;
    }
    closed.iter().flat_map(slice::bound_by).for_each(|var| _ = local.swap_remove(&var));
    let mark = |var: &mut Var| {
        if var.rep == Rep::Lazy && local.contains(var) {
            var.mark = Mark::Hoisted;
        }
    };
    definition.rhs.walk_binders_mut(&mut |var| mark(var));
    definition.rhs.walk_atoms_mut(&mut |atom| {
        if let Atom::Var(var) = atom {
            mark(var);
        }
    });
    constants::define(world, definition, closed);
    true
}

struct Hoister<'w, 'a> {
    world: &'w mut World<'a>,
    supply: &'w mut Supply,
    costs: Costs,
    scope: Scope,
    /// The local functions that are likely to be called more than once.
    repeating: Set<Var>,
    own: Atom,
    arities: Arities,
    /// For each depth up to this one, the bindings that go before the step which is being read there.
    arrived: Vec<Vec<Step>>,
    place: Place,
    hoisted: Set<Var>,
}

#[derive(Clone)]
struct Place {
    /// The depth of the innermost lambda or loop that may come here again.
    repeated: Depth,
    /// Nothing goes further out than this, since a fence is in the way.
    floor: Depth,
    /// If this is the body of a loop: the labels that lead to its next round, and `repeated` outside it.
    innermost_loop: Option<(Set<Var>, Depth)>,
    /// Whether its result is that of a suspension, and so not that of an action.
    suspended: bool,
}

impl Hoister<'_, '_> {
    fn depth(&self) -> Depth {
        self.arrived.len() - 1
    }

    /// Where a step could go, if that saves work.
    fn target(&self, step: &Step) -> Option<Depth> {
        let Place { repeated, floor, .. } = self.place;
        (floor < repeated).then(|| self.scope.level(step).max(floor)).filter(|&level| level < repeated)
    }

    fn within(&mut self, repeats: bool, parameters: &[Var], body: &mut Block, place: Place) {
        let (outer, mark) = (std::mem::replace(&mut self.place, place), self.scope.mark());
        if repeats {
            self.arrived.push(Vec::new());
            self.place.repeated = self.depth();
        }
        parameters.iter().for_each(|&var| self.scope.bind(var, self.depth()));
        self.block(body);
        self.arrived.truncate(self.arrived.len() - usize::from(repeats));
        self.scope.release(mark);
        self.place = outer;
    }

    fn rhs(&mut self, rhs: &mut Rhs, repeats: bool) {
        let place = Place { innermost_loop: None, suspended: matches!(rhs, Rhs::Thunk(_)), ..self.place };
        match rhs {
            Rhs::Thunk(body) => self.within(false, &[], body, place),
            Rhs::Lambda(lambda) => self.within(repeats, &lambda.parameters, &mut lambda.body, place),
            Rhs::Con(..) | Rhs::Closure(..) => {}
        }
    }

    fn join(&mut self, join: &mut Join) {
        if let Some((labels, _)) = &mut self.place.innermost_loop
            && repetition::jumps_to(&join.body, labels)
        {
            labels.insert(join.label);
        }
        let (mut place, repeats) =
            (self.place.clone(), join.recursive && join.label.mark != Mark::TopLevelLoop);
        if repeats {
            place.innermost_loop = Some((Set::from_iter([join.label]), place.repeated));
        }
        self.within(repeats, &join.parameters, &mut join.body, place);
    }

    fn block(&mut self, block: &mut Block) {
        if hopeless(block) {
            return;
        }
        let outer = self.place.clone();
        if let Some((labels, repeated)) = &outer.innermost_loop
            && !repetition::jumps_to(block, labels)
        {
            (self.place.repeated, self.place.innermost_loop) = (*repeated, None);
        }
        let depth = self.depth();
        for step in std::mem::take(&mut block.steps) {
            let stays = self.step(step);
            block.steps.append(&mut self.arrived[depth]);
            block.steps.extend(stays);
        }
        self.tail(&mut block.tail);
        self.place = outer;
    }

    fn tail(&mut self, tail: &mut Tail) {
        match tail {
            Tail::Call(function, arguments) => {
                let settled = self.arities == Arities::Settled || function.var().is_none();
                // The last argument of a function that has gained parameters may be the token.
                let last = arguments.last().and_then(|it| it.var());
                let pure = self.place.suspended || !last.is_some_and(|it| self.scope.is_lazy_parameter(it));
                if settled && pure && *function != self.own && !self.returns_fields(*function) {
                    let call = Step::Call(vec![self.supply.fresh(Rep::Value)], *function, arguments.clone());
                    if let Some([Step::Eval(_, hoisted)]) = self.call(&call).as_deref() {
                        *tail = Tail::Eval(*hoisted);
                    }
                }
            }
            Tail::Case(case) => {
                for branch in &mut case.branches {
                    self.within(false, &branch.fields, &mut branch.body, self.place.clone());
                }
            }
            _ => {}
        }
    }

    /// Gives the steps that stay in its place.
    fn step(&mut self, mut step: Step) -> Vec<Step> {
        let depth = self.depth();
        let replacement = match &step {
            Step::Call(..) => self.call(&step),
            Step::Let(_, Rhs::Thunk(_)) | Step::Rec(_) => self.binding(&step).then(Vec::new),
            _ => None,
        };
        if let Some(steps) = replacement {
            steps.iter().for_each(|step| self.scope.record(step, depth, true));
            return steps;
        }
        let copyable = self.is_copyable(&step);
        match &mut step {
            Step::Let(var, rhs) => self.rhs(rhs, self.repeating.contains(var)),
            Step::Rec(group) => {
                // Inside the group, what mentions a member stays.
                let mark = self.scope.mark();
                group.iter().for_each(|member| self.scope.bind(member.0, depth + 1));
                group.iter_mut().for_each(|member| self.rhs(&mut member.1, true));
                self.scope.release(mark);
            }
            Step::Join(join) => self.join(join),
            Step::Fence(fence) if *fence != Fence::Order => self.place.floor = depth,
            _ => {}
        }
        self.scope.record(&step, depth, copyable);
        vec![step]
    }

    fn returns_fields(&mut self, function: Atom) -> bool {
        matches!(function, Atom::Global(name) if self.world.info(name).function().is_some_and(|it| it.returns_fields))
    }

    /// Whether a step is cheap, and right wherever its operands are in scope.
    fn is_copyable(&mut self, step: &Step) -> bool {
        match step {
            Step::Let(var, Rhs::Thunk(body)) => {
                var.mark == Mark::None && !self.is_costly(*var, body) && !slice::has_effects(body)
            }
            Step::Let(..) | Step::Eval(..) => true,
            Step::Rec(group) => group.iter().all(|member| matches!(member.1, Rhs::Lambda(_))),
            Step::Unpack(con, ..) => con.is_product(),
            Step::Primitive(_, primitive, operands) => {
                crate::simplify::allocate::is_safe(*primitive, operands)
            }
            Step::Call(results, function, arguments) => {
                is_pure_call(results, arguments)
                    && self.costs.function(self.world, *function).is_some()
                    && self.costs.call(self.world, *function, arguments) < Cost::Costly
            }
            Step::Join(_) | Step::Fence(_) => false,
        }
    }

    /// Until the late phase, an unknown function may turn out to be cheap.
    fn is_unknown(&mut self, function: Atom) -> bool {
        self.world.phase == Phase::Late && self.costs.function(self.world, function).is_none()
    }

    fn is_costly(&mut self, var: Var, body: &Block) -> bool {
        let mut costly = self.costs.suspension(var) == Cost::Costly;
        body.exits(&mut |exit| {
            costly |= matches!(exit.tail, Tail::Call(function, _) if self.is_unknown(function))
        });
        costly
    }

    /// Hoists a suspension, or a group of bindings with one, if that pays.
    fn binding(&mut self, step: &Step) -> bool {
        let Some(target) = self.target(step) else { return false };
        let is_pure = |body: &Block| !slice::has_effects(body);
        let pays = match step {
            Step::Let(var, Rhs::Thunk(body)) => {
                var.mark != Mark::NoInline && self.is_costly(*var, body) && is_pure(body)
            }
            Step::Rec(group) => {
                let suspensions = || {
                    group.iter().filter_map(|(var, rhs)| {
                        if let Rhs::Thunk(body) = rhs { Some((*var, body)) } else { None }
                    })
                };
                suspensions().any(|it| self.costs.suspension(it.0) == Cost::Costly)
                    && suspensions().all(|it| is_pure(it.1))
            }
            _ => false,
        };
        pays && self.send(step.clone(), target)
    }

    /// Hoists a call if that pays, and then gives the steps that fetch its results.
    fn call(&mut self, step: &Step) -> Option<Vec<Step>> {
        let Step::Call(results, function, arguments) = step else { return None };
        let costly =
            self.costs.call(self.world, *function, arguments) == Cost::Costly || self.is_unknown(*function);
        let target = self.target(step).filter(|_| costly && is_pure_call(results, arguments))?;
        let hoisted = Var { name: Some("shared".into()), ..self.supply.fresh(Rep::Lazy) };
        let (body, fetch) = if self.returns_fields(*function) {
            let con = record_of(results);
            let (inner, record) = (self.supply.several(&con.fields), self.supply.fresh(Rep::Value));
            let packed = Step::Let(record, Rhs::Con(con, atoms(&inner)));
            let steps = vec![Step::Call(inner, *function, arguments.clone()), packed];
            let value = self.supply.fresh(Rep::Value);
            let fetch = vec![
                Step::Eval(value, Atom::Var(hoisted)),
                Step::Unpack(con, results.clone(), Atom::Var(value)),
            ];
            (Block { steps, tail: Tail::Return(vec![Atom::Var(record)]) }, fetch)
        } else {
            (
                Tail::Call(*function, arguments.clone()).into(),
                vec![Step::Eval(results[0], Atom::Var(hoisted))],
            )
        };
        self.send(Step::Let(hoisted, Rhs::Thunk(body)), target).then_some(fetch)
    }

    /// Moves a `Let` or a `Rec` out to a depth, unless too much would have to be copied.
    fn send(&mut self, mut step: Step, target: Depth) -> bool {
        if !self.scope.close(&mut step, target, self.supply) {
            return false;
        }
        for var in slice::bound_by(&step) {
            self.scope.bind_outside(var, target);
            self.hoisted.insert(var);
        }
        self.arrived[target].push(step);
        true
    }
}

fn is_pure_call(results: &[Var], arguments: &[Atom]) -> bool {
    !arguments.contains(&Atom::Void) && !may_be_action(results, arguments)
}
